// The character and the loaded bodies of docs/babylon.md, on real files and without a screen.
import "@babylonjs/loaders/glTF/index.js";
import { readFileSync } from "node:fs";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { createSurfaceMesh, makeSoft } from "@pliant/babylon";
import { getVolume } from "@pliant/ecs";
import { materials } from "@pliant/fem-materials";
import { loadModel } from "@pliant/io";
import { expect, test } from "vitest";
import { setUp, worldPoints } from "../../packages/babylon/test/setup.ts";
import { hasShared, SHARED } from "./shared.ts";

async function loadFox(scene) {
  const options = { pluginExtension: ".glb", pluginOptions: { gltf: { skipMaterials: true } } };
  const { meshes, animationGroups } = await ImportMeshAsync(
    readFileSync(`${SHARED}/meshes/gltf/Fox.glb`),
    scene,
    options,
  );
  const walk = () => {
    for (const group of animationGroups) group.stop();
    animationGroups.find(({ name }) => name === "Walk").play(true);
  };
  return { root: meshes[0].normalizeToUnitCube(), skin: meshes[1], walk };
}

test.skipIf(!hasShared)("the fox walks as Babylon skins it, while its tail swings free", async () => {
  const { scene, world, frames } = await setUp();
  scene.useConstantAnimationDeltaTime = true;
  const [soft, stiff] = [await loadFox(scene), await loadFox(scene)];
  const { entity, followSkeleton } = await makeSoft(world, soft.root, { material: materials.flesh, tets: 1500 });
  const volume = getVolume(world, entity);
  followSkeleton({ bones: (bone) => !bone.name.includes("Tail") });
  for (const { walk } of [soft, stiff]) walk();

  const tailBones = stiff.skin.skeleton.bones
    .filter(({ name }) => name.includes("Tail"))
    .map((bone) => bone.getIndex());
  const [bones, weights] = ["matricesIndices", "matricesWeights"].map((kind) => stiff.skin.getVerticesData(kind));
  const isTail = (vertex) =>
    [0, 1, 2, 3].some((i) => weights[4 * vertex + i] > 0 && tailBones.includes(bones[4 * vertex + i]));
  const [led, free] = [[], []];
  for (let look = 0; look < 12; look++) {
    frames(10);
    const skinned = worldPoints(stiff.skin);
    for (const [vertex, point] of worldPoints(soft.skin).entries())
      (isTail(vertex) ? free : led).push(point.subtract(skinned[vertex]).length());
    expect(world.events.filter(({ type }) => type === "failure")).toEqual([]);
    expect(Math.abs(getVolume(world, entity) / volume - 1)).toBeLessThan(0.1);
  }
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(mean(led)).toBeLessThan(0.005);
  expect(Math.max(...led)).toBeLessThan(0.05);
  expect(mean(free)).toBeGreaterThan(0.01);
  // The tail is a third of a metre long.
  expect(Math.max(...free)).toBeLessThan(0.4);
});

test.skipIf(!hasShared)("what loadModel reads of Vega's files is the options of makeSoft", async () => {
  const { scene, world, frames } = await setUp({ floor: false });
  const names = ["turtle-volumetric-homogeneous.veg", "turtle-volumetric.bou", "turtle.obj"];
  const loaded = await loadModel(
    names.map((name) => new File([readFileSync(`${SHARED}/meshes/vega/turtle/${name}`)], name)),
  );
  const { node } = await makeSoft(
    world,
    createSurfaceMesh("turtle", loaded.render, scene).normalizeToUnitCube(),
    loaded,
  );
  const start = node.position.y;
  frames(30);
  expect(Math.abs(node.position.y - start), "its feet are pinned").toBeLessThan(0.1);
});
