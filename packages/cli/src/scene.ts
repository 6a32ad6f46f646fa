export { type IntegratorName, sceneIntegrator } from "./scene/integrators.ts";
export {
  createSceneWorld,
  readScene,
  type SceneBody,
  type SceneWorld,
  type SceneWorldOptions,
} from "./scene/scene-world.ts";
