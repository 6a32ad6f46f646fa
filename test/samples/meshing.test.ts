import RAPIER from "@dimforge/rapier3d-compat";
import { createSceneWorld, readScene } from "@pliant/cli/scene";
import { getBounds, getEnergies, getMass, step } from "@pliant/ecs";
import { writePreparedBody } from "@pliant/io";
import { loadMesh, loadModel } from "@pliant/io/node";
import { describe, expect, test } from "vitest";
import { pliant, scratch } from "../../packages/cli/test/harness.ts";
import { distanceOutside, measure, point, points } from "../../packages/meshing/test/measure.ts";
import { MESHES, samplesOfKind } from "./expected.ts";
import { hasShared } from "./shared.ts";

async function meshSample(file, tets) {
  const output = `${scratch()}/body.pliant`;
  expect((await pliant("mesh", `${MESHES}/${file}`, "--tets", `${tets}`, "-o", output)).code).toBe(0);
  const { mesh } = await loadMesh(output);
  const { surface } = await loadModel(`${MESHES}/${file}`);
  const found = measure(mesh);
  expect(Math.abs(mesh.elementCount / tets - 1)).toBeLessThan(0.3);
  expect(found.minDihedral).toBeGreaterThanOrEqual(8);
  expect(found).toMatchObject({ parts: 1, pinched: 0 });

  // A vertex binds well when it lies within an edge of the mesh.
  const edge = Math.cbrt((8.5 * found.volume) / mesh.elementCount);
  const stride = Math.ceil(surface.positions.length / 900);
  const vertices = points(surface.positions).filter((_, i) => i % stride === 0);
  const farthest = Math.max(...vertices.map((vertex) => distanceOutside(mesh, found.boundary, vertex))) / edge;
  expect(farthest).toBeLessThan(1);
  return { ...found, mesh, surface, farthest };
}

/** Drops a mesh, scaled to a metre, from 20 cm. It is at rest once it is slower than 1 cm/s for half a second. */
async function drop(mesh) {
  const along = [0, 1, 2].map((axis) => mesh.positions.filter((_, i) => i % 3 === axis));
  const scale = 1 / Math.max(...along.map((values) => Math.max(...values) - Math.min(...values)));
  const position = [0, 0.2 - scale * Math.min(...along[1]), 0];
  const body = { name: "body", mesh: { file: "body.pliant", scale }, material: "flesh", position };
  const scene = readScene(JSON.stringify({ version: 1, bodies: [body], colliders: [{ shape: "plane" }] }));
  await RAPIER.init();
  const files = { "body.pliant": writePreparedBody({ mesh }) };
  const { world, bodies, dispose } = await createSceneWorld(RAPIER, scene, { files });
  const [{ entity }] = bodies;
  const speed = () => Math.sqrt((2 * getEnergies(world, entity).kinetic) / getMass(world, entity));
  let calm = 0;
  for (let i = 0; i < 900 && calm < 30; i++) {
    step(world, 1 / 60);
    calm = speed() < 0.01 ? calm + 1 : 0;
  }
  const lowest = getBounds(world, entity).min[1];
  dispose();
  return { isAtRest: calm === 30, lowest };
}

describe.skipIf(!hasShared)("pliant mesh on the sample surfaces", () => {
  test.each(samplesOfKind("surface"))("%s gives 3,000 sound tets, which settle on a floor", async (file, expected) => {
    const { mesh, volume } = await meshSample(file, 3000);
    const enclosed = expected.enclosedVolume ?? expected.afterTolerantWeld?.enclosedVolume;
    if (enclosed) expect(Math.abs(volume / enclosed - 1)).toBeLessThan(0.15);
    expect(await drop(mesh)).toEqual({ isAtRest: true, lowest: expect.closeTo(0, 2) });
  });

  test.each([300, 1000, 5000])("the fox at %i tets is one piece on four separate legs", async (tets) => {
    const { mesh, surface, volume, boundary, boundaryNodes, farthest } = await meshSample("gltf/Fox.glb", tets);
    expect(Math.abs(volume / 66487.75 - 1)).toBeLessThan(0.15);
    expect(farthest).toBeLessThan(0.5);
    // The Euler characteristic of a sphere: legs that touched would make a hole.
    expect(boundaryNodes.length - boundary.length / 2).toBe(2);

    const quarter = ([x, , z]) => `${x < 0} ${z < -10}`;
    const paws = (corners) => new Set(corners.filter(([, y]) => y < 4).map(quarter));
    expect(paws(points(surface.positions)).size).toBe(4);
    expect(paws(points(mesh.positions)).size).toBe(4);
    for (const face of boundary) expect(paws(face.map((node) => point(mesh.positions, node))).size).toBeLessThan(2);
  });
});
