// The parts of the real-time integrator that `ecs` steps together with contact. They may change in any release.
export { measureElements, type TetVisitor } from "./realtime/measure.ts";
export { RealtimeBody } from "./realtime/realtime-body.ts";
export { RestLibrary } from "./realtime/rest-library.ts";
export { type SolidState, StagedSolid, saveSolid } from "./realtime/snapshot/solid-state.ts";
