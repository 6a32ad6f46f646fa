export type { SkeletonOptions } from "./attach/follow-skeleton.ts";
export type { Clock, ClockOptions } from "./frame/clock.ts";
export { babylonPlugin, entityOfNode, getClock } from "./frame/plugin.ts";
export type { ShapeKind } from "./rigid/fit-shape.ts";
export { addRigidMesh, drawRigid, type RigidMeshOptions } from "./rigid/rigid-mesh.ts";
export { drawSoft, type MakeSoftOptions, makeSoft } from "./soft/make-soft.ts";
export type { SoftMesh } from "./soft/soft-mesh.ts";
export type { NodeAttachOptions, Selection } from "./soft/vectors.ts";
export { createSurfaceMesh } from "./surface/surface-mesh.ts";
