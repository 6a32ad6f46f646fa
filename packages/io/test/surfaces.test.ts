import { boundarySurface } from "@pliant/core-mesh";
import { readObj, readStl, writeObj } from "@pliant/io";
import { expect, test } from "vitest";
import { enclosedVolume } from "./measure.ts";
import { cube } from "./models.ts";

const SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0 0.5 0.5 0.5\nv 0 1 0\n";

test("OBJ faces may be polygons, count backwards and run over lines", () => {
  expect([...readObj(`${SQUARE}f -4 -3 \\\n -2 -1 # a quad`).surface.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
});

test("a concave face is cut inside its outline", () => {
  const { positions: p, triangles } = readObj(
    "v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 2 3 4 5 6 1",
  ).surface;
  const areas = [0, 3, 6, 9].map((i) => {
    const [a, b, c] = triangles.subarray(i).map((vertex) => 3 * vertex);
    return ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])) / 2;
  });
  expect(Math.min(...areas)).toBeGreaterThanOrEqual(0);
  expect(areas.reduce((a, b) => a + b)).toBe(3);
});

test("the render surface has a copy of each vertex on a seam, after the file's own", () => {
  const { surface, render } = readObj(
    `${SQUARE}vt 0 0\nvt .5 1\nvn 0 0 1\nvn nan nan nan\nf 1/1/1 2/1/1 3/1/1\nf 1/2/1 3/1/1 4/2/2`,
  );
  expect([...surface.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
  expect([...render.triangles]).toEqual([0, 1, 2, 4, 2, 3]);
  expect([...render.positions]).toEqual([...surface.positions, 0, 0, 0]);
  expect([...render.uvs]).toEqual([0, 0, 0, 0, 0, 0, 0.5, 1, 0.5, 1]);
  expect([...render.normals.subarray(9)]).toEqual([0, 0, 0, 0, 0, 1]);
  expect(readObj(writeObj(render)).render).toEqual(render);
});

test("a bad OBJ names its line, and lines are not dropped in silence", () => {
  expect(() => readObj(`${SQUARE}f 1 2 9`, { name: "a.obj" })).toThrow(
    "a.obj, line 5: a face has vertex 9, but the file has only 4.",
  );
  expect(() => readObj(`${SQUARE}f 1 2`)).toThrow(/line 5: expected three or more corners/);
  expect(() => readObj("v 0,5 0 0")).toThrow('line 1: expected a coordinate, found "0,5"');
  expect(readObj(`${SQUARE}1 2 3\nf 1 2 3`).warnings).toEqual([
    expect.stringContaining("no statement, the first on line 5"),
  ]);
  expect(readObj(`${SQUARE}f 1 2 3\nl 1 2`).warnings).toEqual([expect.stringContaining("Left out 1 points, lines")]);
});

const { positions, triangles } = boundarySurface(cube());
const facets = Array.from({ length: 12 }, (_, i) =>
  [0, 1, 2].map((k) => [...positions.subarray(3 * triangles[3 * i + k]).slice(0, 3)]),
);

test("a binary STL may begin with solid, and one that is cut short says so", () => {
  const bytes = Buffer.alloc(84 + 50 * 12);
  bytes.write("solid cube".padEnd(80));
  bytes.writeUInt32LE(12, 80);
  for (const [i, value] of facets.flat(2).entries())
    bytes.writeFloatLE(value, 96 + 50 * Math.floor(i / 9) + 4 * (i % 9));
  expect(enclosedVolume(readStl(bytes).surface)).toBe(1);
  expect(() => readStl(bytes.subarray(0, 500))).toThrow(/byte 80: expected 12 facets, but only 416 bytes follow/);
});

test("a text STL may hold several solids, in any letter case", () => {
  const facet = (corners) =>
    `facet normal nan 0 0\nouter loop\n${corners.map((p) => `vertex ${p.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  const solid = (part) => `solid my part\n${part.map(facet).join("")}endsolid my part\n`;
  const text = solid(facets.slice(0, 5)) + solid(facets.slice(5)).toUpperCase();
  expect(enclosedVolume(readStl(text).surface)).toBe(1);
  expect(() => readStl(text.slice(0, text.indexOf("endsolid")))).toThrow(
    /expected "facet" or "endsolid", found the end of the file/,
  );
});
