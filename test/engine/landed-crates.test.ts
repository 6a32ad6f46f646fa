// Rapier goes on giving the distances that a contact had before its bodies met.
import { getBounds, getContacts, getMass } from "@pliant/ecs";
import { expect, test } from "vitest";
import { expectNear, expectWithin, total } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, RAPIER, xyz, xyzw, ZERO } from "./scene.ts";

test.each(
  Object.entries({
    cuboid: () => ColliderDesc.cuboid(0.3, 0.1, 0.3),
    compound: () => ColliderDesc.compound([new RAPIER.Cuboid(0.3, 0.1, 0.3)], [xyz(ZERO)], [xyzw([0, 0, 0, 1])]),
  }),
)("a light %s that has dropped onto the floor bears a heavy body", async (_, describeShape) => {
  const { world, rigid, floor, add, run, rigidBody } = await createScene();
  const ground = floor();
  const crate = rigidBody("dynamic", [0, 0.2, 0], describeShape().setMass(0.5));
  run(0.7);
  const distances = [];
  rigid.contactPair(ground, crate.collider(0), (manifold) => distances.push(manifold.solverContactDist(0)));
  expect(distances[0]).toBeGreaterThan(5e-3);
  const body = add(block(0.2, 2, [0, 0.201, 0]), elastic(1e6, { damping: 0.02 }));
  run(1);
  expectNear([getBounds(world, body).min[1]], [0.2], 2e-3);
  expectWithin(total(getContacts(world, body).map(({ force }) => force))[1], getMass(world, body) * G, 0.02);
});
