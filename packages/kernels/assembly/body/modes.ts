// The softest modes of a body at rest. They carry what one number for each node cannot: bending.
import { add, at, copy, dot, floatAt, from, put, scale, vector, xOf, yOf, zero, zOf } from "../math/vector";
import { exciteModes, forgetResponse, MODE_VECTORS, modalResponse, modesOf } from "../resolve/mover";
import { balanceForces, measureInertia } from "./frame";
import { applyInverseHessian, innerProduct } from "./hessian";
import { Body } from "./records";

/** A number between -1 and 1 that depends on nothing but `seed`. */
function scatter(seed: i32): f32 {
  const mixed = (seed + 1) * 0x2c1b3c6d;
  return <f32>((mixed ^ (mixed >>> 15)) * 0x297a2d39) / 2147483648;
}

/**
 * One round of inverse iteration for mode `mode` on a body at rest, with the earlier modes taken out of the inverse W.
 * A mode is u = W f / √(f · W f), so the sum of u uᵀ never exceeds W, however rough the iteration has left it.
 * The last round stores the mode, and returns how much softer it is than the nodes' own compliances say.
 */
export function refineMode(body: Body, mode: i32, round: i32, last: bool): f32 {
  const model = body.model;
  const mover = body.mover;
  const count = model.nodeCount;
  const forces = body.residual;
  const moves = body.direction;
  mover.modes = model.modes;
  measureInertia(body);
  model.inertiaX = body.inertiaX;
  model.inertiaY = body.inertiaY;
  model.inertiaZ = body.inertiaZ;
  for (let node = 0; node < count; node++) {
    const seed = 3 * (mode * count + node);
    const shape = round > 0 ? at(moves, node) : vector(scatter(seed), scatter(seed + 1), scatter(seed + 2));
    put(forces, node, scale(shape, floatAt(model.masses, node) / model.totalMass));
  }
  balanceForces(body, forces, false);
  forgetResponse(mover);
  for (let node = 0; node < count; node++) exciteModes(mover, modesOf(mover, node), scale(at(forces, node), -1));
  copy(moves, forces, count);
  applyInverseHessian(body, moves);
  const whole = innerProduct(moves, forces, count);
  for (let node = 0; node < count; node++)
    put(moves, node, add(at(moves, node), modalResponse(mover, modesOf(mover, node))));
  const work = innerProduct(moves, forces, count);
  // Where next to nothing is left, the rest is rounding.
  const size = last ? sqrt<f32>(work) : sqrt<f32>(innerProduct(moves, moves, count) / <f32>count);
  const factor: f32 = work > 1e-4 * whole && size > 0 ? 1 / size : 0;
  let softness: f32 = 0;
  for (let node = 0; node < count; node++) {
    const move = factor > 0 ? scale(at(moves, node), factor) : zero();
    put(moves, node, move);
    if (!last || floatAt(model.compliance, node) === 0) continue;
    const slot = from(model.modes, MODE_VECTORS * node) + 4 * <usize>mode;
    store<f32>(slot, xOf(move));
    store<f32>(slot, yOf(move), 32);
    store<f32>(slot, zOf(move), 64);
    softness += dot(move, move) / floatAt(model.compliance, node);
  }
  return softness;
}
