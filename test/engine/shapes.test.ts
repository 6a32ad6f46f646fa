// Rapier's own ray casts say where each shape's surface is.
import { getBounds, getCenterOfMass, getContacts, getMass, getVelocity, setVelocity, teleport } from "@pliant/ecs";
import { ballMesh } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import { dot, expectNear, expectWithin, plus, pointsOf, quaternion, random, rotate, times, total } from "./measure.ts";
import { block, ColliderDesc, createScene, DT, elastic, G, listOf, RAPIER, xyz, xyzw, ZERO } from "./scene.ts";

const UNTURNED = [0, 0, 0, 1];
const corners = Float32Array.from(
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) => [n & 1 ? 0.6 : -0.5, n & 2 ? 0.2 : -0.3, n & 4 ? 0.5 : -0.4]),
);
const cloud = Float32Array.of(...corners, 0, 0, 0, 0, -0.6, 0);
const cornerFaces = Uint32Array.of(
  0,
  2,
  3,
  0,
  3,
  1,
  4,
  5,
  7,
  4,
  7,
  6,
  0,
  1,
  5,
  0,
  5,
  4,
  2,
  6,
  7,
  2,
  7,
  3,
  0,
  4,
  6,
  0,
  6,
  2,
  1,
  3,
  7,
  1,
  7,
  5,
);
const square = Float32Array.of(-1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1);
const triangle = [
  [-1, 0, -0.7],
  [1, 0, -0.7],
  [0, 0, 1.2],
].map(xyz);
const heights = Float32Array.of(0.3, 0, 0.4, 0.1, 0.5, 0.2, 0.2, 0.6, 0.6, 0.2, 0.2, 0, 0, 0.4, 0.1, 0.5);
const voxels = [-2, -1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((z) => [x, -1, z])).concat(1, 0, 1, -2, -2, 0);
const { Ball, Capsule, Cuboid, HalfSpace } = RAPIER;

/** Each has a top near the y axis on which a slab can lie. */
const SHAPES = {
  ball: () => ColliderDesc.ball(1),
  capsule: () => ColliderDesc.capsule(0.3, 0.8),
  cuboid: () => ColliderDesc.cuboid(0.5, 0.2, 0.4),
  "round cuboid": () => ColliderDesc.roundCuboid(0.5, 0.2, 0.4, 0.1),
  cylinder: () => ColliderDesc.cylinder(0.3, 0.5),
  "round cylinder": () => ColliderDesc.roundCylinder(0.3, 0.5, 0.1),
  cone: () => ColliderDesc.cone(0.4, 0.6).setRotation(xyzw([1, 0, 0, 0])),
  "round cone": () => ColliderDesc.roundCone(0.4, 0.6, 0.1).setRotation(xyzw([1, 0, 0, 0])),
  hull: () => ColliderDesc.convexHull(cloud),
  "round hull": () => ColliderDesc.roundConvexHull(cloud, 0.1),
  "convex mesh": () => ColliderDesc.convexMesh(corners, cornerFaces),
  "convex decomposition": () => ColliderDesc.convexDecomposition(corners, cornerFaces, { resolution: 12 }),
  triangle: () => ColliderDesc.triangle(...triangle),
  "round triangle": () => ColliderDesc.roundTriangle(...triangle, 0.1),
  "triangle mesh from the front": () => ColliderDesc.trimesh(square, Uint32Array.of(0, 2, 1, 0, 3, 2)),
  "triangle mesh from behind": () => ColliderDesc.trimesh(square, Uint32Array.of(0, 1, 2, 0, 2, 3)),
  "closed triangle mesh": () => ColliderDesc.trimesh(corners, cornerFaces, RAPIER.TriMeshFlags.FIX_INTERNAL_EDGES),
  heightfield: () => ColliderDesc.heightfield(3, 3, heights, xyz([2, 0.8, 3])),
  "oblong heightfield": () =>
    ColliderDesc.heightfield(
      1,
      7,
      heights.map((h, i) => (i > 5 && i < 10 ? 0.3 : h)),
      xyz([5, 0.5, 2]),
    ),
  voxels: () => ColliderDesc.voxels(Int32Array.from(voxels), xyz([0.3, 0.2, 0.4])),
  "voxels from points": () =>
    ColliderDesc.voxels(
      Float32Array.from(voxels, (index) => 0.3 * index + 0.1),
      xyz([0.3, 0.3, 0.3]),
    ),
  "half-space": () => new ColliderDesc(new HalfSpace(xyz([0, 1, 0]))),
  compound: () =>
    ColliderDesc.compound(
      [
        new Cuboid(0.1, 0.5, 0.4),
        new Ball(0.3),
        new Capsule(0.3, 0.15),
        new RAPIER.ConvexPolyhedron(cloud.map((value) => value / 2)),
      ],
      [
        [0, 0.1, 0],
        [0.6, -0.2, 0.1],
        [-0.5, -0.2, 0.3],
        [0, -0.3, -0.3],
      ].map(xyz),
      [quaternion([0, 0, 1], Math.PI / 2), UNTURNED, quaternion([1, 0, 1], 1), quaternion([0, 1, 1], 2)].map(xyzw),
    ),
};

function cast(collider, origin, direction) {
  const hit = collider.castRayAndGetNormal(new RAPIER.Ray(xyz(origin), xyz(direction)), 20, true);
  return (
    hit && {
      point: plus(origin, times(direction, hit.timeOfImpact)),
      normal: listOf(hit.normal),
      distance: hit.timeOfImpact,
    }
  );
}

describe.each(Object.entries(SHAPES))("%s", (_, describeShape) => {
  test("bears a slab, which comes to rest on it", async () => {
    const { world, rigid, add, run } = await createScene();
    const top = cast(rigid.createCollider(describeShape()), [0, 5, 0], [0, -1, 0]).point[1];
    const body = add(block([0.3, 0.06, 0.3], [2, 1, 2], [0, top + 0.05, 0]), elastic(1e6), { friction: 1 });
    run(2.5);
    expectNear(getCenterOfMass(world, body), [0, top + 0.03, 0], 3e-3);
    expectNear(getVelocity(world, body), ZERO, 2e-3);
    expectWithin(total(getContacts(world, body).map(({ force }) => force))[1], getMass(world, body) * G, 0.02);
  });

  test("senses a grain within 2 mm of where Rapier's ray meets it, when it is turned and offset on a body", async () => {
    const { world, rigid, add, run } = await createScene({ gravity: ZERO });
    const draw = random(2);
    const [turn, center] = [draw.rotation(), [3, -1, 2]];
    const holder = rigid.createRigidBody(
      RAPIER.RigidBodyDesc.fixed()
        .setTranslation(...center)
        .setRotation(xyzw(turn)),
    );
    const collider = rigid.createCollider(describeShape().setTranslation(0.05, -0.1, 0.02).setSensor(true), holder);
    const grain = add(block(0.001, 1), elastic(1e3), { canSleep: false });
    let hits = 0;
    for (let trial = 0; trial < 200 && hits < 12; trial++) {
      const away = draw.vector(1);
      const direction = times(away, -1 / Math.hypot(...away));
      const origin = total([center, rotate(turn, draw.vector(0.7)), times(direction, -4)]);
      const hit = cast(collider, origin, direction);
      if (!hit || hit.distance < 1 || Math.abs(dot(hit.normal, direction)) < 0.7) continue;
      hits++;
      teleport(world, grain, { position: plus(hit.point, times(direction, -0.01)) });
      setVelocity(world, grain, times(direction, 0.001 / DT));
      const entered = run(12 * DT, () => world.events.some(({ type }) => type === "sensor-enter"));
      expectNear([entered.indexOf(true) + 1], [9], 2);
    }
    expect(hits).toBe(12);
  });
});

test.each([
  ["segments", () => [-0.1, 0.1].map((x) => ColliderDesc.segment(xyz([x, 0, -1]), xyz([x, 0, 1])))],
  ["a polyline", () => [ColliderDesc.polyline(Float32Array.of(-0.1, 0, -1, -0.1, 0, 1, 0.1, 0, 1, 0.1, 0, -1))]],
  [
    "an indexed polyline",
    () => [
      ColliderDesc.polyline(
        square.map((value, i) => (i % 3 ? value : value / 10)),
        Uint32Array.of(0, 3, 1, 2),
      ),
    ],
  ],
  ["a flat cuboid", () => [ColliderDesc.cuboid(1, 0, 1)]],
])("a slab comes to rest on %s", async (_, shapes) => {
  const { world, rigid, add, run } = await createScene();
  for (const shape of shapes()) rigid.createCollider(shape);
  const body = add(block([0.3, 0.06, 0.3], [2, 1, 2], [0, 0.05, 0]), elastic(1e7));
  run(2);
  expectNear(getCenterOfMass(world, body), [0, 0.03, 0], 3e-3);
});

test("a rubber crumb of 1 cm that strikes a wall aslant never fails", async () => {
  const { world, add, run, floor, events } = await createScene({ gravity: ZERO });
  const draw = random(4);
  floor(1);
  const crumb = add(block(0.01, 1), elastic(1e7), { friction: 1 });
  for (let trial = 0; trial < 30; trial++) {
    teleport(world, crumb, { position: [0, 0.03, 0], rotation: draw.rotation() });
    setVelocity(world, crumb, draw.vector(0.5).with(1, -0.6), ZERO);
    run(0.15);
    expect(events.filter(({ type }) => type === "failure")).toEqual([]);
    expect(Math.hypot(...getVelocity(world, crumb))).toBeLessThan(0.93);
  }
});

test("a tilted half-space bears along its normal", async () => {
  const { world, rigid, add, run, Position } = await createScene();
  const normal = [0.36, 0.8, -0.48];
  rigid.createCollider(new ColliderDesc(new HalfSpace(xyz(normal))).setFriction(0));
  const body = add(block(0.2, 2, [0, 0.2, 0]), elastic(1e6), { friction: 0 });
  run(3);
  expect(Math.abs(Math.min(...pointsOf(Position[body]).map((point) => dot(point, normal))))).toBeLessThan(2e-3);
  expectNear(getVelocity(world, body), times(plus(times(normal, 0.8), [0, -1, 0]), 3 * G), 0.1);
});

test.each([false, true])("a ball stays inside a concave mesh bowl, wound inward: %s", async (inward) => {
  const { world, rigid, add, run } = await createScene();
  const [positions, triangles] = [[], []];
  for (let i = 0; i <= 12; i++) {
    for (let j = 0; j <= 12; j++) {
      const [x, z, here] = [i / 6 - 1, j / 6 - 1, 13 * i + j];
      positions.push(x, x * x + z * z, z);
      if (i < 12 && j < 12) triangles.push(here, here + 1, here + 13, here + 1, here + 14, here + 13);
    }
  }
  rigid.createCollider(
    ColliderDesc.trimesh(Float32Array.from(positions), Uint32Array.from(inward ? triangles : triangles.toReversed())),
  );
  const body = add(ballMesh({ radius: 0.15, tets: 160, center: [0.5, 0.8, 0.1] }), elastic(2e5, { damping: 0.03 }));
  const clearances = run(6, () => (([x, y, z]) => y - x * x - z * z)(getCenterOfMass(world, body)));
  expect(Math.min(...clearances)).toBeGreaterThan(0.1);
  expect(getBounds(world, body).min[1]).toBeLessThan(0.15);
});

test.each(["cuboid", "cylinder", "round hull", "compound", "voxels", "closed triangle mesh"])(
  "a dynamic %s takes a body's momentum",
  async (name) => {
    const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
    const struck = rigidBody("dynamic", ZERO, SHAPES[name]().setDensity(40));
    const body = add(block(0.2, 2, [0, 0.6, 0]), elastic(1e6));
    setVelocity(world, body, [0, -2, 0]);
    run(0.6);
    expect(struck.linvel().y).toBeLessThan(-0.3);
    expectNear(
      plus(times(getVelocity(world, body), 8), times(listOf(struck.linvel()), struck.mass())),
      [0, -16, 0],
      0.1,
    );
  },
);
