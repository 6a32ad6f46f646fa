import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { showDebug } from "@pliant/babylon";
import { addSoftBody, getContacts } from "@pliant/ecs";
import { boxHexMesh } from "@pliant/meshing";
import { expect, test } from "vitest";
import { CUBE, jelly, setUp, worldPoints } from "./setup.ts";

/** By the divergence theorem, so it also shows that the triangles face outward. */
function enclosed(mesh) {
  const points = worldPoints(mesh);
  return points.reduce((sum, a, i) => (i % 3 ? sum : sum + Vector3.Dot(a, points[i + 1].cross(points[i + 2])) / 6), 0);
}

test.each([
  ["tets", CUBE],
  ["hexes", boxHexMesh({ size: [0.5, 0.5, 0.5], cells: [3, 3, 3] })],
])("%s shrink, and a plane that moves cuts them away", async (_, mesh) => {
  const { world, frames } = await setUp({ gravity: 0, floor: false });
  const cut = new Plane(1, 0, 0, -1);
  const view = showDebug(world, addSoftBody(world, { mesh, material: jelly }), { elements: true, shrink: 0.5, cut });
  expect(enclosed(view.meshes[0])).toBeCloseTo(0.125 / 8, 6);
  cut.d = 0.25 / 3;
  frames(1);
  expect(enclosed(view.meshes[0])).toBeCloseTo(0.125 / 8 / 3, 6);
});

test("edges, pins and contacts are drawn where the body has them", async () => {
  const { world, frames, softCube } = await setUp();
  const soft = await softCube(0.3);
  const view = showDebug(world, soft.entity, { wireframe: true, boundary: true, pins: true, contacts: true });
  const [wireframe, boundary, pins, contacts] = view.meshes;
  // Euler: 108 boundary triangles have 162 edges, and 64 nodes with 162 tets and 378 faces have 279.
  expect([wireframe, boundary].map((mesh) => mesh.getTotalIndices() / 2)).toEqual([279, 162]);
  expect([pins.isVisible, contacts.isVisible]).toEqual([false, false]);
  frames(60);
  soft.pin((_, y) => y > 0.4);
  frames(1);
  expect(Math.min(...worldPoints(boundary).map(({ y }) => y))).toBeCloseTo(0, 2);
  expect(worldPoints(pins).every(({ y }) => y > 0.4)).toBe(true);
  const touching = getContacts(world, soft.entity);
  expect(touching.length).toBeGreaterThan(3);
  for (const { point } of touching)
    expect(worldPoints(contacts).some((drawn) => drawn.equalsWithEpsilon(Vector3.FromArray(point), 1e-5))).toBe(true);
  view.dispose();
  expect(view.meshes.every((mesh) => mesh.isDisposed())).toBe(true);
});

test("a standing block is lighter where it bears more, on a scale that fits ρgh", async () => {
  const { world, frames, softCube } = await setUp();
  const soft = await softCube(0.25, { material: { ...jelly, young: 1e6, poisson: 0 } });
  const view = showDebug(world, soft.entity, { stress: true });
  frames(60);
  expect(view.maxStress / (1000 * 9.81 * 0.5)).toSatisfy((ratio) => ratio > 0.8 && ratio < 4);
  const [points, colors] = [worldPoints(view.meshes[0]), view.meshes[0].getVerticesData("color")];
  const red = (where) => points.reduce((sum, { y }, vertex) => sum + (where(y) ? colors[4 * vertex] : 0), 0);
  expect(red((y) => y < 0.05)).toBeGreaterThan(1.5 * red((y) => y > 0.45));
  expect(() => showDebug(world, soft.entity, { shrink: 1 })).toThrow(/shrink/);
  expect(() => showDebug(world, 99, { pins: true })).toThrow(/Entity 99 is not a soft body/);
});
