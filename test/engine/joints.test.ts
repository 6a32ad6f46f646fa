// Light Rapier bodies on joints, under a soft body that is heavier and would sink through if the solve ignored them.
import { getBounds, getContacts, getMass, getVelocity, restoreSnapshot, takeSnapshot } from "@pliant/ecs";
import { expect, test } from "vitest";
import { expectNear, expectWithin, total } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, RAPIER, xyz, xyzw, ZERO } from "./scene.ts";

const { JointData } = RAPIER;
const [ORIGIN, UNTURNED] = [xyz(ZERO), xyzw([0, 0, 0, 1])];
const FEET = [xyz([0.4, 0, 0]), xyz([-0.4, 0, 0.4]), xyz([-0.4, 0, -0.4])];

/** A tray whose top is at y = 0, with a cube of 8 kg on it at `x`. */
async function trayScene(x, join, mass = 0.1) {
  const scene = await createScene();
  const post = scene.rigid.createRigidBody(RAPIER.RigidBodyDesc.fixed().setTranslation(0, -0.02, 0));
  const tray = scene.rigidBody("dynamic", [0, -0.02, 0], ColliderDesc.cuboid(0.5, 0.02, 0.5).setMass(mass));
  join((joint, flip) => scene.rigid.createImpulseJoint(joint, ...(flip ? [tray, post] : [post, tray]), true));
  const body = scene.add(block(0.2, 2, [x, 0.001, 0]), elastic(1e6, { damping: 0.02 }));
  return { ...scene, body };
}

/** The height at which the cube comes to rest. */
async function loadedTray(x, join) {
  const { world, body, run } = await trayScene(x, join);
  run(1.2);
  const borne = total(getContacts(world, body).map(({ force }) => force))[1];
  expectWithin(borne, getMass(world, body) * G, 0.02);
  return getBounds(world, body).min[1];
}

test.each([false, true])("a joint holds a tray level under a body off its middle, flipped: %s", async (flip) => {
  for (const joint of [
    JointData.fixed(ORIGIN, UNTURNED, ORIGIN, UNTURNED),
    JointData.prismatic(ORIGIN, ORIGIN, xyz([0, 0, 1])),
  ])
    expectNear([await loadedTray(0.3, (create) => create(joint, flip))], [0], 5e-3);
});

test.each([false, true])("a tray on a slide sinks to its limit, flipped: %s", async (flip) => {
  const slide = JointData.prismatic(ORIGIN, ORIGIN, xyz([0, 1, 0]));
  const height = await loadedTray(0.2, (create) => create(slide, flip).setLimits(-0.03, 0.05));
  expectNear([height], [flip ? -0.05 : -0.03], 5e-3);
});

test("three ball joints bear a tray", async () => {
  const height = await loadedTray(0, (create) => FEET.map((foot) => create(JointData.spherical(foot, foot), false)));
  expectNear([height], [0], 5e-3);
});

test.each([false, true])("three ropes bear a tray once they are taut, flipped: %s", async (flip) => {
  const ropes = FEET.map((foot) =>
    JointData.rope(1.01, ...(flip ? [foot, { ...foot, y: 1 }] : [{ ...foot, y: 1 }, foot])),
  );
  expectNear([await loadedTray(0, (create) => ropes.map((rope) => create(rope, flip)))], [-0.01], 5e-3);
});

test("a generic joint that locks only turning lets a tray fall", async () => {
  const { AngX, AngY, AngZ } = RAPIER.JointAxesMask;
  const upright = JointData.generic(ORIGIN, ORIGIN, xyz([1, 0, 0]), AngX | AngY | AngZ);
  const { world, body, run } = await trayScene(0, (create) => create(upright, false));
  run(0.5);
  expectNear(getVelocity(world, body), [0, -0.5 * G, 0], 0.01);
});

test("a tray on springs bears twice its mass and sinks by weight / stiffness, also in a restored world", async () => {
  const feet = [-0.4, 0.4].flatMap((x) => [-0.4, 0.4].map((z) => xyz([x, 0, z])));
  const springs = feet.map((foot) => JointData.spring(1, 1500, 60, { ...foot, y: 1 }, foot));
  const { world, Position, body, run } = await trayScene(
    0,
    (create) => springs.map((spring) => create(spring, false)),
    4,
  );
  const other = await createScene();
  run(1);
  restoreSnapshot(other.world, takeSnapshot(world));
  for (const scene of [{ run }, other]) scene.run(0.5);
  expectNear([getBounds(world, body).min[1]], [(-12 * G) / 6000], 2e-3);
  expect(other.Position[body]).toEqual(Position[body]);
});
