// Nothing can move a pinned node, so a contact between it and something else that cannot move has no answer.
import { addRigidBody, addTarget, attach, getBounds, getContacts, getMass, pin, unpin } from "@pliant/ecs";
import { expect, test } from "vitest";
import { distance, largest, minus, pointOf, pointsOf } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G } from "./scene.ts";

const failures = (events) => events.filter(({ type }) => type === "failure");

test.each([1e5, 5e7])("a cube at E = %s Pa that is pinned where it lies, and freed, stays there", async (young) => {
  const { world, add, run, floor, events, Position } = await createScene();
  floor();
  // Within the gap at which it would rest, so that contact wants to lift the pin.
  const body = add(block(0.3, 2, [0, 1e-4, 0]), elastic(young), { canSleep: false });
  run(1 / 60);
  pin(world, body, [0]);
  const forces = run(1, () => largest(getContacts(world, body).map(({ force }) => Math.hypot(...force))));
  expect(largest(forces)).toBeLessThan(2 * G * getMass(world, body));
  const before = Position[body].slice();
  unpin(world, body);
  expect(largest(run(0.5, () => largest(minus(Position[body], before))))).toBeLessThan(0.002);
  expect(failures(events)).toEqual([]);
});

test.each([1e5, 5e7])("a press passes a pinned corner of a cube at E = %s Pa, and squashes the rest", async (young) => {
  const { world, add, run, floor, events, Position, Pose } = await createScene();
  floor();
  const mesh = block(0.3, 2, [0, 0.001, 0]);
  const corner = mesh.nodeCount - 1;
  const body = add(mesh, elastic(young), { pinned: [corner] });
  const shape = { kind: "box", size: [1, 0.2, 1] };
  const press = addRigidBody(world, { shape, motion: "kinematic", position: [0, 0.41, 0] });
  const middle = pointsOf(mesh.positions).findIndex((point) => distance(point, [0, 0.301, 0]) < 1e-6);
  const heights = run(2, (time) => {
    Pose[press][1] = 0.41 - 0.07 * Math.sin((Math.PI * time) / 2) ** 2;
    expect(getBounds(world, body).min[1]).toBeGreaterThan(-0.005);
    return Position[body][3 * middle + 1];
  });
  expect(Math.abs(Math.min(...heights) - 0.24)).toBeLessThan(0.005);
  expect(pointOf(Position[body], corner)).toEqual(pointOf(mesh.positions, corner));
  expect(failures(events)).toEqual([]);
});

test("a pin wins against a rigid attachment of the same node", async () => {
  const { world, add, run, events, Position, Pose } = await createScene({ gravity: [0, 0, 0] });
  const mesh = block(0.3, 2);
  const body = add(mesh, elastic(1e6), { pinned: [0] });
  const target = addTarget(world);
  attach(world, body, target, { nodes: [0] });
  Pose[target][0] = 0.1;
  run(0.5);
  expect(largest(minus(Position[body], mesh.positions))).toBeLessThan(1e-5);
  expect(failures(events)).toEqual([]);
});

test("a face that is pinned all over bears a heavy crate", async () => {
  const { add, run, rigidBody } = await createScene();
  add(block(0.3, 2), elastic(1e4), { pinned: (_, y) => y > 0.29 });
  const crate = rigidBody("dynamic", [0, 0.41, 0], ColliderDesc.cuboid(0.1, 0.1, 0.1).setMass(500));
  run(1);
  expect(Math.abs(crate.translation().y - 0.4)).toBeLessThan(0.002);
});
