// A body that ties hold over a region. Their forces converge slowly, and forces that lag behind a wobble feed it.
import { at, dot, floatAt } from "../math/vector";
import { Body } from "./records";

/** More ties than this are a region. */
const FEW_TIES = 1;
/** Such a body has this share of the usual tolerances. */
const STRICTNESS: f32 = 0.1;
/** A step's lag feeds in about this many times the work that the ties' last correction did. */
const FEEDING: f32 = 4;
/** It may feed in what viscosity has taken out, and this share of the kinetic energy. */
const HARMLESS: f32 = 2e-3;

/** @inline */
export function isHeld(body: Body): bool {
  return body.mover.tied > FEW_TIES;
}

/** @inline */
export function toleranceShare(body: Body): f32 {
  return isHeld(body) ? STRICTNESS : 1;
}

/** After a step: whether the lag would keep the body wobbling, so that the next step must be backward Euler. */
export function isLagging(body: Body): bool {
  if (!isHeld(body)) return false;
  let kinetic: f32 = 0;
  for (let node = 0; node < body.model.nodeCount; node++)
    kinetic += 0.5 * floatAt(body.model.masses, node) * dot(at(body.velocity, node), at(body.velocity, node));
  return FEEDING * body.localWork > <f32>body.viscousEnergy + HARMLESS * kinetic;
}
