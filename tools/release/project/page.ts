// A Babylon ball is made soft, and falls on a Babylon floor.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import RAPIER from "@dimforge/rapier3d-compat";
import { addRigidMesh, babylonPlugin, makeSoft } from "@pliant/babylon";
import { createSoftWorld } from "@pliant/ecs";
import { materials } from "@pliant/fem-materials";
import { rapierPlugin } from "@pliant/rapier";
import "./entries.js";
import "./quick-start.js";

const engine = new Engine(document.querySelector("canvas"));
const scene = new Scene(engine);
new FreeCamera("camera", new Vector3(0, 0.5, -3), scene);
const floor = CreateBox("floor", { width: 10, height: 1, depth: 10 }, scene);
floor.position.y = -0.5;
const ball = CreateSphere("ball", { diameter: 0.4, segments: 8 }, scene);
ball.position.y = 0.5;

await RAPIER.init();
const rigidWorld = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
const world = await createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigidWorld), babylonPlugin(scene)] });
addRigidMesh(world, floor);
await makeSoft(world, ball, { material: materials.jelly, tets: 200 });

let framesOnFloor = 0;
engine.runRenderLoop(() => {
  scene.render();
  const lowest = ball.getBoundingInfo().boundingBox.minimumWorld.y;
  if (!(lowest > -0.2)) throw new Error(`The ball fell through the floor, to ${lowest}.`);
  framesOnFloor = lowest < 0.03 ? framesOnFloor + 1 : 0;
  if (framesOnFloor === 30) document.title = "done";
});
