export type { RapierComponents } from "./bridge.ts";
export { colliderOf, entityOf, type RapierPluginOptions, rapierPlugin, rigidBodyOf } from "./plugin.ts";
export type { RapierModule } from "./rapier.ts";
