import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import RAPIER from "@dimforge/rapier3d-compat";
import { addRigidMesh, babylonPlugin, makeSoft } from "@pliant/babylon";
import { createSoftWorld } from "@pliant/ecs";
import { boxMesh } from "@pliant/meshing";
import { rapierPlugin } from "@pliant/rapier";
import { expect, onTestFinished } from "vitest";

await RAPIER.init();
// Each engine would print its version, and warn that it has no GPU for bones.
Logger.LogLevels = Logger.ErrorLogLevel;

export const jelly = { young: 1e5, poisson: 0.45, density: 1000 };
export const CUBE = boxMesh({ size: [0.5, 0.5, 0.5], cells: [3, 3, 3] });

/** A scene without a screen, whose frames last as long as the test says. */
export async function setUp({ gravity = -9.81, floor = true, rightHanded = false, clock = {} } = {}) {
  const engine = new NullEngine();
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  const camera = new FreeCamera("camera", new Vector3(0, 1, -4), scene);
  camera.setTarget(new Vector3(0, 1, 0));
  const rigid = new RAPIER.World({ x: 0, y: gravity, z: 0 });
  const plugins = [rapierPlugin(RAPIER, rigid), babylonPlugin(scene, { budget: Infinity, ...clock })];
  const world = await createSoftWorld({ gravity: [0, gravity, 0], plugins });
  if (floor) addRigidMesh(world, CreateGround("ground", { width: 40, height: 40 }, scene));
  onTestFinished(() => {
    engine.dispose();
    rigid.free();
  });
  engine.endFrame();
  const frames = (count = 1, seconds = 1 / 60) => {
    engine.getDeltaTime = () => 1000 * seconds;
    for (let frame = 0; frame < count; frame++) scene.render();
  };
  const softCube = (y = 1, options = {}) => {
    const mesh = CreateBox("cube", { size: 0.5 }, scene);
    mesh.position.y = y;
    return makeSoft(world, mesh, { mesh: CUBE, material: jelly, ...options });
  };
  return { engine, scene, camera, rigid, world, frames, softCube };
}

/** A mesh's vertices in world space, as they are drawn. */
export function worldPoints(mesh) {
  const positions = mesh.getPositionData(true, true);
  const matrix = mesh.computeWorldMatrix(true);
  return Array.from({ length: positions.length / 3 }, (_, vertex) =>
    Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * vertex), matrix),
  );
}

export function expectClose(actual, expected, tolerance) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  expect(got.length).toBe(wanted.length);
  expect(Math.max(...got.map((point, i) => Vector3.Distance(point, wanted[i])))).toBeLessThan(tolerance);
}
