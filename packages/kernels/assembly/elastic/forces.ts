// The force pass: energy and its gradient over all tets, four at a time.

import { Body } from "../body/records";
import {
  addIdentity,
  along,
  columnProduct,
  contract,
  entry,
  getColumn,
  MATRIX_BYTES,
  product,
  productWithTranspose,
  setColumn,
  setEntry,
  setSymmetric,
  trace,
} from "../math/matrices";
import {
  add,
  add3,
  addAt,
  addScaled,
  at,
  clear,
  copy,
  from,
  intAt,
  largestOfFour,
  least,
  most,
  mul,
  neg,
  put,
  recordAt,
  scale,
  sub,
  sumOfFour,
  upper,
  zero,
} from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import {
  Batch,
  Chunk,
  firstStressIn,
  gradientIn,
  leastVolumeIn,
  secondStressIn,
  spareIn,
  strainIn,
  Totals,
} from "./batch";
import { applyLaw } from "./laws";

/** @inline */
function cornerOf(nodes: usize, corners: usize, corner: i32, lane: i32): v128 {
  return at(nodes, intAt(corners, 4 * corner + lane));
}

/** @inline */
function gatherEdges(
  edges: usize,
  nodes: usize,
  corners: usize,
  corner: i32,
  p: v128,
  q: v128,
  r: v128,
  s: v128,
): void {
  const a = sub(cornerOf(nodes, corners, corner, 0), p);
  const b = sub(cornerOf(nodes, corners, corner, 1), q);
  const c = sub(cornerOf(nodes, corners, corner, 2), r);
  setColumn(edges, corner - 1, a, b, c, sub(cornerOf(nodes, corners, corner, 3), s));
}

/** @inline */
function setStrain(E: usize, H: usize, i: i32, j: i32): void {
  setSymmetric(E, i, j, scale(add3(entry(H, i, j), entry(H, j, i), columnProduct(H, i, H, j)), 0.5));
}

/** Finds H and E from the displacements. @inline */
function deform(batch: Batch, displacements: usize, scratch: usize): void {
  const corners = batch.corners;
  const edges = spareIn(scratch, 0);
  const H = gradientIn(scratch);
  const E = strainIn(scratch);
  const p = cornerOf(displacements, corners, 0, 0);
  const q = cornerOf(displacements, corners, 0, 1);
  const r = cornerOf(displacements, corners, 0, 2);
  const s = cornerOf(displacements, corners, 0, 3);
  gatherEdges(edges, displacements, corners, 1, p, q, r, s);
  gatherEdges(edges, displacements, corners, 2, p, q, r, s);
  gatherEdges(edges, displacements, corners, 3, p, q, r, s);
  product(H, edges, batch.shape);
  setStrain(E, H, 0, 0);
  setStrain(E, H, 1, 1);
  setStrain(E, H, 2, 2);
  setStrain(E, H, 0, 1);
  setStrain(E, H, 1, 2);
  setStrain(E, H, 2, 0);
}

/** Sets S to twice `mu` times the change of one strain, and returns the square of that change. @inline */
function dampEntry(scratch: usize, before: usize, slot: i32, i: i32, j: i32, mu: v128, first: bool): v128 {
  const strain = entry(strainIn(scratch), i, j);
  if (first) put(before, slot, strain);
  const change = sub(strain, at(before, slot));
  setSymmetric(secondStressIn(scratch), i, j, mul(add(mu, mu), change));
  return mul(change, change);
}

/**
 * Viscosity is Hooke's law on the change of Green strain since the step began, which no rigid motion alters.
 * The first pass of a step records that strain.
 * @inline
 */
function damp(batch: Batch, scratch: usize, before: usize, rate: f32, first: bool): v128 {
  const share = scale(batch.damping, rate);
  const mu = mul(share, batch.mu);
  const normal = add3(
    dampEntry(scratch, before, 0, 0, 0, mu, first),
    dampEntry(scratch, before, 1, 1, 1, mu, first),
    dampEntry(scratch, before, 2, 2, 2, mu, first),
  );
  const shear = add3(
    dampEntry(scratch, before, 3, 0, 1, mu, first),
    dampEntry(scratch, before, 4, 1, 2, mu, first),
    dampEntry(scratch, before, 5, 2, 0, mu, first),
  );
  const dilation = sub(trace(strainIn(scratch)), add3(at(before, 0), at(before, 1), at(before, 2)));
  const pressure = mul(mul(share, batch.lambda), dilation);
  addIdentity(secondStressIn(scratch), pressure);
  return addScaled(mul(mu, addScaled(normal, shear, 2)), mul(pressure, dilation), 0.5);
}

/** @inline */
function foldRow(P: usize, H: usize, S: usize, row: i32): void {
  const x = entry(H, row, 0);
  const y = entry(H, row, 1);
  const z = entry(H, row, 2);
  setEntry(P, row, 0, add3(entry(P, row, 0), entry(S, row, 0), along(x, y, z, S, 0, 3)));
  setEntry(P, row, 1, add3(entry(P, row, 1), entry(S, row, 1), along(x, y, z, S, 1, 3)));
  setEntry(P, row, 2, add3(entry(P, row, 2), entry(S, row, 2), along(x, y, z, S, 2, 3)));
}

/** Folds S into P: P += (I + H) S. @inline */
function totalStress(scratch: usize): void {
  foldRow(firstStressIn(scratch), gradientIn(scratch), secondStressIn(scratch), 0);
  foldRow(firstStressIn(scratch), gradientIn(scratch), secondStressIn(scratch), 1);
  foldRow(firstStressIn(scratch), gradientIn(scratch), secondStressIn(scratch), 2);
}

/** Corners 1 to 3 take the columns of P Dₘ⁻ᵀ, and corner 0 balances them. @inline */
function scatter(batch: Batch, gradient: usize, scratch: usize): void {
  const columns = spareIn(scratch, 0);
  const lanes = spareIn(scratch, 1);
  const corners = batch.corners;
  productWithTranspose(columns, firstStressIn(scratch), batch.shape);
  getColumn(lanes, columns, 0);
  getColumn(from(lanes, 4), columns, 1);
  getColumn(from(lanes, 8), columns, 2);
  for (let lane = 0; lane < 4; lane++) {
    const a = at(lanes, lane);
    const b = at(lanes, 4 + lane);
    const c = at(lanes, 8 + lane);
    addAt(gradient, intAt(corners, lane), neg(add3(a, b, c)));
    addAt(gradient, intAt(corners, 4 + lane), a);
    addAt(gradient, intAt(corners, 8 + lane), b);
    addAt(gradient, intAt(corners, 12 + lane), c);
  }
}

/** Adds a chunk's forces to the body's gradient, and sets its totals. */
export function chunkForces(body: Body, chunk: Chunk, scratch: usize): void {
  const batches = body.model.batches;
  const displacements = body.displacement;
  const gradient = body.gradient;
  const rate: f32 = 1 / body.dt;
  const first = body.recording !== 0;
  let elastic = zero();
  let viscous = zero();
  let distortion = zero();
  clear(leastVolumeIn(scratch), 1);
  for (let index = chunk.first; index < chunk.end; index++) {
    const batch = recordAt<Batch>(batches, index);
    deform(batch, displacements, scratch);
    const square = contract(gradientIn(scratch), gradientIn(scratch));
    distortion = upper(distortion, square);
    viscous = add(viscous, damp(batch, scratch, from(body.strainBefore, 6 * index), rate, first));
    elastic = add(elastic, applyLaw(batch, scratch, square, body.guard));
    totalStress(scratch);
    scatter(batch, gradient, scratch);
  }
  const totals = recordAt<Totals>(body.totals, chunk.index);
  totals.elastic = sumOfFour(elastic);
  totals.viscous = sumOfFour(viscous);
  totals.distortion = largestOfFour(distortion);
  totals.leastVolume = -largestOfFour(neg(at(leastVolumeIn(scratch), 0)));
}

/** Sets the body's internal gradient, its elastic and viscous energies and its distortion, at its displacements. */
export function forcePass(body: Body, first: bool): void {
  const model = body.model;
  const gradient = body.gradient;
  body.recording = first ? 1 : 0;
  clear(gradient, model.nodeCount);
  for (let colour = 0; colour < model.colourCount; colour++) {
    const start = intAt(model.colourStarts, colour);
    const count = intAt(model.colourStarts, colour + 1) - start;
    forEach(Task.Elastic, model.chunks + 4 * <usize>start, count, changetype<usize>(body), 2);
  }
  let elastic: f64 = 0;
  let viscous: f64 = 0;
  body.distortion = 0;
  body.leastVolume = 0;
  for (let index = intAt(model.colourStarts, model.colourCount); index-- > 0; ) {
    const totals = recordAt<Totals>(body.totals, index);
    elastic += <f64>totals.elastic;
    viscous += <f64>totals.viscous;
    body.distortion = most(body.distortion, totals.distortion);
    body.leastVolume = least(body.leastVolume, totals.leastVolume);
  }
  const stiffness = body.stiffness;
  if (stiffness !== 1)
    for (let node = 0; node < model.nodeCount; node++) put(gradient, node, scale(at(gradient, node), stiffness));
  body.elasticEnergy = <f64>stiffness * elastic;
  body.viscousEnergy = <f64>stiffness * viscous;
}

/** Writes H and then the elastic Piola stress times volume for one batch, and returns the batch's energy. */
export function measureBatch(body: Body, index: i32, out: usize): f32 {
  const batch = recordAt<Batch>(body.model.batches, index);
  const scratch = body.scratch;
  deform(batch, body.displacement, scratch);
  clear(secondStressIn(scratch), 9);
  const energy = sumOfFour(applyLaw(batch, scratch, contract(gradientIn(scratch), gradientIn(scratch)), body.guard));
  totalStress(scratch);
  copy(out, gradientIn(scratch), 9);
  copy(out + MATRIX_BYTES, firstStressIn(scratch), 9);
  return energy;
}
