import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { addRigidMesh, babylonPlugin, enableDragging, makeSoft, showDebug } from "@pliant/babylon";
import { addPlugin, contactAccess, createSoftWorld, disposeWorld, step } from "@pliant/ecs";
import { getAllEntities, removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import { CUBE, jelly, setUp } from "./setup.ts";

describe.each(["soft", "rigid"])("a %s mesh and its entity", (kind) => {
  test.each([
    ["mesh", ({ mesh }) => mesh.dispose()],
    ["mesh's parent", ({ mesh }) => mesh.parent.dispose()],
    ["entity", ({ world, entity }) => removeEntity(world, entity)],
    ["world", ({ world }) => disposeWorld(world)],
    ["scene", ({ scene }) => scene.dispose()],
  ])("both go when the %s does", async (_, dispose) => {
    const { scene, world, rigid, frames } = await setUp({ floor: false });
    const mesh = CreateBox("box", { size: 0.5 }, scene);
    mesh.parent = new TransformNode("parent", scene);
    const entity =
      kind === "soft"
        ? (await makeSoft(world, mesh, { mesh: CUBE, material: jelly })).entity
        : addRigidMesh(world, mesh);
    frames(2);
    dispose({ scene, world, mesh, entity });
    frames(2);
    expect(mesh.isDisposed()).toBe(true);
    expect(getAllEntities(world)).toEqual([]);
    expect(rigid.bodies.len()).toBe(0);
  });
});

test("the scene's disposal ends the world", async () => {
  const { scene, world } = await setUp();
  scene.dispose();
  expect(() => step(world, 1 / 60)).toThrow(/not a live soft world/);
});

test("a body outlives one part of its hierarchy, but not all", async () => {
  const { scene, world, frames } = await setUp({ floor: false });
  const root = new TransformNode("root", scene);
  const parts = [0.5, 0.3].map((size) => Object.assign(CreateBox("part", { size }, scene), { parent: root }));
  const soft = await makeSoft(world, root, { mesh: CUBE, material: jelly });
  parts[0].dispose();
  frames(30);
  expect(soft.meshes.length).toBe(1);
  expect(parts[1].getBoundingInfo().boundingBox.centerWorld.y).toBeLessThan(-1);
  parts[1].dispose();
  expect(getAllEntities(world)).toEqual([]);
  expect(root.isDisposed()).toBe(true);
});

test("a system may dispose of a mesh in mid-step", async () => {
  const { world, frames, softCube } = await setUp();
  const soft = await softCube();
  addPlugin(world, { name: "reaper", systems: { output: () => soft.node.isDisposed() || soft.node.dispose() } });
  frames(2, 1 / 20);
  expect(world.components.SoftBody[soft.entity]).toBeUndefined();
});

/** Counts the engine's live buffers, and all else that the scene holds. */
function census(engine, scene) {
  const buffers = new Set();
  for (const name of ["createVertexBuffer", "createDynamicVertexBuffer", "createIndexBuffer"]) {
    const create = engine[name].bind(engine);
    engine[name] = (...args) => {
      const buffer = create(...args);
      buffers.add(buffer);
      return buffer;
    };
  }
  return async () => {
    // Babylon takes removed observers off its lists in a timer.
    await new Promise((resolve) => setTimeout(resolve));
    return {
      buffers: [...buffers].filter(({ references }) => references > 0).length,
      lists: ["meshes", "geometries", "materials", "transformNodes"].map((name) => scene[name].length),
      observers: Object.values(scene).reduce((sum, value) => sum + (value?.observers?.length ?? 0), 0),
    };
  };
}

const EVERY_VIEW = { elements: true, stress: true, wireframe: true, boundary: true, pins: true, contacts: true };

test("1,000 bodies return Babylon's buffers, Rapier's handles and the kernels' memory to their baseline", async () => {
  const { engine, scene, world, rigid, frames } = await setUp();
  const count = census(engine, scene);
  const template = CreateBox("template", { size: 0.5 }, scene);
  const hook = new TransformNode("hook", scene);
  const { heap } = contactAccess(world).solver.kernels;
  const cycle = async (index) => {
    const mesh = index % 2 ? template.clone("clone") : CreateBox("box", { size: 0.5 }, scene);
    mesh.position.y = 0.25;
    const soft = await makeSoft(world, mesh, { mesh: CUBE, material: jelly });
    const crate = CreateBox("crate", {}, scene);
    crate.position.set(3, 1, 0);
    const other = addRigidMesh(world, crate, { mass: 1 });
    if (index % 10 === 0) {
      soft.attach(hook, { nodes: { center: new Vector3(0, 0.5, 0), radius: 0.2 } });
      showDebug(world, soft.entity, EVERY_VIEW);
    }
    frames(1);
    const busy = index === 1 && (await count());
    if (index % 3) for (const node of [mesh, crate]) node.dispose();
    else for (const entity of [soft.entity, other]) removeEntity(world, entity);
    return busy;
  };
  const measure = async () => {
    frames(1);
    const hooked = hook.onDisposeObservable.hasObservers();
    return {
      ...(await count()),
      hooked,
      bytes: heap.used,
      entities: getAllEntities(world).length,
      rigid: rigid.colliders.len(),
    };
  };
  await cycle(0);
  const baseline = await measure();
  expect(baseline.bytes).toBeGreaterThan(0);
  expect((await cycle(1)).buffers).toBeGreaterThan(baseline.buffers);
  for (let index = 2; index < 1000; index++) await cycle(index);
  expect(await measure()).toEqual(baseline);
});

test("100 worlds leave a scene as they found it", async () => {
  const { engine, scene, frames } = await setUp();
  const count = census(engine, scene);
  const cycle = async () => {
    const world = await createSoftWorld({ plugins: [babylonPlugin(scene)] });
    const soft = await makeSoft(world, CreateBox("box", { size: 0.5 }, scene), { mesh: CUBE, material: jelly });
    enableDragging(world);
    showDebug(world, soft.entity, EVERY_VIEW);
    frames(1);
    disposeWorld(world);
  };
  await cycle();
  const baseline = await count();
  for (let index = 0; index < 100; index++) await cycle();
  expect(await count()).toEqual(baseline);
});
