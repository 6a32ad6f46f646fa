// The last update of a step, which no force pass checks.
import { fromNode, toNode } from "../math/rotation";
import { at, clamp, dot, lerp, most, put, scale, sub } from "../math/vector";
import { exciteModes, forgetResponse, modalResponse, modesOf } from "../resolve/mover";
import { LEAST_GIVE } from "../resolve/prepare";
import { inverseMass } from "./frame";
import { isHeld } from "./held";
import { Body } from "./records";

/** An update is the last once its decrement is this share of the step's largest: in free flight, and in contact. */
const TOLERANCE: f32 = 4e-3;
const LOADED_TOLERANCE: f32 = 0.04;
/** So is one that moves no node by this share of an edge, and changes the strain little. */
const SLIGHT: f32 = 3e-4;
const LOADED_SLIGHT: f32 = 1e-3;
/** Steps that change the shape by less than this share of an edge are much alike. */
const STEADY: f32 = 0.01;
/** Motion is faint below this many radii a second, and lingers after this many seconds. */
const FAINT: f32 = 0.5;
const LINGERING: f32 = 1.5;
/** An update whose square is this share of that of the motion is rounding. */
const NOISE: f32 = 1e-11;

/** The move of a node by the modes, in the frame's axes. @inline */
export function modalMove(body: Body, node: i32): v128 {
  const move = modalResponse(body.mover, modesOf(body.mover, node));
  return body.rotated ? fromNode(body.rotations, node, move) : move;
}

/** Whether the net update may be the last. `leniency` multiplies the tolerances. */
export function isSettled(body: Body, leniency: f32): bool {
  const energy = <f32>(body.elasticEnergy + body.viscousEnergy);
  const decrement = body.decrement;
  const loaded = body.mover.loaded > 0;
  const slight = leniency * (loaded ? LOADED_SLIGHT : SLIGHT) * body.model.edgeLength;
  const noise: f32 = (loaded ? <f32>3e-7 : <f32>1e-12) * body.model.radius;
  if (body.stride <= NOISE * body.farthest + noise * noise) return true;
  if (body.stride <= slight * slight && decrement <= (body.quiet ? 0.2 : loaded ? 0.01 : 1e-6) * energy) return true;
  return (
    decrement <= leniency * (loaded ? LOADED_TOLERANCE : TOLERANCE) * body.largestDecrement && decrement <= 0.1 * energy
  );
}

/** Before contact has answered a fresh update: whether it is likely to be the last of a body in contact. */
export function isClosing(body: Body): bool {
  if (!body.supported || body.driven) return false;
  if (body.quiet) return true;
  return (
    body.iterations > 0 &&
    (body.iterations === body.expected || body.decrement < LOADED_TOLERANCE * body.largestDecrement)
  );
}

/**
 * Whether a damped body has stirred faintly on the ground for so long that the solver's errors may be what keeps it
 * going. Backward Euler then takes more energy out than they put in.
 */
export function isLingering(body: Body): bool {
  return body.faint > LINGERING;
}

/** After a step: where it has changed the shape little, the next is likely to need as many updates, or only one. */
export function foresee(body: Body): void {
  let largest: f32 = 0;
  for (let node = 0; node < body.model.nodeCount && body.supported; node++) {
    const change = sub(at(body.displacement, node), at(body.displacementBefore, node));
    largest = most(largest, dot(change, change));
  }
  const change = sqrt<f32>(largest) / body.model.edgeLength;
  body.quiet = body.supported && change < LOADED_SLIGHT ? 1 : 0;
  if (!body.grounded || body.mover.tied || body.speed > FAINT * body.model.radius) body.faint = 0;
  // Only an update that a force pass has checked shows whether there is viscosity.
  else body.faint = clamp(body.faint + (body.viscousEnergy > 0 ? body.dt : -0.25 * body.dt), 0, LINGERING + 0.25);
  // A relaxed update leaves the forces of ties further behind.
  body.expected = change < STEADY && !isHeld(body) ? max(1, body.iterations) : 0;
}

/**
 * Where contact takes a body to be softer than it is, its forces lag behind the motion and feed it, and the body
 * never comes to rest. So for the last update the nodes' compliance is cut to what it is at least, and the update is
 * cut by the ratio of that to what it is at most, which keeps the two stable together. The error is then a viscosity.
 * The modes are exact.
 */
export function relaxUpdate(body: Body): void {
  const model = body.model;
  const mover = body.mover;
  const least = most(model.heldCompliance, 0.1 * LEAST_GIVE * mover.leverSquared * inverseMass(body));
  const held = least / model.meanCompliance;
  const share = clamp(held / most(mover.complianceScale, 0.5 * model.softest), 0, 1);
  mover.relaxation = clamp(held / mover.complianceScale, 0, 1);
  body.relaxed = share < 1 ? 1 : 0;
  forgetResponse(mover);
  for (let node = 0; node < model.nodeCount && mover.modes; node++) {
    const force = at(body.residual, node);
    exciteModes(mover, modesOf(mover, node), body.rotated ? toNode(body.rotations, node, force) : force);
  }
  for (let node = 0; node < model.nodeCount; node++) {
    const direction = at(body.direction, node);
    put(body.direction, node, mover.modes ? lerp(modalMove(body, node), direction, share) : scale(direction, share));
  }
}
