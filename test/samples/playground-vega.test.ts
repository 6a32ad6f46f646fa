// Vega's own models, dropped on the playground, which scales each to a metre.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { colorfulShare } from "../browser/frames.ts";
import { CHROMIUM } from "../browser/harness.ts";
import { drawnBounds, drop, play, usePlayground } from "../browser/playground-driver.ts";
import { comesToRest } from "./rest.ts";
import { hasShared, SHARED } from "./shared.ts";

const TURTLE = ["turtle.obj", "shellElementList.txt", "nonShellElementList.txt"];

/** In the page: by what share the edges of some elements have changed in length, as a root mean square. */
function edgeStrain(elements) {
  const { world, bodies } = window.playground.run;
  const { mesh } = world.components.SoftBody[bodies[0]];
  const length = (nodes, a, b) => Math.hypot(...[0, 1, 2].map((axis) => nodes[3 * a + axis] - nodes[3 * b + axis]));
  const strains = elements.flatMap((element) => {
    const corners = [...mesh.elements.subarray(4 * element, 4 * element + 4)];
    return corners.flatMap((a, i) =>
      corners
        .slice(i + 1)
        .map((b) => length(world.components.Position[bodies[0]], a, b) / length(mesh.positions, a, b) - 1),
    );
  });
  return Math.hypot(...strains) / Math.sqrt(strains.length);
}

describe.skipIf(!hasShared || !CHROMIUM)("dropped on the playground", () => {
  const open = usePlayground();
  const read = (folder, name) => readFileSync(`${SHARED}/meshes/vega/${folder}/${name}`);
  const dropFrom = (page, folder, names) =>
    drop(page, Object.fromEntries(names.map((name) => [name, read(folder, name)])));

  async function expectToLand(page, elements, triangles) {
    const start = await drawnBounds(page);
    expect(start.triangles).toBe(triangles);
    expect(Math.max(...start.max.map((high, axis) => high - start.min[axis]))).toBeCloseTo(1, 3);
    expect(start.min[1]).toBeCloseTo(0.3, 3);
    const body = await page.evaluateHandle(() => {
      const { world, bodies } = window.playground.run;
      return { velocities: world.components.Velocity[bodies[0]], step: window.frame };
    });
    expect(await comesToRest(body)).toBe(true);
    const end = await play(page, 0);

    expect(end).toMatchObject({ elements, message: "" });
    expect(end.volume).toBeCloseTo(1, 1);
    expect(Math.abs(end.lowest)).toBeLessThan(0.002);
    expect(Math.abs((await drawnBounds(page)).min[1])).toBeLessThan(0.05);
    expect(await colorfulShare(page)).toBeGreaterThan(0.01);
  }

  test("the dragon lands and rests with its volume", async () => {
    const page = await open("side-by-side");
    await dropFrom(page, "asianDragon", ["asianDragon.veg", "asianDragon.obj"]);
    await expectToLand(page, 2591, 50000);
  });

  test("the turtle lands and rests with its volume, and a hard shell bends less than a soft one", async () => {
    const shell = `${read("turtle", "shellElementList.txt")}`.match(/\d+/g).map((id) => id - 1);
    const page = await open("side-by-side");
    const strains = [];
    for (const kind of ["homogeneous", "heterogeneous"]) {
      await dropFrom(page, "turtle", [`turtle-volumetric-${kind}.veg`, ...TURTLE]);
      await expectToLand(page, 1185, 3654);
      strains.push(await page.evaluate(edgeStrain, shell));
    }
    // The shell is 100 times as stiff.
    expect(strains[1]).toBeLessThan(strains[0] / 10);
  });
});
