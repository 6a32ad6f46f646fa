// A world with all that a snapshot must hold, and a script of what happens in it. It runs in Node and in a page.
import RAPIER from "@dimforge/rapier3d-compat";
import { addRegion } from "@pliant/core-mesh";
import * as ecs from "@pliant/ecs";
import { newmark, verlet } from "@pliant/integrators";
import { ballMesh, boxHexMesh, boxMesh } from "@pliant/meshing";
import { entityOf, rapierPlugin, rigidBodyOf } from "@pliant/rapier";
import { removeEntity } from "bitecs";

await RAPIER.init();

const { ColliderDesc, RigidBodyDesc } = RAPIER;
const elastic = (young, more = {}) => ({ young, poisson: 0.3, density: 1000, ...more });
const cube = (center, cells = 2, make = boxMesh) =>
  make({ size: [0.2, 0.2, 0.2], cells: [cells, cells, cells], center });

export const OPTIONS = { integrators: { implicit: newmark(), explicit: verlet() } };
export const FRAMES = 110;

export async function emptyYard(plugins = []) {
  const rigid = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
  const world = await ecs.createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigid), ...plugins] });
  const close = () => {
    ecs.disposeWorld(world);
    rigid.free();
  };
  return { world, rigid, close };
}

/** Returns the entities by name. The script knows nothing else, so it runs in a restored world too. */
export function fillYard({ world, rigid }) {
  const add = (mesh, material, more = {}) => ecs.addSoftBody(world, { mesh, material, ...more });
  const rigidBody = (description, at, collider) => {
    const body = rigid.createRigidBody(description.setTranslation(...at));
    rigid.createCollider(collider, body);
    return body;
  };
  const crate = rigidBody(RigidBodyDesc.dynamic(), [1, 0.1, 0], ColliderDesc.cuboid(0.2, 0.1, 0.2).setMass(2));
  rigid.createCollider(ColliderDesc.cuboid(20, 0.5, 20).setTranslation(0, -0.5, 0));
  const turntable = rigidBody(RigidBodyDesc.kinematicPositionBased(), [5, 0.05, 0], ColliderDesc.cylinder(0.05, 0.5));
  const post = rigid.createRigidBody(RigidBodyDesc.fixed().setTranslation(6.5, 0.2, 0));
  const plank = rigidBody(RigidBodyDesc.dynamic(), [6.5, 0.2, 0], ColliderDesc.cuboid(0.4, 0.02, 0.2).setMass(3));
  const origin = { x: 0, y: 0, z: 0 };
  const hinge = RAPIER.JointData.revolute(origin, origin, { x: 0, y: 0, z: 1 });
  rigid.createImpulseJoint(hinge, post, plank, true).setLimits(-0.2, 0.2);
  rigid.createCollider(ColliderDesc.ball(0.1).setTranslation(2, 0.35, 0).setSensor(true));

  const { implicit, explicit } = OPTIONS.integrators;
  const layered = addRegion(cube([-1, 0.1, 0], 3), { name: "shell", elements: [0, 1, 2, 3], material: elastic(4e5) });
  const bar = boxMesh({ size: [0.08, 0.9, 0.08], cells: [1, 9, 1], center: [4, 0.47, 0] });
  const names = {
    lower: add(cube([0, 0.1, 0]), elastic(1e6)),
    upper: add(cube([0.02, 0.302, 0]), elastic(1e6)),
    rider: add(cube([1, 0.4, 0]), elastic(2e5)),
    ball: add(ballMesh({ radius: 0.12, cells: 3, center: [2, 0.7, 0] }), elastic(1e5, { law: "neo-hookean" })),
    changing: add(layered, elastic(1e5)),
    twin: add({ ...layered, positions: layered.positions.map((x, i) => (i % 3 ? x : x - 1)) }, elastic(1e5)),
    hanging: add(cube([3, 1, 0]), elastic(3e5), { drag: 0.5 }),
    tied: add(cube([3, 0.75, 0]), elastic(3e5), { gravityScale: 0.5 }),
    worm: add(bar, elastic(8e3), { selfCollision: true }),
    spun: add(cube([5.2, 0.21, 0]), elastic(5e5), { friction: 0.9, frictionRule: "max" }),
    tipper: add(cube([6.7, 0.35, 0]), elastic(5e5)),
    implicit: add(
      cube([8, 0.15, 0], 1, boxHexMesh),
      { law: "mooney-rivlin", mu01: 1e4, mu10: 3e4, v1: 1e5, density: 1000 },
      { integrator: implicit },
    ),
    explicit: add(cube([9, 0.12, 0], 1), elastic(5e4, { law: "neo-hookean" }), { integrator: explicit }),
    hook: ecs.addTarget(world, { position: [3, 1.1, 0] }),
    weight: ecs.addRigidBody(world, { shape: { kind: "ball", radius: 0.05 }, mass: 1, position: [3, 0.55, 0] }),
    crate: entityOf(world, crate),
    turntable: entityOf(world, turntable),
  };
  ecs.attach(world, names.hanging, names.hook, { nodes: (_, y) => y > 1.09 });
  ecs.attach(world, names.tied, names.hanging, { point: [3, 0.85, 0], stiffness: 4e3, damping: 20 });
  ecs.attach(world, names.tied, names.weight, { point: [3, 0.65, 0], maxForce: 200 });
  return names;
}

/** The input before the step of a frame. */
export function act({ world, rigid }, names, frame) {
  const { Pose, Velocity, Force, Attachment } = world.components;
  const hand = () => Attachment.findIndex((link, entity) => link?.target === entity);
  Pose[names.hook][0] = 3 + frame / 400;
  Pose[names.turntable].set([0, frame / 100, 0, 1], 3);
  if (frame % 7 === 0) Force[names.rider][0] = 3;
  if (frame === 2) ecs.applyImpulse(world, names.worm, [0.3, 0, 0], [4, 0.9, 0]);
  if (frame === 10) ecs.setMaterial(world, names.twin, elastic(3e6, { density: 800 }));
  if (frame === 11) ecs.setMaterial(world, names.changing, elastic(3e6, { density: 800 }));
  if (frame === 20) ecs.grab(world, names.ball, ecs.getCenterOfMass(world, names.ball));
  if (frame > 20 && frame < 40) ecs.drag(world, hand(), [2 + (frame - 20) / 60, 0.1, 0]);
  if (frame === 40) ecs.release(world, hand());
  if (frame === 25) ecs.pin(world, names.implicit, [0]);
  if (frame === 30) ecs.setMaterial(world, names.explicit, elastic(7e4));
  if (frame === 35) Velocity[names.spun][1] += 0.5;
  if (frame === 45) ecs.setMaterial(world, names.changing, elastic(5e4), "shell");
  if (frame === 50) removeEntity(world, names.tipper);
  if (frame === 52) ecs.addSoftBody(world, { mesh: cube([1, 0.62, 0], 1), material: elastic(1e5) });
  if (frame === 55) ecs.teleport(world, names.ball, { position: [2, 0.1, 1] });
  if (frame === 58) rigidBodyOf(world, names.crate).collider(0).setHalfExtents({ x: 0.25, y: 0.1, z: 0.25 });
  if (frame === 60) ecs.setBodySettings(world, names.spun, { enabled: false });
  if (frame === 66) ecs.setBodySettings(world, names.spun, { enabled: true });
  if (frame === 70) removeEntity(world, names.weight);
  if (frame === 75) rigid.removeRigidBody(rigidBodyOf(world, names.crate));
  if (frame === 85)
    ecs.addRigidBody(world, { shape: { kind: "box", size: [0.1, 0.1, 0.1] }, mass: 1, position: [0, 0.7, 0] });
  if (frame === 100) world.gravity[0] = 1;
}

const stepLength = (frame) => (frame < 90 ? 1 / 60 : 1 / 100);

/** All that a user can see move, as text that is equal only where the bits are. */
export function observe({ world, rigid = undefined }) {
  const { Position, Velocity, Pose } = world.components;
  const hashOf = (values) =>
    new Int32Array(values.buffer).reduce((hash, word) => Math.imul(hash ^ (hash >>> 13) ^ word, 0x2c1b3c6d), 1);
  const seen = { events: JSON.stringify(world.events) };
  Position.forEach((positions, body) => {
    const contacts = ecs.getContacts(world, body).flatMap(({ other, point, force }) => [other, ...point, ...force]);
    const hashes = [positions, Velocity[body], Float64Array.from(contacts)].map(hashOf);
    seen[`body ${body}`] = `${hashes} ${ecs.isSleeping(world, body)} ${ecs.getStepReport(world, body).iterations}`;
  });
  Pose.forEach((pose, entity) => {
    seen[`pose ${entity}`] = pose.join();
  });
  rigid?.forEachRigidBody((body) => {
    seen[`rigid ${body.handle}`] = JSON.stringify([body.translation(), body.angvel(), body.isSleeping()]);
  });
  return seen;
}

/** Plays frames whose first has had its input already, and returns what is seen after each. */
export function play(yard, names, from, to) {
  return Array.from({ length: to - from }, (_, index) => {
    if (index > 0) act(yard, names, from + index);
    ecs.step(yard.world, stepLength(from + index));
    return observe(yard);
  });
}
