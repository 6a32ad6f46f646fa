import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { addRigidMesh, createSurfaceMesh, makeSoft } from "@pliant/babylon";
import { boundarySurface } from "@pliant/core-mesh";
import { getPinned, isSleeping, release } from "@pliant/ecs";
import { boxMesh } from "@pliant/meshing";
import { getAllEntities } from "bitecs";
import { expect, test } from "vitest";
import { expectClose, jelly, setUp, worldPoints } from "./setup.ts";

const TOP = { min: new Vector3(-1, 1.24, -1), max: new Vector3(1, 2, 1) };

test.each([
  [144, "onBeforeAnimationsObservable"],
  [60, "onBeforeRenderObservable"],
  [25, "onBeforeRenderObservable"],
])("a held face is drawn on its node at %i frames a second, when moved in %s", async (rate, hook) => {
  const { scene, frames, softCube } = await setUp({ floor: false });
  const soft = await softCube();
  const hand = new TransformNode("hand", scene);
  hand.position.y = 1.25;
  hand.scaling.set(2, 2, -2);
  soft.attach(hand, { nodes: TOP });
  const inHand = () => {
    const toHand = Matrix.Invert(hand.computeWorldMatrix(true));
    return worldPoints(soft.node).map((point) => Vector3.TransformCoordinates(point, toHand));
  };
  const start = inHand();
  const held = (points) => points.filter((_, i) => start[i].y > -0.01);
  let time = 0;
  scene[hook].add(() => {
    time += 1 / rate;
    hand.position.x = 0.5 * (1 - Math.cos(5 * time));
    hand.rotation.y = time;
  });
  let swing = 0;
  for (let frame = 0; frame < rate; frame++) {
    frames(1, 1 / rate);
    expectClose(held(inHand()), held(start), 1e-5);
    swing = Math.max(swing, ...inHand().map((point, i) => Vector3.Distance(point, start[i])));
  }
  expect(swing).toBeGreaterThan(0.02);
  // The solver's body came along too.
  expect(Vector3.Distance(soft.getCenterOfMass(), hand.position)).toBeLessThan(0.5);
});

test("an attachment ends with its node or on release, and leaves no entity behind", async () => {
  const { scene, world, frames, softCube } = await setUp({ floor: false });
  const soft = await softCube();
  const [first, second] = ["first", "second"].map((name) => new TransformNode(name, scene));
  soft.attach(first, { nodes: TOP });
  const attachment = soft.attach(second, { point: new Vector3(0, 1.25, 0), stiffness: 1e5 });
  frames(30);
  expect(soft.node.position.y).toBeGreaterThan(0.9);
  first.dispose();
  release(world, attachment);
  frames(30);
  expect(soft.node.position.y).toBeLessThan(0);
  expect(getAllEntities(world)).toEqual([soft.entity]);
  expect(second.isDisposed()).toBe(false);
  expect(() => soft.attach(second, { nodes: () => false })).toThrow(/holds no node/);
  expect(() => soft.attach(first, { nodes: TOP })).toThrow(/"first" has been disposed of/);
  expect(getAllEntities(world)).toEqual([soft.entity]);
});

test("a dynamic rigid mesh hangs from a soft body", async () => {
  const { scene, world, frames, softCube } = await setUp({ floor: false });
  const soft = await softCube(1, { pinned: TOP });
  const weight = CreateBox("weight", { size: 0.2 }, scene);
  weight.position.y = 0.5;
  addRigidMesh(world, weight, { mass: 50 });
  soft.attach(weight, { nodes: (_, y) => y < 0.76 });
  frames(120);
  // The stretch is (Mg + mg / 2) L / EA = 22 mm, less what the two held faces resist.
  expect(0.5 - weight.position.y).toBeGreaterThan(0.01);
  expect(0.5 - weight.position.y).toBeLessThan(0.023);
});

/** A bar along x with three bones, under a mirrored root. */
function skinnedBar(scene) {
  const volume = boxMesh({ size: [1.2, 0.2, 0.2], cells: [12, 2, 2], center: [0.6, 0, 0] });
  const surface = boundarySurface(volume);
  const mesh = createSurfaceMesh("bar", surface, scene);
  const skeleton = new Skeleton("bones", "bones", scene);
  const hip = new Bone("hip", skeleton, null, Matrix.Identity());
  const knee = new Bone("knee", skeleton, hip, Matrix.Translation(0.4, 0, 0));
  new Bone("tail", skeleton, knee, Matrix.Translation(0.4, 0, 0));
  const xs = Array.from(surface.positions.filter((_, i) => i % 3 === 0));
  const weightsAt = (x) =>
    x < 0.35 ? [1, 0, 0, 0] : x < 0.45 ? [0.4, 0.6, 0, 0] : x < 0.75 ? [0, 1, 0, 0] : [0, 0, 1, 0];
  mesh.setVerticesData(
    "matricesIndices",
    xs.flatMap(() => [0, 1, 2, 0]),
  );
  mesh.setVerticesData("matricesWeights", xs.flatMap(weightsAt));
  mesh.skeleton = skeleton;
  mesh.position.set(1, 2, 3);
  mesh.scaling.z = -1;
  return { volume, mesh, skeleton, hip, knee, xs };
}

test("chosen bones are drawn where Babylon skins them, and the rest droops", async () => {
  const { scene, world, frames } = await setUp({ floor: false });
  const { volume, mesh, skeleton, hip, knee, xs } = skinnedBar(scene);
  const twin = mesh.clone("twin");
  const soft = await makeSoft(world, mesh, { mesh: volume, material: { ...jelly, young: 3e5 } });
  expect(() => soft.followSkeleton({ bones: ["elbow"] })).toThrow(/no bone named "elbow". It has: hip, knee, tail/);
  soft.followSkeleton({ bones: ["hip", "knee"] });
  let time = 0;
  scene.onBeforeRenderObservable.add(() => {
    time += 1 / 90;
    hip.rotation = new Vector3(0, 0.5 * Math.sin(2 * time), 0);
    knee.rotation = new Vector3(0, 0, 0.3 * Math.sin(3 * time));
    mesh.position.z = twin.position.z = 3 + time;
  });
  let droop = 0;
  for (let frame = 0; frame < 120; frame++) {
    frames(1, 1 / 90);
    skeleton.prepare(true);
    const [drawn, skinned] = [mesh, twin].map(worldPoints);
    expectClose(...[drawn, skinned].map((points) => points.filter((_, i) => xs[i] < 0.75)), 1e-4);
    expectClose(drawn, skinned, 0.6);
    droop = Math.max(droop, ...drawn.map((point, i) => skinned[i].y - point.y));
  }
  expect(droop).toBeGreaterThan(0.05);
  expectClose(mesh.position, twin.position, 1e-9);
});

test("a character runs and jumps with its shape, sleeps when still, and goes limp at its speed", async () => {
  const { scene, world, frames } = await setUp({ gravity: 0, floor: false });
  const { volume, mesh } = skinnedBar(scene);
  const shape = () => worldPoints(mesh).map((point) => point.subtract(mesh.position));
  const rest = shape();
  const soft = await makeSoft(world, mesh, { mesh: volume, material: { ...jelly, young: 3e6 } });
  soft.followSkeleton();
  const following = soft.followSkeleton({ bones: ["hip"] });
  expect(getPinned(world, soft.entity).length).toBe(4 * 9);
  mesh.position.y += 50;
  frames(1);
  expectClose(shape(), rest, 1e-3);
  frames(60);
  expect(isSleeping(world, soft.entity)).toBe(true);

  let speed = 0;
  scene.onBeforeAnimationsObservable.add(() => {
    speed = Math.min(5, speed + 0.1);
    mesh.position.z += speed / 60;
  });
  frames(300);
  expectClose(shape(), rest, 0.01);
  following.dispose();
  expect(getPinned(world, soft.entity)).toEqual([]);
  expectClose(soft.getVelocity(), new Vector3(0, 0, 5), 0.05);
});

test("a skinned mesh goes soft in the pose that it is drawn in", async () => {
  const { scene, world, frames } = await setUp({ gravity: 0, floor: false });
  const { mesh, skeleton, knee } = skinnedBar(scene);
  mesh.setVerticesData("tangent", Array.from({ length: mesh.getTotalVertices() }, () => [1, 0, 0, 1]).flat());
  knee.rotation = new Vector3(0, 0, Math.PI / 2);
  skeleton.prepare(true);
  const posed = worldPoints(mesh);
  await makeSoft(world, mesh, { material: jelly, tets: 200 });
  knee.rotation = Vector3.Zero();
  frames(2);
  expectClose(worldPoints(mesh), posed, 1e-4);
  const tip = posed.findIndex(({ y }) => y > 2.75);
  expectClose(Vector3.FromArray(mesh.getVerticesData("tangent"), 4 * tip), Vector3.Up(), 1e-3);
});

test("a body follows a bone of another mesh", async () => {
  const { scene, frames, softCube } = await setUp({ floor: false });
  const { knee } = skinnedBar(scene);
  const soft = await softCube();
  expect(() => soft.followSkeleton()).toThrow(/"cube" had no skinned mesh/);
  soft.attach(knee, { nodes: TOP });
  const top = () => worldPoints(soft.node).filter(({ y }) => y > 1.2);
  const before = top();
  knee.position = knee.position.add(new Vector3(0, 0, 0.05));
  frames(1);
  expectClose(
    top(),
    before.map((point) => point.add(new Vector3(0, 0, -0.05))),
    1e-5,
  );
});
