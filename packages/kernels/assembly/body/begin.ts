// The start of a step: where inertia and the loads alone would take each node.

import { forcePass } from "../elastic/forces";
import { identity, rotate } from "../math/rotation";
import {
  add,
  add3,
  addScaled,
  at,
  clear,
  copy,
  cross,
  dot,
  floatAt,
  least,
  put,
  scale,
  sub,
  vector,
  zero,
} from "../math/vector";
import { isLingering } from "./closing";
import { armOf, inverseMass, measureInertia, moveFrame, overWorldInertia } from "./frame";
import { findDirection, propose } from "./minimise";
import { Body, Freedom } from "./records";
import { findRotations } from "./rotations";

/** A body is tangled while a tet's J - 1 is below this. Its guard comes back over this many seconds. */
const TANGLED: f32 = -2;
const GUARD_RETURN: f32 = 2;

/** What `change` is for a body that lies still, or flies. @inline */
export function steadyChange(body: Body): v128 {
  return body.grounded ? scale(body.gravity, -body.dt) : zero();
}

/** BDF2 hands out an impulse over several steps. This is the velocity that is still owed when it is given up. */
function owedVelocity(body: Body): v128 {
  const model = body.model;
  let sum = zero();
  for (let node = 0; node < model.nodeCount; node++)
    sum = addScaled(sum, at(body.change, node), floatAt(model.masses, node));
  return scale(sub(scale(sum, inverseMass(body)), steadyChange(body)), 0.5);
}

/**
 * With r the ratio of this step to the last, BDF2 carries on a share a = r² / (1 + 2r) of the last step's change, and
 * k = h (1 + r) / (1 + 2r). Backward Euler has a = 0 and k = h. Loads give exactly their impulse in either.
 */
function predict(body: Body): void {
  const model = body.model;
  const mover = body.mover;
  const h = body.dt;
  const ratio: f32 = body.euler ? 0 : h / body.lastDt;
  const carry = (ratio * ratio) / (1 + 2 * ratio);
  const k = (h * (1 + ratio)) / (1 + 2 * ratio);
  const owes = body.euler && !body.wasEuler && model.freedom === Freedom.Free;
  const owed = owes ? owedVelocity(body) : zero();
  const owedSpin = owes ? overWorldInertia(body, scale(body.spinChange, 0.5)) : zero();
  let spin = zero();
  body.lever = k;
  body.carry = carry;
  mover.leverSquared = k * k;
  for (let node = 0; node < model.nodeCount; node++) {
    const mass = floatAt(model.masses, node);
    const start = at(mover.start, node);
    const velocity = at(body.velocity, node);
    let coasting = add3(addScaled(velocity, body.gravity, h), owed, cross(owedSpin, start));
    if (body.loads) coasting = addScaled(coasting, at(body.loads, node), h / mass);
    put(body.coasting, node, coasting);
    spin = addScaled(spin, cross(start, coasting), mass);
    const inherited = scale(add(velocity, at(body.lag, node)), h - k);
    put(body.goal, node, addScaled(inherited, addScaled(coasting, at(body.change, node), carry), k));
  }
  body.spinCoasting = spin;
  body.spinTarget = addScaled(spin, body.spinChange, carry);
}

/** Whether the strain costs about as much as a jump to the rest shape would, which no knot can hold up. */
function isRestCheaper(body: Body): bool {
  let square: f32 = 0;
  for (let node = 0; node < body.model.nodeCount; node++) {
    square += floatAt(body.model.masses, node) * dot(at(body.displacement, node), at(body.displacement, node));
  }
  return <f32>(8 * body.elasticEnergy) * body.mover.leverSquared > square;
}

/** Starts from the last shape, turned on as a rigid body would. */
export function startMinimising(body: Body): void {
  body.turned = identity();
  body.shift = zero();
  body.rotation = body.rotationBefore;
  body.pairCount = 0;
  body.responded = 0;
  body.largestDecrement = 0;
  copy(body.displacement, body.displacementBefore, body.model.nodeCount);
  measureInertia(body);
  if (!body.driven) predict(body);
  if (!body.driven && body.model.freedom === Freedom.Free) {
    moveFrame(body, zero(), scale(overWorldInertia(body, body.spinCoasting), body.dt));
  }
  forcePass(body, true);
  if (body.leastVolume < TANGLED && body.guard > 0) {
    body.guard = 0;
    body.ease = 0;
    forcePass(body, true);
  }
  if (body.ease < 1 && !body.supported && !body.driven && body.model.freedom === Freedom.Free && isRestCheaper(body)) {
    clear(body.displacement, body.model.nodeCount);
    measureInertia(body);
    forcePass(body, false);
  }
  findRotations(body);
  findDirection(body);
  propose(body);
}

/** Proposes the step under the last step's contact forces, in the mover's `move`. */
export function beginStep(body: Body): void {
  const model = body.model;
  const mover = body.mover;
  const h = body.dt;
  body.euler =
    body.lastDt < 0.4 * h || body.unconverged || body.hard || body.lagging || isLingering(body) || body.driven ? 1 : 0;
  if (body.leastVolume >= TANGLED) body.ease = least(1, body.ease + h / GUARD_RETURN);
  body.guard = body.ease * body.ease * body.ease * body.ease;
  body.trust = least(1, 1.2 * body.trust);
  body.jolted = 0;
  body.violent = 0;
  body.iterations = 0;
  body.failed = 0;
  body.unconverged = 0;
  body.rotationBefore = body.rotation;
  mover.travel = scale(vector(<f32>body.velocityX, <f32>body.velocityY, <f32>body.velocityZ), h);
  mover.compliance = model.compliance;
  mover.masses = model.masses;
  mover.modes = model.modal ? model.modes : 0;
  mover.leverSquared = h * h;
  copy(body.displacementBefore, body.displacement, model.nodeCount);
  for (let node = 0; node < model.nodeCount; node++) put(mover.start, node, rotate(body.rotation, armOf(body, node)));
  if (!mover.loaded) clear(mover.force, model.nodeCount);
  mover.loaded = 0;
  startMinimising(body);
}
