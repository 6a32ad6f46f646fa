// Each family of Rapier's shapes on a body that moves, and what a soft body's failure does to such a body.
import { ContactSolver } from "@pliant/contact";
import { attach, contactAccess, getBounds, getCenterOfMass, getMass, getVelocity, setVelocity } from "@pliant/ecs";
import { entityOf } from "@pliant/rapier";
import { describe, expect, test, vi } from "vitest";
import { expectNear, plus, times } from "./measure.ts";
import { block, ColliderDesc, createScene, DT, elastic, listOf, RAPIER, xyz, xyzw, ZERO } from "./scene.ts";

const pyramid = Float32Array.of(-0.5, 0, -0.5, 0.5, 0, -0.5, 0.5, 0, 0.5, -0.5, 0, 0.5, 0, -0.4, 0);
const faces = Uint32Array.of(0, 2, 1, 0, 3, 2, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4);

/** Each has a flat top at y = 0. */
const SHAPES = {
  hull: () => ColliderDesc.convexHull(pyramid),
  "round cylinder": () => ColliderDesc.roundCylinder(0.1, 0.5, 0.05).setTranslation(0, -0.15, 0),
  "triangle mesh": () => ColliderDesc.trimesh(pyramid, faces),
  heightfield: () => ColliderDesc.heightfield(1, 1, new Float32Array(4), xyz([1, 1, 1])),
  voxels: () => ColliderDesc.voxels(Int32Array.of(-1, -1, -1, 0, -1, -1, -1, -1, 0, 0, -1, 0), xyz([0.4, 0.2, 0.4])),
  compound: () =>
    ColliderDesc.compound(
      [new RAPIER.Cuboid(0.25, 0.1, 0.5), new RAPIER.Cuboid(0.25, 0.1, 0.5)],
      [xyz([-0.25, -0.1, 0]), xyz([0.25, -0.1, 0])],
      [xyzw([0, 0, 0, 1]), xyzw([0, 0, 0, 1])],
    ),
};

describe.each(Object.entries(SHAPES))("a %s", (_, describeShape) => {
  test("that is dynamic takes up a blow, and momentum is kept", async () => {
    const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
    const shape = describeShape().setMassProperties(5, xyz(ZERO), xyz([1, 1, 1]), xyzw([0, 0, 0, 1]));
    const struck = rigidBody("dynamic", ZERO, shape);
    const body = add(block(0.2, 2, [0.05, 0.05, 0.03]), elastic(3e5));
    setVelocity(world, body, [0, -2, 0]);
    run(0.3);
    const momentum = plus(times(getVelocity(world, body), getMass(world, body)), times(listOf(struck.linvel()), 5));
    expectNear(momentum, [0, -16, 0], 0.16);
    // The speed of both, if they stuck together.
    expect(struck.linvel().y).toBeLessThan(-0.95 * (16 / 13));
  });

  test("that is kinematic lifts a body and carries it along", async () => {
    const { world, add, run, rigidBody } = await createScene();
    const lift = rigidBody("kinematicVelocityBased", ZERO, describeShape().setFriction(1));
    const body = add(block(0.2, 2, [0, 0.001, 0]), elastic(1e6, { damping: 0.02 }), { friction: 1 });
    lift.setLinvel(xyz([0.1, 0.3, 0]), true);
    run(0.7);
    expectNear(getVelocity(world, body), [0.1, 0.3, 0], 0.01);
    expectNear([getBounds(world, body).min[1]], [lift.translation().y], 2e-3);
  });
});

test("a body that fails leaves the Rapier bodies that it touches and holds unharmed", async () => {
  const { world, Force, floor, add, run, rigidBody, events } = await createScene();
  floor();
  const crate = rigidBody("dynamic", [0, 0.1, 0], ColliderDesc.cuboid(0.3, 0.1, 0.3).setMass(0.1));
  const lid = rigidBody("dynamic", [0, 0.45, 0], ColliderDesc.cuboid(0.1, 0.02, 0.1).setMass(1));
  const body = add(block(0.2, 2, [0, 0.201, 0]), elastic(1e6), { canSleep: false });
  attach(world, body, entityOf(world, lid), { nodes: (_, y) => y > 0.39 });
  run(0.5);
  const places = () => [getCenterOfMass(world, body), listOf(crate.translation()), listOf(lid.translation())].flat();
  const before = places();
  for (let i = 0; i < Force[body].length; i++) Force[body][i] = i % 2 ? -9e14 : 9e14;
  run(DT);
  expect(events.filter(({ type }) => type === "failure")).toMatchObject([{ body }]);
  expectNear(places(), before, 5e-3);
  run(0.5);
  expectNear(places(), before, 5e-3);
});

test("a force that is not finite never reaches Rapier", async () => {
  const { world, floor, add, run, rigidBody } = await createScene();
  floor();
  const crate = rigidBody("dynamic", [0, 0.1, 0], ColliderDesc.cuboid(0.3, 0.1, 0.3).setMass(1));
  add(block(0.2, 1, [0, 0.201, 0]), elastic(1e6), { canSleep: false });
  run(0.3);
  const entity = entityOf(world, crate);
  const { solver, rigidParties } = contactAccess(world);
  const { heap, netForce, shift } = rigidParties.get(entity).mover;
  vi.spyOn(solver, "settle").mockImplementationOnce(() => {
    ContactSolver.prototype.settle.call(solver);
    heap.f32[netForce + 1] = heap.f32[shift] = Number.NaN;
  });
  run(0.3);
  expectNear(listOf(crate.translation()), [0, 0.1, 0], 2e-3);
});
