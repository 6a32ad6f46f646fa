export { WARM_STATE } from "@pliant/kernels";
export { Attachment, type MaterialPoint, type Tie, type TieStrength } from "./attachment.ts";
export {
  type Collider,
  FRICTION_RULES,
  type FrictionRule,
  type Part,
  RigidCollider,
  type ShapePiece,
} from "./collider.ts";
export { ContactSolver } from "./contact-solver.ts";
export { List } from "./list.ts";
export { type ContactPair, Coupling } from "./pair.ts";
export { type Party, RigidParty } from "./party.ts";
export { wake } from "./sleep.ts";
export { type CouplingState, fitsCoupling, loadCoupling, saveCoupling } from "./snapshot/couplings.ts";
export { type Fields, loadFields, saveFields } from "./snapshot/fields.ts";
export { fitsParty, loadParty, type PartyState, saveParty } from "./snapshot/parties.ts";
export { SoftCollider, type Solid } from "./soft-collider.ts";
export type { TouchChange } from "./touches.ts";
