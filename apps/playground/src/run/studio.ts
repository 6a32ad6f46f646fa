// The camera, the lights and the floor that every subject is shown with.
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { Built, Framing } from "./subject.ts";

const BACKDROP = Color3.FromHexString("#e6e8f2");
const SUNWARD = new Vector3(-0.45, 1, 0.55).normalize();

export interface Studio {
  readonly camera: ArcRotateCamera;
  castShadow(mesh: AbstractMesh): void;
}

export function createScene(engine: Engine): Scene {
  const scene = new Scene(engine);
  // As in the files that are dropped.
  scene.useRightHandedSystem = true;
  scene.clearColor = BACKDROP.toColor4();
  scene.skipPointerMovePicking = true;
  return scene;
}

function addCamera(scene: Scene, { center, width, height, angles = [0.45, 0.33] }: Framing): ArcRotateCamera {
  const [alpha, beta] = angles.map((angle) => Math.PI / 2 - angle);
  const camera = new ArcRotateCamera("camera", alpha, beta, 1, new Vector3(...center), scene);
  camera.fov = 0.55;
  camera.radius = Math.max(height, width / scene.getEngine().getAspectRatio(camera)) / (2 * Math.tan(camera.fov / 2));
  camera.minZ = camera.radius / 50;
  camera.maxZ = camera.radius * 40;
  camera.lowerRadiusLimit = camera.radius / 5;
  camera.upperRadiusLimit = camera.radius * 3;
  camera.upperBetaLimit = Math.PI / 2;
  camera.wheelDeltaPercentage = 0.01;
  camera.useNaturalPinchZoom = true;
  camera.panningSensibility = 8000 / camera.radius;
  return camera;
}

/** Its tiles are half a power of ten wide. */
function addFloor(scene: Scene, height: number, size: number, reach: number): void {
  const tile = 10 ** Math.floor(Math.log10(size) + 0.2) / 2;
  const width = 2 * tile * Math.ceil((8 * reach) / tile);
  const pixels = new Uint8Array(4 * 128 * 128).map((_, i) => (i % 4 < 3 && (i % 512 < 8 || i < 1024) ? 226 : 255));
  const grid = RawTexture.CreateRGBATexture(pixels, 128, 128, scene);
  grid.wrapU = grid.wrapV = RawTexture.WRAP_ADDRESSMODE;
  grid.uScale = grid.vScale = width / tile;
  const material = new StandardMaterial("floor", scene);
  material.diffuseTexture = grid;
  material.diffuseColor = Color3.FromHexString("#b9bbc8");
  material.specularColor = Color3.Black();
  const floor = CreateGround("floor", { width, height: width, subdivisions: 8 }, scene);
  floor.position.y = height;
  floor.material = material;
  floor.receiveShadows = true;
  scene.fogMode = Scene.FOGMODE_LINEAR;
  scene.fogColor = BACKDROP;
  scene.fogStart = 1.1 * reach;
  scene.fogEnd = 3.5 * reach;
}

/** Lights what has been built. */
export function addStudio(scene: Scene, { framing, floor }: Built): Studio {
  const size = Math.max(framing.width, framing.height);
  const camera = addCamera(scene, framing);
  const sky = new HemisphericLight("sky", new Vector3(0.3, 1, 0.4), scene);
  sky.intensity = 0.72;
  sky.diffuse = new Color3(0.93, 0.95, 1);
  sky.groundColor = new Color3(0.52, 0.46, 0.52);
  const sun = new DirectionalLight("sun", SUNWARD.negate(), scene);
  sun.intensity = 0.62;
  sun.diffuse = new Color3(1, 0.97, 0.9);
  sun.position = camera.target.add(SUNWARD.scale(3 * size));
  sun.shadowFrustumSize = 2.4 * size;
  sun.shadowMinZ = 0.5 * size;
  sun.shadowMaxZ = 6 * size;
  const shadows = new ShadowGenerator(1024, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.bias = 0.002;
  shadows.normalBias = 0.006 * size;
  const castShadow = (mesh: AbstractMesh): void => {
    shadows.addShadowCaster(mesh, false);
    mesh.applyFog = false;
    if (!mesh.isAnInstance) mesh.receiveShadows = true;
  };
  for (const mesh of scene.meshes) castShadow(mesh);
  if (floor !== undefined) addFloor(scene, floor, size, camera.radius);
  return { camera, castShadow };
}
