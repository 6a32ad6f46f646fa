import { PointerEventTypes, PointerInfoPre } from "@babylonjs/core/Events/pointerEvents.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { enableDragging } from "@pliant/babylon";
import { getAllEntities } from "bitecs";
import { expect, test } from "vitest";
import { expectClose, setUp } from "./setup.ts";

const { POINTERDOWN, POINTERMOVE, POINTERUP } = PointerEventTypes;

/** Sends a pointer event over a point of the world. Returns whether cameras are kept from it. */
function point(scene, type, place, event = {}) {
  const engine = scene.getEngine();
  const viewport = scene.activeCamera.viewport.toGlobal(engine.getRenderWidth(), engine.getRenderHeight());
  const { x, y } = Vector3.Project(Vector3.FromArray(place), Matrix.Identity(), scene.getTransformMatrix(), viewport);
  const info = new PointerInfoPre(type, { pointerId: 1, button: 0, ...event }, x, y);
  scene.onPrePointerObservable.notifyObservers(info, type);
  return info.skipOnPointerObservable;
}

test.each([false, true])("two fingers drag two bodies, right-handed: %s", async (rightHanded) => {
  const { scene, world, frames, softCube } = await setUp({ gravity: 0, floor: false, rightHanded });
  const bodies = [await softCube(1, { drag: 3 }), await softCube(2, { drag: 3 })];
  enableDragging(world);
  frames(1);
  expect(point(scene, POINTERDOWN, [2, 1, 0])).toBe(false);
  for (const pointerId of [1, 2]) expect(point(scene, POINTERDOWN, [0, pointerId, -0.25], { pointerId })).toBe(true);
  expect(point(scene, POINTERMOVE, [1, 1, -0.25])).toBe(true);
  point(scene, POINTERMOVE, [-1, 2, -0.25], { pointerId: 2 });
  frames(120);
  expectClose(
    bodies.map(({ node }) => node.position),
    [new Vector3(1, 1, 0), new Vector3(-1, 2, 0)],
    0.1,
  );
  for (const pointerId of [1, 2]) point(scene, POINTERUP, [0, 0, 0], { pointerId });
  expect(getAllEntities(world).length).toBe(2);
});

test("a drag ends with its body or when dragging is turned off, and heeds the filter and the button", async () => {
  const { scene, world, frames, softCube } = await setUp({ gravity: 0, floor: false });
  const [doomed, free, barred] = [await softCube(0), await softCube(1), await softCube(2)];
  const dragging = enableDragging(world, { filter: (body) => body !== barred.entity });
  frames(1);
  expect(point(scene, POINTERDOWN, [0, 2, -0.25])).toBe(false);
  expect(point(scene, POINTERDOWN, [0, 1, -0.25], { button: 2 })).toBe(false);
  expect(point(scene, POINTERDOWN, [0, 0, -0.25])).toBe(true);
  doomed.dispose();
  expect(point(scene, POINTERMOVE, [1, 0, 0])).toBe(false);
  expect(point(scene, POINTERDOWN, [0, 1, -0.25])).toBe(true);
  dragging.dispose();
  expect(point(scene, POINTERDOWN, [0, 1, -0.25])).toBe(false);
  expect(getAllEntities(world).toSorted()).toEqual([free.entity, barred.entity]);
});
