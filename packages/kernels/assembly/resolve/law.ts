// A contact's force as a function of its separation, in its own axes: the normal is x. @inline-all
// Its nodes give like a spring, so the force is its base less stiffness × separation, cut back to what it can bear.
import { addScaled, clamp, dot, mul, scale, xOf, yOf, zOf } from "../math/vector";
import { Contact, Kind } from "./contact";

/** The force if nothing limited it. */
export function trialForce(contact: Contact, separation: v128): v128 {
  return addScaled(contact.base, separation, -contact.stiffness);
}

export function pressureOf(contact: Contact, trial: v128): f32 {
  return clamp(xOf(trial), contact.leastPressure, contact.mostPressure);
}

/** Returns the force, and sets `slopes` to its derivative. Friction is up to `grip`, whatever the pressure. */
export function limitedForce(contact: Contact, trial: v128): v128 {
  const stiffness = contact.stiffness;
  if (contact.kind === Kind.Tie) {
    const square = dot(trial, trial);
    const share: f32 = square > contact.grip * contact.grip ? contact.grip / sqrt<f32>(square) : 1;
    contact.slopes = scale(f32x4(1, 1, 0, 1), share * stiffness);
    return scale(trial, share);
  }
  const pressure = pressureOf(contact, trial);
  const y = yOf(trial);
  const z = zOf(trial);
  const square = y * y + z * z;
  let share: f32 = 1;
  let slopes = f32x4(0, 1, 0, 1);
  if (square >= contact.grip * contact.grip) {
    // Sliding resists only a change of direction.
    const inverse: f32 = 1 / (square + 1e-30);
    share = contact.grip * sqrt<f32>(inverse);
    slopes = scale(f32x4(0, z * z, -y * z, y * y), share * inverse);
  }
  contact.slopes = scale(f32x4.replace_lane(slopes, 0, pressure === xOf(trial) ? 1 : 0), stiffness);
  return f32x4.replace_lane(scale(trial, share), 0, pressure);
}

/** How much a change of separation changes the force along that change. */
export function curvatureAlong(slopes: v128, change: v128): v128 {
  const left = v128.shuffle<f32>(change, change, 0, 1, 1, 2);
  const right = v128.shuffle<f32>(change, change, 0, 1, 2, 2);
  return mul(mul(slopes, f32x4(1, 1, 2, 1)), mul(left, right));
}
