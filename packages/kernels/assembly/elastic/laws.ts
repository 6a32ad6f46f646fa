// The laws, in terms of H = ∇u and j = J - 1, so that no terms near 1 cancel and steel keeps its digits in float32.
// Each adds its stress to the scratch matrices and returns its energy.
import {
  addIdentity,
  blend,
  cofactor,
  columnProduct,
  contract,
  entry,
  product,
  rowProduct,
  setEntry,
  setSymmetric,
  trace,
} from "../math/matrices";
import {
  add,
  add3,
  addScaled,
  at,
  clear,
  largestOfFour,
  lower,
  mul,
  neg,
  put,
  scale,
  splat,
  sub,
  upper,
  zero,
} from "../math/vector";
import { Batch, firstStressIn, gradientIn, Law, leastVolumeIn, secondStressIn, spareIn, strainIn } from "./batch";

/** Below this share of its volume a tet meets a further pressure, without which soft laws have a collapsed state. */
const GUARD_VOLUME: f32 = 0.5;
const GUARD_STIFFNESS: f32 = 8;
/** Logarithms and powers of J hold their value below this j, so that an inverted tet has a finite energy. */
const LEAST_CHANGE: f32 = -0.9;

/** ln(1 + j): three square roots bring the argument near 1, where the series of artanh is short. */
function logOnePlus(j: v128): v128 {
  let root = j;
  for (let n = 0; n < 3; n++) root = f32x4.div(root, add(splat(1), f32x4.sqrt(add(splat(1), root))));
  const z = f32x4.div(root, add(splat(2), root));
  const square = mul(z, z);
  return mul(scale(z, 16), add(splat(1), mul(square, addScaled(splat(1 / <f32>3), square, 0.2))));
}

/** exp(x) - 1, from the series at x / 16 and four doublings. */
function expMinusOne(x: v128): v128 {
  const y = scale(x, 1 / <f32>16);
  let result = mul(y, add(splat(1), mul(y, add(splat(0.5), mul(y, addScaled(splat(1 / <f32>6), y, 1 / <f32>24))))));
  for (let n = 0; n < 4; n++) result = mul(result, add(splat(2), result));
  return result;
}

/** Hooke's law: adds 2μ ε + λ tr ε I to `stress`. @inline */
export function hooke(stress: usize, strain: usize, mu: v128, lambda: v128): v128 {
  const dilation = trace(strain);
  blend(stress, splat(1), stress, add(mu, mu), strain);
  addIdentity(stress, mul(lambda, dilation));
  return add(mul(mu, contract(strain, strain)), mul(scale(lambda, 0.5), mul(dilation, dilation)));
}

/** @inline */
function setStressEntry(P: usize, H: usize, cofactorH: usize, i: i32, j: i32, shear: v128, pressure: v128): void {
  const rest = sub(entry(cofactorH, i, j), entry(H, j, i));
  setEntry(P, i, j, add(mul(shear, sub(entry(H, i, j), rest)), mul(pressure, rest)));
}

/** @inline */
function setStressRow(P: usize, H: usize, cofactorH: usize, i: i32, shear: v128, pressure: v128): void {
  setStressEntry(P, H, cofactorH, i, 0, shear, pressure);
  setStressEntry(P, H, cofactorH, i, 1, shear, pressure);
  setStressEntry(P, H, cofactorH, i, 2, shear, pressure);
}

/** P = shear (F - cof F) + pressure cof F, where cof F = (1 + tr H) I - Hᵀ + cof H. @inline */
function setFirstStress(P: usize, H: usize, cofactorH: usize, shear: v128, pressure: v128): void {
  setStressRow(P, H, cofactorH, 0, shear, pressure);
  setStressRow(P, H, cofactorH, 1, shear, pressure);
  setStressRow(P, H, cofactorH, 2, shear, pressure);
  addIdentity(P, add(pressure, mul(sub(pressure, shear), trace(H))));
}

/**
 * Writes the rotation of F to R, for inverted tets too. Adding the cofactor to a matrix keeps its singular vectors
 * and evens out its singular values, quadratically.
 */
function polarRotation(R: usize, H: usize, spare: usize): void {
  blend(R, splat(1), H, zero(), H);
  addIdentity(R, splat(1));
  for (let n = 0; n < 12; n++) {
    const square = f32x4.div(splat(3), add(contract(R, R), splat(1e-12)));
    const size = f32x4.sqrt(square);
    cofactor(spare, R);
    const determinant = mul(mul(square, size), rowProduct(R, spare, 0));
    blend(R, scale(size, 0.5), R, scale(square, 0.5), spare);
    if (largestOfFour(sub(splat(1), determinant)) < 1e-5) break;
  }
}

/**
 * A stress σ that does not share the axes of ε also works through the turn of R. This adds that term to it: the
 * skew matrix of w, where ((2 + tr ε) I - ε) w is the axial vector of ε σ - σ ε. It overwrites ε and `spare`.
 */
function addTurningStress(stress: usize, strain: usize, spare: usize): void {
  const x = sub(columnProduct(strain, 2, stress, 1), columnProduct(strain, 1, stress, 2));
  const y = sub(columnProduct(strain, 0, stress, 2), columnProduct(strain, 2, stress, 0));
  const z = sub(columnProduct(strain, 1, stress, 0), columnProduct(strain, 0, stress, 1));
  blend(spare, splat(-1), strain, zero(), strain);
  addIdentity(spare, add(splat(2), trace(strain)));
  cofactor(strain, spare);
  const determinant = upper(rowProduct(spare, strain, 0), splat(0.01));
  for (let i = 0; i < 3; i++) {
    const w = f32x4.div(
      add3(mul(entry(strain, i, 0), x), mul(entry(strain, i, 1), y), mul(entry(strain, i, 2), z)),
      determinant,
    );
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    setEntry(stress, k, j, add(entry(stress, k, j), w));
    setEntry(stress, j, k, sub(entry(stress, j, k), w));
  }
}

/** Hooke's law on ε = RᵀF - I. One pass of ε = E - ε² / 2 restores the digits that the subtraction loses. */
function corotational(batch: Batch, scratch: usize): v128 {
  const H = gradientIn(scratch);
  const R = spareIn(scratch, 0);
  const first = spareIn(scratch, 1);
  const second = spareIn(scratch, 2);
  polarRotation(R, H, first);
  for (let i = 0; i < 3; i++) {
    for (let j = i; j < 3; j++) {
      const twice = add(add(columnProduct(R, i, H, j), columnProduct(R, j, H, i)), add(entry(R, i, j), entry(R, j, i)));
      setSymmetric(first, i, j, scale(twice, 0.5));
    }
  }
  addIdentity(first, splat(-1));
  product(second, first, first);
  blend(first, splat(1), strainIn(scratch), splat(-0.5), second);
  clear(second, 9);
  const energy =
    batch.law === Law.Orthotropic ? orthotropic(batch, second, first) : hooke(second, first, batch.mu, batch.lambda);
  if (batch.law === Law.Orthotropic) addTurningStress(second, first, strainIn(scratch));
  product(first, R, second);
  blend(firstStressIn(scratch), splat(1), firstStressIn(scratch), splat(1), first);
  return energy;
}

function linear(batch: Batch, scratch: usize): v128 {
  const H = gradientIn(scratch);
  const strain = spareIn(scratch, 0);
  for (let i = 0; i < 3; i++) {
    for (let j = i; j < 3; j++) setSymmetric(strain, i, j, scale(add(entry(H, i, j), entry(H, j, i)), 0.5));
  }
  clear(firstStressIn(scratch), 9);
  return hooke(firstStressIn(scratch), strain, batch.mu, batch.lambda);
}

/** Sets `stress` to C : ε. */
function orthotropic(batch: Batch, stress: usize, strain: usize): v128 {
  for (let row = 0; row < 6; row++) {
    let sum = zero();
    for (let i = 0; i < 3; i++) {
      sum = add(sum, mul(at(batch.stiffness, 6 * row + i), entry(strain, i, i)));
      sum = addScaled(sum, mul(at(batch.stiffness, 6 * row + 3 + i), entry(strain, i, (i + 1) % 3)), 2);
    }
    setSymmetric(stress, row % 3, row < 3 ? row : (row + 1) % 3, sum);
  }
  return scale(contract(stress, strain), 0.5);
}

/**
 * Ψ = c₁ (w I₁ - 3) + c₂ (w² I₂ - 3) + κ j² / 2 with w = J^(-2/3), I₁ = 3 + 2 tr E and I₂ = 3 + 4 (tr E + tr cof E).
 */
function mooneyRivlin(batch: Batch, scratch: usize, j: v128, guard: v128): v128 {
  const E = strainIn(scratch);
  const S = secondStressIn(scratch);
  const c2 = scale(mul(batch.mu, batch.secondShare), 0.5);
  const c1 = sub(scale(batch.mu, 0.5), c2);
  const bulk = addScaled(batch.lambda, batch.mu, 2 / <f32>3);
  const held = upper(j, splat(LEAST_CHANGE));
  const m = expMinusOne(scale(logOnePlus(held), -2 / <f32>3));
  const w = add(splat(1), m);
  const w1 = mul(c1, w);
  const w2 = mul(c2, mul(w, w));
  const e = trace(E);
  const first = scale(e, 2);
  const second = add(scale(e, 4), scale(sub(mul(e, e), contract(E, E)), 2));
  blend(S, splat(1), S, scale(w2, -4), E);
  addIdentity(S, scale(add(w1, mul(w2, add(splat(2), first))), 2));
  const pull = add(mul(w1, add(splat(3), first)), scale(mul(w2, add(splat(3), second)), 2));
  const isochoric = v128.and(f32x4.div(scale(pull, -2 / <f32>3), add(splat(1), held)), f32x4.eq(j, held));
  setFirstStress(
    firstStressIn(scratch),
    gradientIn(scratch),
    spareIn(scratch, 0),
    zero(),
    add3(isochoric, mul(bulk, j), guard),
  );
  const shrink = scale(mul(m, add(c1, mul(c2, add(splat(2), m)))), 3);
  return add3(shrink, add(mul(w1, first), mul(w2, second)), scale(mul(bulk, mul(j, j)), 0.5));
}

/** Sets P, adds to S, and returns the energies of four tets whose H and E are in the scratch memory. `square` is H : H. @inline */
export function applyLaw(batch: Batch, scratch: usize, square: v128, guard: f32): v128 {
  const law = batch.law;
  if (law === Law.Linear) return linear(batch, scratch);
  const H = gradientIn(scratch);
  const P = firstStressIn(scratch);
  const cofactorH = spareIn(scratch, 0);
  const mu = batch.mu;
  cofactor(cofactorH, H);
  const higherOrder = add(trace(cofactorH), rowProduct(H, cofactorH, 0));
  const j = add(trace(H), higherOrder);
  put(leastVolumeIn(scratch), 0, lower(at(leastVolumeIn(scratch), 0), j));

  const crushed = upper(sub(splat(GUARD_VOLUME - 1), j), zero());
  const growing = lower(crushed, splat(GUARD_VOLUME));
  const guardSquare = mul(scale(mu, guard * GUARD_STIFFNESS), mul(growing, growing));
  let energy = mul(guardSquare, addScaled(growing, sub(crushed, growing), 3));
  let pressure = scale(guardSquare, -3);
  if (law === Law.MooneyRivlin) return add(energy, mooneyRivlin(batch, scratch, j, pressure));

  // Both neo-Hookean laws are μ (|F|² - 3) / 2 - μ j and a function of j.
  let shear = zero();
  if (law === Law.StableNeoHookean) {
    const volumetric = mul(add(batch.lambda, mu), j);
    shear = mu;
    pressure = add(pressure, volumetric);
    energy = addScaled(energy, mul(volumetric, j), 0.5);
  } else if (law === Law.NeoHookean) {
    const held = upper(j, splat(LEAST_CHANGE));
    const log = logOnePlus(held);
    const slope = f32x4.div(add(mul(mu, held), mul(batch.lambda, log)), add(splat(1), held));
    shear = mu;
    pressure = add(pressure, slope);
    energy = add3(
      energy,
      mul(mu, sub(held, log)),
      addScaled(mul(slope, sub(j, held)), mul(batch.lambda, mul(log, log)), 0.5),
    );
  }
  setFirstStress(P, H, cofactorH, shear, pressure);
  energy = add(energy, mul(shear, addScaled(neg(higherOrder), square, 0.5)));

  if (law === Law.StableNeoHookean || law === Law.NeoHookean) return energy;
  return add(energy, law === Law.StVK ? stVenantKirchhoff(batch, scratch) : corotational(batch, scratch));
}

function stVenantKirchhoff(batch: Batch, scratch: usize): v128 {
  return hooke(secondStressIn(scratch), strainIn(scratch), batch.mu, batch.lambda);
}
