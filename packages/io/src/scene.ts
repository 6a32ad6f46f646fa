export { readScene, type SceneOptions } from "./scene/read-scene.ts";
export { SceneError, type SceneIssue } from "./scene/scene-error.ts";
export type { Scene } from "./scene/schema.ts";
