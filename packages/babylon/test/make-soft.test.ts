import "@babylonjs/core/Culling/ray.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { createSurfaceMesh, drawSoft, entityOfNode, getClock, makeSoft, prepareBody } from "@pliant/babylon";
import { boundarySurface } from "@pliant/core-mesh";
import { addSoftBody, disposeWorld, getBounds, getPinned, getVolume, teleport } from "@pliant/ecs";
import { readPreparedBody, writePreparedBody } from "@pliant/io";
import { interpolate } from "@pliant/mesh-coupling";
import { boxMesh } from "@pliant/meshing";
import { getAllEntities } from "bitecs";
import { describe, expect, test } from "vitest";
import { CUBE, expectClose, jelly, setUp, worldPoints } from "./setup.ts";

const lowest = (mesh) => Math.min(...worldPoints(mesh).map(({ y }) => y));

/** Directions in world space. Normals go by the inverse transpose. */
function worldDirections(mesh, kind) {
  const data = mesh.getVerticesData(kind);
  const size = kind === "tangent" ? 4 : 3;
  const world = mesh.computeWorldMatrix(true);
  const matrix = kind === "normal" ? Matrix.Transpose(Matrix.Invert(world)) : world;
  return Array.from({ length: data.length / size }, (_, vertex) =>
    Vector3.TransformNormal(Vector3.FromArray(data, size * vertex), matrix).normalize(),
  );
}

test("a built mesh is meshed while the event loop runs, and lands with its volume", async () => {
  const { scene, world, frames } = await setUp();
  const ball = CreateSphere("ball", { diameter: 0.5 }, scene);
  ball.position.set(1, 1, 2);
  ball.material = new StandardMaterial("skin", scene);
  const uvs = ball.getVerticesData("uv").slice();
  let turned = false;
  setTimeout(() => (turned = true));
  const progress = [];
  const soft = await makeSoft(world, ball, { material: jelly, tets: 400, onProgress: (done) => progress.push(done) });
  expect(turned).toBe(true);
  expect(progress.at(-1)).toBe(1);
  frames(150);
  expect(Math.abs(lowest(ball))).toBeLessThan(0.02);
  expect(getVolume(world, soft.entity) / ((Math.PI / 6) * 0.5 ** 3)).toBeCloseTo(1, 1);
  expectClose(ball.position, soft.getCenterOfMass(), 0.02);
  expect(ball.material.name).toBe("skin");
  expect(ball.getVerticesData("uv")).toEqual(uvs);
});

describe.each([false, true])("in a scene that is right-handed: %s", (rightHanded) => {
  test.each([
    ["moved and rotated", [1, 1, 1]],
    ["unevenly scaled", [2, 0.5, 1.3]],
    ["mirrored", [-1, 1.5, 1]],
  ])("a hierarchy under a %s parent moves as one", async (_, scaling) => {
    const { scene, world, frames } = await setUp({ gravity: 0, floor: false, rightHanded });
    const parent = new TransformNode("parent", scene);
    parent.position.set(3, 2, -1);
    parent.rotation.set(0.3, 1, -0.4);
    parent.scaling.fromArray(scaling);
    const trunk = CreateBox("trunk", { size: 0.5 }, scene);
    trunk.parent = parent;
    trunk.rotation.set(0.7, 0.2, 0.5);
    const head = CreateBox("head", { size: 0.4 }, scene);
    head.parent = trunk;
    head.position.y = 0.3;
    head.rotation.y = 0.6;
    head.scaling.set(1, 1.2, -0.8);
    const normals = head.getVerticesData("normal");
    const tangents = Array.from({ length: 24 }, (_, v) => [normals[3 * v + 1], normals[3 * v + 2], normals[3 * v], 1]);
    head.setVerticesData("tangent", tangents.flat());
    const look = () => ({
      points: [trunk, head].flatMap(worldPoints),
      directions: [
        worldDirections(trunk, "normal"),
        ...["normal", "tangent"].map((k) => worldDirections(head, k)),
      ].flat(),
    });
    const before = look();
    const origin = trunk.getAbsolutePosition().clone();

    const soft = await makeSoft(world, trunk, { material: jelly, tets: 200 });
    expectClose(look().points, before.points, 1e-4);
    expectClose(look().directions, before.directions, 1e-3);

    // A rigid motion written to the nodes, while the parent goes elsewhere.
    const motion = Matrix.Compose(Vector3.One(), Quaternion.FromEulerAngles(1, 2, 0.5), new Vector3(-4, 1, 2));
    const nodes = world.components.Position[soft.entity];
    for (let at = 0; at < nodes.length; at += 3)
      Vector3.TransformCoordinates(Vector3.FromArray(nodes, at), motion).toArray(nodes, at);
    scene.onBeforeRenderObservable.add(() => (parent.position.x += 1));
    frames(3);
    expectClose(
      look().points,
      before.points.map((point) => Vector3.TransformCoordinates(point, motion)),
      1e-3,
    );
    expectClose(
      look().directions,
      before.directions.map((way) => Vector3.TransformNormal(way, motion)),
      2e-3,
    );
    expectClose(trunk.getAbsolutePosition(), Vector3.TransformCoordinates(origin, motion), 1e-3);
    expect(head.getVerticesData("tangent").filter((_, i) => i % 4 === 3)).toEqual(new Float32Array(24).fill(1));
  });
});

test("clones share their rest data, whether made before or after, and move apart", async () => {
  const { scene, world, frames } = await setUp();
  const first = CreateBox("first", { size: 0.5 }, scene);
  first.position.y = 0.5;
  const [second, large, bystander] = ["second", "large", "bystander"].map((name) => first.clone(name));
  second.position.set(5, 9, 0);
  second.rotation.set(1, 2, 3);
  large.position.set(-5, 1, 0);
  large.scaling.setAll(2);
  const still = worldPoints(bystander);
  const options = { material: { ...jelly, young: 2e4 }, tets: 150 };
  const bodies = await Promise.all([first, second, large].map((mesh) => makeSoft(world, mesh, options)));
  frames(20);
  const late = first.clone("late");
  late.position.z = 5;
  bodies.push(await makeSoft(world, late, options));
  const meshes = bodies.map(({ entity }) => world.components.SoftBody[entity].mesh);
  expect(meshes.map((mesh) => mesh === meshes[0])).toEqual([true, true, false, true]);
  expect(getVolume(world, bodies[2].entity)).toBeCloseTo(1, 1);
  expectClose(worldPoints(bystander), still, 1e-9);
  expect(lowest(second) - lowest(first)).toBeGreaterThan(5);
});

test("instances and their source each get a body, and keep casting shadows", async () => {
  const { scene, world, frames } = await setUp();
  const source = CreateBox("source", { size: 0.5 }, scene);
  source.position.y = 1;
  const [instance, bystander] = ["instance", "bystander"].map((name) => source.createInstance(name));
  instance.position.set(2, 3, 0);
  bystander.position.x = -2;
  const shadows = new ShadowGenerator(64, new DirectionalLight("sun", Vector3.Down(), scene));
  shadows.addShadowCaster(instance);
  const still = worldPoints(bystander);
  const bodies = await Promise.all(
    [source, instance].map((node) => makeSoft(world, node, { mesh: CUBE, material: jelly })),
  );
  expect(lowest(bodies[1].meshes[0])).toBeCloseTo(2.75, 4);
  expect(shadows.getShadowMap().renderList.includes(bodies[1].meshes[0])).toBe(true);
  shadows.dispose();
  frames(200);
  for (const { meshes } of bodies) expect(Math.abs(lowest(meshes[0]))).toBeLessThan(0.01);
  expectClose(worldPoints(bystander), still, 1e-9);
  expect([source.isVisible, instance.isVisible, bystander.isVisible]).toEqual([false, false, true]);
});

test("picking and bounds follow the deformed surface, in every submesh", async () => {
  const { scene, world, frames } = await setUp({ gravity: 0, floor: false });
  const box = CreateBox("box", { size: 0.5 }, scene);
  box.subMeshes = [];
  new SubMesh(0, 0, 12, 0, 18, box);
  new SubMesh(1, 12, 12, 18, 18, box);
  const soft = await makeSoft(world, box, { mesh: CUBE, material: jelly });
  const pick = () => scene.pickWithRay(new Ray(new Vector3(0.1, 9, 0), Vector3.Down()));
  expect(pick().pickedPoint.y).toBeCloseTo(0.25, 4);
  getClock(world).paused = true;
  const nodes = world.components.Position[soft.entity];
  for (let i = 1; i < nodes.length; i += 3) nodes[i] = 4 * nodes[i] + 2;
  frames(1);
  expect(pick().pickedPoint.y).toBeCloseTo(3, 4);
  expect(entityOfNode(world, pick().pickedMesh)).toBe(soft.entity);
  expect(box.subMeshes.length).toBe(2);
  for (const bounded of [box, ...box.subMeshes]) {
    const { boundingBox } = bounded.getBoundingInfo();
    expect(worldPoints(box).every((point) => boundingBox.intersectsPoint(point))).toBe(true);
    expect(8 * boundingBox.extendSize.asArray().reduce((a, b) => a * b)).toBeLessThan(1.1 * 0.5);
  }
});

test("a given volume mesh is scaled and placed with the node, and pins are in world space", async () => {
  const { scene, world, frames } = await setUp({ floor: false });
  const box = CreateBox("box", { size: 0.5 }, scene);
  box.position.set(0, 5, 0);
  box.scaling.set(-4, 1, 1);
  box.rotation.z = Math.PI / 2;
  const pinned = { min: new Vector3(-1, 5.99, -1), max: new Vector3(1, 7, 1) };
  const soft = await makeSoft(world, box, { mesh: CUBE, material: { ...jelly, young: 1e7 }, pinned });
  const { min, max } = getBounds(world, soft.entity);
  expectClose(
    [min, max].map((corner) => Vector3.FromArray(corner)),
    [new Vector3(-0.25, 4, -0.25), new Vector3(0.25, 6, 0.25)],
    1e-5,
  );
  expect(getPinned(world, soft.entity).length).toBe(16);
  frames(30);
  expect(lowest(box)).toBeCloseTo(4, 1);
});

test("a prepared body needs no meshing, in its own units or in the model's", async () => {
  const { scene, world } = await setUp();
  const prepared = { mesh: CUBE, material: jelly, render: boundarySurface(CUBE) };
  const own = await makeSoft(world, createSurfaceMesh("own", prepared.render, scene), prepared);
  expect(world.components.SoftBody[own.entity].mesh).toBe(CUBE);
  const model = await makeSoft(world, CreateBox("model", { size: 2 }, scene), prepared);
  expect(getVolume(world, model.entity)).toBeCloseTo(8, 4);
  const corner = worldPoints(own.meshes[0]).findIndex(({ x, y, z }) => Math.min(x, y, z) > 0.2);
  expect(Math.min(...worldDirections(own.meshes[0], "normal")[corner].asArray())).toBeGreaterThan(0);
});

test("a body is saved at rest with its present material, and opens on its model or on its own", async () => {
  const { scene, world, frames } = await setUp();
  const model = () => {
    const root = new TransformNode("root", scene);
    root.scaling.set(0.01, 0.01, -0.01);
    root.position.y = 1;
    Object.assign(CreateBox("box", { size: 50 }, scene), { parent: root }).position.z = 100;
    return root;
  };
  const first = await makeSoft(world, model(), { material: jelly, tets: 100 });
  const start = first.getCenterOfMass();
  frames(30);
  first.setMaterial({ ...jelly, young: 2e5 });
  const saved = readPreparedBody(writePreparedBody(prepareBody(world, first.entity)));
  expect(saved.material.young).toBe(2e5);
  const { positions, triangles } = saved.render;
  const points = (values) => Array.from(triangles, (vertex) => Vector3.FromArray(values, 3 * vertex));
  expectClose(points(interpolate(saved.weights, saved.mesh.positions)), points(positions), 1e-5);
  const enclosed = points(positions).reduce(
    (sum, a, i, all) => (i % 3 ? sum : sum + a.dot(all[i + 1].cross(all[i + 2]))),
    0,
  );
  expect(enclosed / 6).toBeCloseTo(0.125, 5);
  expectClose((await makeSoft(world, model(), saved)).getCenterOfMass(), start, 1e-4);
  const alone = await makeSoft(world, createSurfaceMesh("alone", saved.render, scene), saved);
  expect(getVolume(world, alone.entity)).toBeCloseTo(0.125, 2);
});

test("an existing body is drawn by several meshes, wherever it has gone", async () => {
  const { scene, world, frames } = await setUp({ gravity: 0 });
  const body = addSoftBody(world, { mesh: boxMesh({ size: [1, 1, 1], center: [0, 3, 0] }), material: jelly });
  teleport(world, body, { position: [7, 2, 0], rotation: Quaternion.FromEulerAngles(0, 0, Math.PI).asArray() });
  const [skin, eye] = [CreateBox("skin", {}, scene), CreateSphere("eye", { diameter: 0.1, segments: 2 }, scene)];
  skin.position.y = 3;
  eye.position.y = 3.5;
  for (const mesh of [skin, eye]) drawSoft(world, body, mesh);
  frames(2);
  expectClose([skin.position, eye.position], [new Vector3(7, 2, 0), new Vector3(7, 1.5, 0)], 1e-4);
  expect(lowest(eye)).toBeCloseTo(1.45, 3);
});

test("the handle steers the body in Babylon's types", async () => {
  const { frames, softCube } = await setUp({ gravity: 0, floor: false });
  const soft = await softCube();
  soft.applyImpulse(new Vector3(125, 0, 0));
  expectClose(soft.getVelocity(), new Vector3(1, 0, 0), 1e-6);
  soft.setVelocity(new Vector3(0, 2, 0));
  soft.applyForce(new Vector3(0, 0, 125 * 60));
  frames(1);
  expectClose(soft.getVelocity(), new Vector3(0, 2, 1), 0.01);
  expect(() => soft.teleport(new Vector3(5, 5, 5))).toThrow(/such as { position/);
  soft.teleport({ position: new Vector3(5, 5, 5) });
  expectClose(soft.getCenterOfMass(), new Vector3(5, 5, 5), 1e-6);
  soft.resetToRest();
  frames(2);
  expectClose(soft.node.position, new Vector3(0, 1, 0), 1e-5);
  soft.dispose();
  await softCube();
  expect(() => soft.getVelocity()).toThrow(/"cube" has been disposed of/);
});

describe("bad input leaves the world and the mesh as they were", () => {
  const box = (scene) => CreateBox("box", { size: 0.5 }, scene);
  const changed = (change) => (scene) => {
    const mesh = box(scene);
    change(mesh);
    return mesh;
  };
  const given = { mesh: CUBE, material: jelly };
  test.each([
    ["an empty mesh", (scene) => new Mesh("void", scene), given, /"void" and the meshes below it have no triangles/],
    [
      "lines",
      (scene) => CreateLines("wire", { points: [Vector3.Zero(), Vector3.One(), Vector3.Up()] }, scene),
      given,
      /no triangles/,
    ],
    ["no node", () => ({ meshes: [] }), given, /pass its root/],
    ["no material", box, {}, /"box" needs a material/],
    ["an impossible material", box, { material: { ...jelly, poisson: 0.5 } }, /poisson/],
    ["a bad count", box, { material: jelly, tets: 0 }, /tets must be/],
    ["a bad pin", box, { ...given, pinned: [999] }, /999/],
    ["a bad setting", box, { ...given, friction: -1 }, /friction/],
    [
      "a scaling of 0",
      changed((mesh) => mesh.scaling.set(1, 0, 1)),
      given,
      /"box" or a parent of it has a scaling of 0/,
    ],
    [
      "a volume in other units",
      (scene) => CreateBox("big", { size: 50 }, scene),
      given,
      /"big" spans .* node's own space/,
    ],
    [
      "thin instances",
      changed((mesh) => mesh.thinInstanceSetBuffer("matrix", Float32Array.from(Matrix.Identity().m))),
      given,
      /thin instances/,
    ],
    [
      "a vertex that is NaN",
      changed((mesh) => (mesh.getVerticesData("position")[7] = NaN)),
      given,
      /Vertex 2 of "box" is at NaN/,
    ],
  ])("%s", async (_, make, options, message) => {
    const { scene, world, frames } = await setUp({ floor: false });
    const node = make(scene);
    const buffer = node.getVertexBuffer?.("position");
    await expect(makeSoft(world, node, options)).rejects.toThrow(message);
    expect(getAllEntities(world)).toEqual([]);
    expect(node.getVertexBuffer?.("position")).toBe(buffer);
    expect(node.isDisposed?.()).toBeFalsy();
    frames(1);
  });

  test("a mesh cannot be two bodies", async () => {
    const { scene, world } = await setUp({ floor: false });
    const mesh = box(scene);
    const results = await Promise.allSettled([makeSoft(world, mesh, given), makeSoft(world, mesh, given)]);
    expect(results[1].reason.message).toMatch(/"box" is entity \d+ already/);
    expect(getAllEntities(world).length).toBe(1);
  });

  test.each([
    ["the signal", ({ stop }) => stop.abort(new Error("Stopped.")), /Stopped/],
    ["the mesh's disposal", ({ mesh }) => mesh.dispose(), /"box" has been disposed of/],
    ["the world's disposal", ({ world }) => disposeWorld(world), /world was disposed of/],
  ])("meshing is given up on %s", async (_, interrupt, message) => {
    const { scene, world } = await setUp({ floor: false });
    const [mesh, stop] = [box(scene), new AbortController()];
    const pending = makeSoft(world, mesh, { material: jelly, tets: 100, signal: stop.signal });
    interrupt({ mesh, stop, world });
    await expect(pending).rejects.toThrow(message);
    expect(getAllEntities(world)).toEqual([]);
  });
});
