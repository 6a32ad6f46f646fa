import { readdirSync, readFileSync } from "node:fs";
import { meshSurface, meshSurfaceAsync } from "@pliant/meshing";
import { expect, test } from "vitest";
import { ball } from "./shapes.ts";

const surface = ball(1, [0, 0, 0], 750);

test("both calls give the same mesh and the same rising progress, and leave the surface alone", async () => {
  const copy = structuredClone(surface);
  const [direct, paused] = [[], []];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 0);
  const mesh = await meshSurfaceAsync(surface, { tets: 300, onProgress: (fraction) => paused.push(fraction) });
  clearInterval(timer);
  expect(meshSurface(surface, { tets: 300, onProgress: (fraction) => direct.push(fraction) })).toEqual(mesh);
  expect(ticks).toBeGreaterThan(1);
  expect(paused).toEqual(direct);
  expect(direct).toEqual([...new Set(direct)].sort((a, b) => a - b));
  expect([direct[0], direct.at(-1)]).toEqual([0, 1]);
  expect(direct.length).toBeGreaterThan(10);
  expect(surface).toEqual(copy);
});

test("two meshes can be made at once", async () => {
  const meshes = await Promise.all([100, 200].map((tets) => meshSurfaceAsync(surface, { tets })));
  expect(meshes).toEqual([100, 200].map((tets) => meshSurface(surface, { tets })));
});

test("a signal stops the work at once", async () => {
  const controller = new AbortController();
  const late = [];
  const onProgress = (fraction) => {
    if (controller.signal.aborted) late.push(fraction);
    else if (fraction > 0.3) controller.abort(new Error("enough"));
  };
  await expect(meshSurfaceAsync(surface, { tets: 300, onProgress, signal: controller.signal })).rejects.toThrow(
    "enough",
  );
  expect(late).toEqual([]);
  await expect(meshSurfaceAsync(surface, { tets: 300, signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: "AbortError",
  });
});

test("bad input rejects the promise", async () => {
  await expect(meshSurfaceAsync({ positions: [], triangles: [] }, { tets: 100 })).rejects.toThrow("no triangles");
});

test("no source uses arithmetic that engines may round differently", () => {
  const root = new URL("../src/", import.meta.url);
  const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const loose = /Math\.(a?(sin|cos|tan)[h2]?|cbrt|exp\w*|hypot|log\w*|pow|random)\(| \*\* /;
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => loose.test(readFileSync(new URL(file, root), "utf8")))).toEqual([]);
});
