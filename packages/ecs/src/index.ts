export type { FrictionRule } from "@pliant/contact";
export type {
  Entity,
  Quaternion,
  RigidDescription,
  RigidShape,
  SoftComponents,
  SoftEvent,
  Vector,
} from "./components.ts";
export { type AttachOptions, attach, drag, type GrabOptions, grab, release } from "./controls/attach.ts";
export { getPinned, pin, setMaterial, unpin } from "./controls/change.ts";
export { addSoftBody, type SoftBodyOptions } from "./controls/create.ts";
export { addRigidBody, addTarget, type Placement } from "./controls/frames.ts";
export { resetToRest, setVelocity, teleport, wakeUp } from "./controls/place.ts";
export { applyForce, applyImpulse, applyTorque, applyTorqueImpulse } from "./controls/push.ts";
export { type NodeSelection, selectNodes } from "./controls/select.ts";
export { type BodySettings, getBodySettings, setBodySettings } from "./controls/settings.ts";
export { type ContactAccess, contactAccess } from "./engine.ts";
export type { PendingRestore, Phase, Plugin, System } from "./plugin.ts";
export { type Contact, getContacts } from "./queries/contacts.ts";
export { getStrain, getStress, getVonMisesStress } from "./queries/elements.ts";
export { getMaterial } from "./queries/material.ts";
export {
  type Energies,
  getAngularVelocity,
  getBounds,
  getCenterOfMass,
  getEnergies,
  getMass,
  getRotation,
  getStepReport,
  getVelocity,
  getVolume,
  isSleeping,
} from "./queries/motion.ts";
export { type RaycastOptions, type RayHit, raycast } from "./queries/raycast.ts";
export type { SnapshotOptions } from "./snapshot/format.ts";
export { checkSaved, type SavedPattern } from "./snapshot/pattern.ts";
export { SnapshotError } from "./snapshot/refusal.ts";
export { restoreSnapshot } from "./snapshot/restore.ts";
export { takeSnapshot } from "./snapshot/take.ts";
export {
  addPlugin,
  createSoftWorld,
  disposeWorld,
  getThreads,
  type SoftWorld,
  type SoftWorldOptions,
  step,
} from "./world.ts";
