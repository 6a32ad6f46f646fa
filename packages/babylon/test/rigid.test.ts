import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateCapsule } from "@babylonjs/core/Meshes/Builders/capsuleBuilder.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { CreateTorus } from "@babylonjs/core/Meshes/Builders/torusBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { addRigidMesh, drawRigid } from "@pliant/babylon";
import { addRigidBody } from "@pliant/ecs";
import { colliderOf, rigidBodyOf } from "@pliant/rapier";
import { expect, test } from "vitest";
import { expectClose, setUp, worldPoints } from "./setup.ts";

const fine = { tessellation: 48, capSubdivisions: 12 };

test.each([
  ["box", (scene) => CreateBox("m", { width: 1, height: 2, depth: 3 }, scene), {}],
  ["ball", (scene) => CreateSphere("m", {}, scene), {}],
  ["capsule", (scene) => CreateCapsule("m", { ...fine, orientation: Vector3.Forward() }, scene), { shape: "capsule" }],
  ["cylinder", (scene) => CreateCylinder("m", { ...fine, height: 0.3 }, scene), { shape: "cylinder" }],
  ["hull", (scene) => CreateCylinder("m", { diameterTop: 0 }, scene), { mass: 1 }],
  ["mesh", (scene) => CreateTorus("m", {}, scene), {}],
])("a fitted %s has the mesh's vertices on its surface", async (kind, make, options) => {
  const { scene, world } = await setUp({ floor: false });
  const mesh = make(scene);
  mesh.position.set(1, 2, 3);
  mesh.bakeCurrentTransformIntoVertices();
  mesh.parent = new TransformNode("parent", scene);
  mesh.parent.scaling.set(2, -2, 2);
  mesh.parent.position.x = 5;
  mesh.rotation.set(0.4, 0.5, 0.6);
  const entity = addRigidMesh(world, mesh, options);
  expect(world.components.Rigid[entity].shape.kind).toBe(kind);
  const gap = (point) => {
    const { x, y, z } = colliderOf(world, entity).projectPoint(point, false).point;
    return Vector3.Distance(point, new Vector3(x, y, z));
  };
  expect(Math.max(...worldPoints(mesh).map(gap))).toBeLessThan(0.01);
});

test.each([
  ["no parent", [1, 1, 1]],
  ["an unevenly scaled, mirrored parent", [-2, 1, 0.5]],
])("a dynamic mesh under %s tumbles to rest and keeps its shape", async (_, scaling) => {
  const { scene, world, frames } = await setUp();
  const box = CreateBox("box", { size: 0.5 }, scene);
  box.parent = new TransformNode("parent", scene);
  box.parent.scaling.fromArray(scaling);
  box.position.y = 2;
  box.setPivotPoint(new Vector3(0.1, 0.2, 0));
  const spans = () => worldPoints(box).map((point, _, all) => new Vector3(Vector3.Distance(point, all[0]), 0, 0));
  const before = spans();
  rigidBodyOf(world, addRigidMesh(world, box, { mass: 5 })).setAngvel({ x: 2, y: 3, z: 4 }, true);
  frames(20);
  expectClose(spans(), before, 1e-4);
  frames(280);
  const heights = worldPoints(box).map(({ y }) => y);
  expect(heights.filter((y) => Math.abs(y) < 0.01).length).toBe(12);
});

test.each([30, 144])("a moved mesh carries a soft body at its own speed, at %i frames a second", async (rate) => {
  const { scene, world, frames, softCube } = await setUp({ floor: false });
  const tray = CreateBox("tray", { width: 4, height: 0.2, depth: 4 }, scene);
  const body = rigidBodyOf(world, addRigidMesh(world, tray, { friction: 1 }));
  const soft = await softCube(0.35);
  scene.onBeforeAnimationsObservable.add(() => (tray.position.x += 0.3 / rate));
  frames(3 * rate, 1 / rate);
  for (let frame = 0; frame < 10; frame++) {
    frames(1, 1 / rate);
    expect(body.linvel().x).toBeCloseTo(0.3, 3);
  }
  expect(soft.getVelocity().x).toBeCloseTo(0.3, 1);
  expect(Math.abs(soft.node.position.x - tray.position.x)).toBeLessThan(0.05);
});

test("an existing rigid body is drawn evenly between its steps, and jumps when it is put elsewhere", async () => {
  const { scene, world, frames } = await setUp({ gravity: 0, floor: false });
  const rotation = Quaternion.FromEulerAngles(0, 0, Math.PI).asArray();
  const entity = addRigidBody(world, { shape: { kind: "ball", radius: 1 }, mass: 1, position: [0, 5, 0], rotation });
  const hat = CreateBox("hat", {}, scene);
  hat.position.y = 1;
  drawRigid(world, entity, hat);
  expectClose(hat.position, new Vector3(0, 4, 0), 1e-5);
  rigidBodyOf(world, entity).setLinvel({ x: 2, y: 0, z: 0 }, true);
  frames(5, 1 / 144);
  for (let frame = 0; frame < 10; frame++) {
    const before = hat.position.x;
    frames(1, 1 / 144);
    expect(hat.position.x - before).toBeCloseTo(2 / 144, 5);
  }
  for (let y = 10; y < 60; y += 10) {
    world.components.Pose[entity][1] = y;
    frames(1, 1 / 144);
    expect(hat.position.y).toBeCloseTo(y - 1, 3);
  }
});

test("bad input names the cause, and leaves the mesh free", async () => {
  const { scene, world } = await setUp({ floor: false });
  const box = CreateBox("box", {}, scene);
  expect(() => addRigidMesh(world, new Mesh("void", scene))).toThrow(/"void" .* no triangles/);
  expect(() => addRigidMesh(world, box, { shape: "sphere" })).toThrow(/shape must be .* got "sphere"/);
  expect(() => addRigidMesh(world, box, { mass: -1 })).toThrow(/mass/);
  expect(() => drawRigid(world, 99, box)).toThrow(/Entity 99 has no Pose/);
  addRigidMesh(world, box);
  expect(() => addRigidMesh(world, box)).toThrow(/already/);
});
