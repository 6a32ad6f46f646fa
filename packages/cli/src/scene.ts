export {
  createSceneWorld,
  parseScene,
  type SceneBody,
  type SceneWorld,
  type SceneWorldOptions,
} from "./scene/scene-world.ts";
