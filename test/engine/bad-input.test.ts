import { createTetMesh } from "@pliant/core-mesh";
import {
  addPlugin,
  addRigidBody,
  addSoftBody,
  addTarget,
  applyForce,
  applyImpulse,
  applyTorque,
  attach,
  contactAccess,
  createSoftWorld,
  disposeWorld,
  drag,
  getContacts,
  getVelocity,
  grab,
  pin,
  raycast,
  release,
  setBodySettings,
  setMaterial,
  setVelocity,
  step,
  teleport,
} from "@pliant/ecs";
import { backwardEuler } from "@pliant/integrators";
import { entityOf, rapierPlugin } from "@pliant/rapier";
import { createWorld, getAllEntities, removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import { expectNear, expectWithin } from "./measure.ts";
import { block, ColliderDesc, createScene, DT, elastic, G, RAPIER, xyz, xyzw, ZERO } from "./scene.ts";

const mesh = block(0.2, 1, [0, 0.01, 0]);
const material = elastic(1e6);
const tet = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const ball = { kind: "ball", radius: 1 };

/** Body 1 falls to the floor, and body 2 hangs from target 3 by attachment 4. Entity 5 is rigid. A system pushes both bodies. */
async function inMotion() {
  const push = (world) => {
    for (const body of [1, 2]) applyForce(world, body, [0, 0, 1]);
  };
  const scene = await createScene({ plugins: [{ name: "push", systems: { forces: push } }] });
  scene.add(mesh, material);
  attach(scene.world, scene.add(block(0.2, 1, [1, 1, 0]), material), addTarget(scene.world), { nodes: [0] });
  addRigidBody(scene.world, { shape: { kind: "box", size: [9, 1, 9] }, position: [0, -0.5, 0] });
  scene.run(0.1);
  return scene;
}

/** Expects the error, and then that the world goes on bit for bit as if nothing had been tried. */
async function expectRefused(message, act) {
  const [scene, control] = [await inMotion(), await inMotion()];
  const holdings = ({ world, rigid }) => [
    getAllEntities(world).toSorted(),
    rigid.bodies.len(),
    contactAccess(world).solver.kernels.heap.used,
  ];
  expect(() => act(scene.world, scene)).toThrow(message);
  expect(holdings(scene)).toEqual(holdings(control));
  for (const { run } of [scene, control]) run(0.1);
  expect(scene.Position.slice(1, 3)).toEqual(control.Position.slice(1, 3));
}

const adding = (options) => (world) => addSoftBody(world, { mesh, material, ...options });
const writing = (name, entity, index, value) => (world) => {
  world.components[name][entity][index] = value;
  step(world, DT);
};

test.each([
  [/(tet|element) 0.*\b9\b/i, (world) => adding({ mesh: createTetMesh(tet, [0, 1, 2, 9]) })(world)],
  [/node 1.*NaN/i, (world) => adding({ mesh: createTetMesh(tet.with(4, Number.NaN), [0, 1, 2, 3]) })(world)],
  [
    /(tet|element) 0.*(flat|no volume)/i,
    (world) => adding({ mesh: createTetMesh(tet.with(11, 0), [0, 1, 2, 3]) })(world),
  ],
  [/mesh must be a volume mesh.*createTetMesh/, adding({ mesh: { positions: tet } })],
  [/poisson.*0\.5.*0\.49/, adding({ material: { ...material, poisson: 0.5 } })],
  [/young.*-1/, adding({ material: elastic(-1) })],
  [/density/, adding({ material: { young: 1e5, poisson: 0.3 } })],
  [/no material/, adding({ material: undefined })],
  [/pinned\[1\] is 8.*0 to 7/, adding({ pinned: [0, 8] })],
  [/no set or region named "top"/, adding({ pinned: "top" })],
  [/friction.*-1/, adding({ friction: -1 })],
  [/canSleep must be true or false/, adding({ canSleep: "no" })],
  [/groups.*1\.5/, adding({ groups: 1.5 })],
  [/integrator must be a factory/, adding({ integrator: "newmark" })],
  [/integrator must have a step function/, adding({ integrator: backwardEuler })],
  ...[0, -DT, Number.NaN, 16.7, undefined, "0.01"].map((dt) => [/dt must be.*1 \/ 60/, (world) => step(world, dt)]),
  [/Position of entity 2 holds NaN at node 1/, writing("Position", 2, 4, Number.NaN)],
  [/Velocity of entity 1 holds Infinity at node 0/, writing("Velocity", 1, 0, Infinity)],
  [/Position of entity 1 holds 1e\+30/, writing("Position", 1, 0, 1e30)],
  [/Force of entity 2 holds NaN at node 2/, writing("Force", 2, 6, Number.NaN)],
  [/Pose of entity 3 is \[NaN/, writing("Pose", 3, 0, Number.NaN)],
  [/Pose of entity 5/, writing("Pose", 5, 6, 0)],
  [
    /Velocity of entity 1 was replaced/,
    (world, { Velocity }) => {
      Velocity[1] = new Float64Array(24);
      step(world, DT);
    },
  ],
  [/force on entity 1.*NaN/, (world) => applyForce(world, 1, [0, Number.NaN, 0])],
  [/impulse on entity 1.*"x":1/, (world) => applyImpulse(world, 1, xyz([1, 0, 0]))],
  [/point of the impulse on entity 1/, (world) => applyImpulse(world, 1, [1, 0, 0], [0, 0])],
  [/torque on entity 2.*Infinity/, (world) => applyTorque(world, 2, [Infinity, 0, 0])],
  [/angular velocity of entity 1/, (world) => setVelocity(world, 1, [1, 0, 0], [Number.NaN, 0, 0])],
  [/Entity 77 is not a soft body/, (world) => applyForce(world, 77, ZERO)],
  [/Entity 3 is not a soft body/, (world) => getContacts(world, 3)],
  [/rotation is all zeros/, (world) => teleport(world, 1, { position: [5, 5, 5], rotation: [0, 0, 0, 0] })],
  [/placement is an object/, (world) => teleport(world, 1, [5, 5, 5])],
  [/nodes\[1\] is -1/, (world) => pin(world, 1, [0, -1])],
  [/young/, (world) => setMaterial(world, 1, elastic(0))],
  [/no region named "shell"/, (world) => setMaterial(world, 1, material, "shell")],
  [/frictionRule must be one of/, (world) => setBodySettings(world, 1, { enabled: false, frictionRule: "mean" })],
  [/Entity 77 is neither/, (world) => attach(world, 1, 77, { nodes: [0] })],
  [/Entity 1 cannot be attached to itself/, (world) => attach(world, 1, 1, { nodes: [0] })],
  [/either nodes or a point/, (world) => attach(world, 1, 3, {})],
  [/no node of entity 1/, (world) => attach(world, 1, 3, { nodes: () => false })],
  [/rigid attachment has no damping/, (world) => attach(world, 1, 3, { nodes: [0], damping: 5 })],
  [/maxForce/, (world) => grab(world, 1, ZERO, { maxForce: -1 })],
  [/Entity 4 is an attachment, not a hand/, (world) => drag(world, 4, ZERO)],
  [/Entity 1 is not an attachment/, (world) => release(world, 1)],
  [/direction is all zeros/, (world) => raycast(world, ZERO, ZERO)],
  [/maxDistance.*NaN/, (world) => raycast(world, ZERO, [1, 0, 0], { maxDistance: Number.NaN })],
  [/radius of a rigid ball.*-1/, (world) => addRigidBody(world, { shape: { ...ball, radius: -1 } })],
  [
    /includes its caps.*at least 2,/,
    (world) => addRigidBody(world, { shape: { kind: "capsule", radius: 1, height: 1 } }),
  ],
  [/width of a rigid box/, (world) => addRigidBody(world, { shape: { kind: "box" } })],
  [
    /enclose no volume/,
    (world) => addRigidBody(world, { shape: { kind: "hull", positions: [0, 0, 0, 1, 0, 0, 2, 0, 0] } }),
  ],
  [
    /triangles of a rigid mesh/,
    (world) => addRigidBody(world, { shape: { kind: "mesh", positions: tet, triangles: [0, 1, 4] } }),
  ],
  [/motion must be/, (world) => addRigidBody(world, { shape: ball, motion: "static" })],
  [/not its handle/, (world) => entityOf(world, 0)],
  [/plugin named "push" already/, (world) => addPlugin(world, { name: "push" })],
  [/system for "update"/, (world) => addPlugin(world, { name: "own", systems: { update() {} } })],
  [/components\.Force, which is taken/, (world) => addPlugin(world, { name: "own", components: { Force: [] } })],
  [/function that makes one, call it/, (world) => addPlugin(world, rapierPlugin)],
])("a refusal that says %s changes nothing (%#)", expectRefused);

test("a dead entity is named in the error", async () => {
  const { world, add } = await createScene();
  const body = add(mesh, material);
  const hand = grab(world, body, ZERO);
  removeEntity(world, body);
  expect(() => applyImpulse(world, body, ZERO)).toThrow(
    `Entity ${body} is not a soft body of this world. It may have been removed.`,
  );
  expect(() => drag(world, hand, ZERO)).toThrow(`Entity ${hand} is not an attachment or a hand`);
});

test("a good load on one body outlasts a step that another body's bad one stops", async () => {
  const { world, add, run, Force } = await createScene({
    gravity: ZERO,
    plugins: [{ name: "idle", systems: { forces() {} } }],
  });
  const [good, bad] = [0, 1].map((x) => add(block(0.2, 1, [x, 0, 0]), material));
  applyForce(world, good, [8 / DT, 0, 0]);
  Force[bad][0] = Infinity;
  expect(() => run(DT)).toThrow(`entity ${bad}`);
  run(0.1);
  expectNear(getVelocity(world, good), [1, 0, 0], 1e-5);
});

describe("a world", () => {
  test("is not made from bad options", async () => {
    await expect(createSoftWorld({ gravity: -9.81 })).rejects.toThrow(/gravity must be an array of 3/);
    await expect(createSoftWorld({ world: {} })).rejects.toThrow(/must be a bitECS world/);
    await expect(createSoftWorld({ plugins: { name: "own" } })).rejects.toThrow(/plugins must be an array/);
    await expect(createSoftWorld({ world: createWorld({ events: [] }) })).rejects.toThrow(
      /world\.events, which is taken/,
    );
    await expect(createSoftWorld({ world: createWorld({ components: { Position: [] } }) })).rejects.toThrow(
      /Position, which is taken/,
    );
  });

  test("whose plugin fails to start can be made again", async () => {
    const world = createWorld();
    const broken = { name: "own", components: { Own: [] }, setup: () => JSON.parse("{") };
    await expect(createSoftWorld({ world, plugins: [broken] })).rejects.toThrow(SyntaxError);
    expect(await createSoftWorld({ world, plugins: [{ name: "own", components: { Own: [] } }] })).toBe(world);
  });

  test("refuses rigid bodies without a rigid engine, a step within a step, and use after its end", async () => {
    const world = await createSoftWorld({ plugins: [{ name: "loop", systems: { output: step } }] });
    expect(() => addRigidBody(world, { shape: ball })).toThrow(/Add rapierPlugin/);
    expect(() => step(world, DT)).toThrow(/called from a system in the "output" phase/);
    disposeWorld(world);
    expect(() => step(world, DT)).toThrow(/not a live soft world/);
  });
});

describe("Rapier", () => {
  test("must be initialised, and given with a live world", async () => {
    const { default: fresh } = await import(`${import.meta.resolve("@dimforge/rapier3d-compat")}?uninitialised`);
    const { rigid, run } = await createScene();
    expect(() => rapierPlugin(fresh, rigid)).toThrow(/not initialised.*RAPIER\.init\(\)/);
    expect(() => rapierPlugin(rigid)).toThrow(/module first/);
    expect(() => rapierPlugin(RAPIER)).toThrow(/live Rapier world/);
    rigid.free();
    expect(() => run(DT)).toThrow(/Rapier world has been freed/);
  });

  test("has a shape that is not supported reported until it is removed", async () => {
    const { world, rigid, add, run } = await createScene();
    const body = add(mesh, material);
    const collider = rigid.createCollider(
      ColliderDesc.compound([new RAPIER.HalfSpace(xyz([0, 1, 0]))], [xyz(ZERO)], [xyzw([0, 0, 0, 1])]),
    );
    for (let n = 0; n < 2; n++) expect(() => run(DT)).toThrow(/collider 0: a compound holds a half-space\. Remove it/);
    rigid.removeCollider(collider, true);
    run(1);
    expectWithin(getVelocity(world, body)[1], -G, 1e-5);
  });
});

describe("a body that fails goes back to its last state and is reported, while the rest carry on", () => {
  test.each([
    ["gives NaN", (integrator) => integrator.displacements.fill(Number.NaN), /not finite/],
    ["throws", () => JSON.parse("{"), /JSON/],
  ])("where its integrator %s", async (_, fail, reason) => {
    const { world, add, run, floor, events, Position, Velocity } = await createScene();
    let broken = false;
    const integrator = (setup) => {
      const inner = backwardEuler()(setup);
      const stepOnce = (dt, forces) =>
        broken && fail(inner) ? { iterations: 1, converged: true } : inner.step(dt, forces);
      return { displacements: inner.displacements, velocities: inner.velocities, step: stepOnce };
    };
    floor();
    const body = add(block(0.2, 1, [0, 5, 0]), material, { integrator });
    const other = add(block(0.2, 1, [1, 5, 0]), material);
    run(0.25);
    const before = Position[body].slice();
    broken = true;
    run(DT);
    expect(events).toEqual([{ type: "failure", body, reason: expect.stringMatching(reason) }]);
    expect([Position[body], Velocity[body]]).toEqual([before, new Float64Array(24)]);
    broken = false;
    run(0.25);
    expectNear([getVelocity(world, body)[1], getVelocity(world, other)[1]], [-0.25 * G, -(0.5 + DT) * G], 1e-3);
  });

  test("where a load overflows the real-time integrator, with other bodies on it", async () => {
    const { world, add, run, floor, rigidBody, events, Position, Force } = await createScene();
    floor();
    const body = add(block([0.6, 0.1, 0.3], [3, 1, 2], [0, 0.001, 0]), material);
    const other = add(block(0.1, 1, [0.15, 0.102, 0]), material);
    const crate = rigidBody("dynamic", [-0.15, 0.152, 0], ColliderDesc.cuboid(0.05, 0.05, 0.05).setMass(1));
    run(0.4);
    const before = Position[body].slice();
    Force[body][Force[body].length - 2] = 9e14;
    run(DT);
    expect(events.filter(({ type }) => type === "failure").map((event) => event.body)).toEqual([body]);
    expect(Position[body]).toEqual(before);
    run(0.5);
    expectNear([...getVelocity(world, other), crate.translation().y], [...ZERO, 0.15], 0.01);
  });
});
