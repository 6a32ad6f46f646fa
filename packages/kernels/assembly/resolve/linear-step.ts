// The Newton step of an island: (I + Σ Jᵀ K J) step = imbalance, by conjugate gradients with a block for each mover.

import { add, addAt, at, clear, combineFour, copy, from, put, splat, zero } from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import { Coarse, coarse, coarseProduct, moverAt, setCoarse } from "./coarse";
import { Pair, pairAt } from "./contact";
import { Island } from "./island";
import { Mover } from "./mover";
import { gather, scatter, stiffnessTerm } from "./pair-terms";

/** Conjugate gradients stop at this share of the first squared residual. */
const LINEAR_TOLERANCE: f32 = 1e-4;

/** Vector `w` of a symmetric matrix, with `stride` vectors to a row, times `width` vectors of values. @inline */
function productAt(matrix: usize, stride: i32, w: i32, values: usize, width: i32): v128 {
  let sum = zero();
  for (let v = 0; v < width; v++) {
    const rows = from(matrix, 4 * v * stride + w);
    sum = add(
      sum,
      combineFour(at(rows, 0), at(rows, stride), at(rows, 2 * stride), at(rows, 3 * stride), at(values, v)),
    );
  }
  return sum;
}

/** Adds the square of the pair's stiffness that begins at its vector `first` to a mover's block. @inline */
function addToBlock(mover: Mover, pair: Pair, first: i32, width: i32): void {
  const block = coarse(mover, Coarse.Block);
  for (let row = 0; row < 4 * width; row++) {
    const source = from(stiffnessTerm(pair), (4 * first + row) * pair.width + first);
    for (let v = 0; v < width; v++) addAt(block, 4 * row + v, at(source, v));
  }
}

function invertBlocks(island: Island): void {
  for (let m = 0; m < island.moverCount; m++) {
    const mover = moverAt(island.movers, m);
    const block = coarse(mover, Coarse.Block);
    for (let row = 0; row < 4 * mover.width; row++) {
      clear(from(block, 4 * row), mover.width);
      put(block, 4 * row + (row >> 2), v128.and(splat(1), i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(row & 3))));
    }
  }
  for (let p = 0; p < island.pairCount; p++) {
    const pair = pairAt(island.pairs, p);
    if (!pair.stiff) continue;
    addToBlock(pair.first, pair, 0, pair.firstWidth);
    addToBlock(pair.second, pair, pair.firstWidth, pair.width - pair.firstWidth);
  }
  forEach(Task.Invert, island.movers, island.moverCount, 0, 8);
}

/** Applies the inverted block to the residual, and returns their product. @inline */
function smooth(mover: Mover): f32 {
  const residual = coarse(mover, Coarse.Residual);
  for (let w = 0; w < mover.width; w++) {
    put(coarse(mover, Coarse.Smoothed), w, productAt(coarse(mover, Coarse.Block), 4, w, residual, mover.width));
  }
  return coarseProduct(mover, Coarse.Residual, Coarse.Smoothed);
}

/** Sets each mover's product from the headings, and returns heading · product. */
function multiply(island: Island): f32 {
  for (let m = 0; m < island.moverCount; m++) {
    const mover = moverAt(island.movers, m);
    copy(coarse(mover, Coarse.Product), coarse(mover, Coarse.Heading), mover.width);
  }
  for (let p = 0; p < island.pairCount; p++) {
    const pair = pairAt(island.pairs, p);
    if (!pair.stiff) continue;
    const heading = gather(pair, Coarse.Heading);
    const width = pair.width;
    for (let w = 0; w < width; w++)
      scatter(pair, Coarse.Product, w, productAt(stiffnessTerm(pair), width, w, heading, width));
  }
  let curvature: f32 = 0;
  for (let m = 0; m < island.moverCount; m++)
    curvature += coarseProduct(moverAt(island.movers, m), Coarse.Heading, Coarse.Product);
  return curvature;
}

/** `changed` says that a pair's stiffness has been summed since the last call. */
export function findStep(island: Island, changed: bool): void {
  if (changed) invertBlocks(island);
  let error: f32 = 0;
  for (let m = 0; m < island.moverCount; m++) {
    const mover = moverAt(island.movers, m);
    clear(coarse(mover, Coarse.Step), mover.width);
    copy(coarse(mover, Coarse.Residual), coarse(mover, Coarse.Imbalance), mover.width);
    error += smooth(mover);
    copy(coarse(mover, Coarse.Heading), coarse(mover, Coarse.Smoothed), mover.width);
  }
  const goal = LINEAR_TOLERANCE * error;
  for (let iteration = 0; iteration < 100 && error > goal; iteration++) {
    const curvature = multiply(island);
    if (!(curvature > 0)) return;
    const length = error / curvature;
    const errorBefore = error;
    error = 0;
    for (let m = 0; m < island.moverCount; m++) {
      const mover = moverAt(island.movers, m);
      setCoarse(mover, Coarse.Step, Coarse.Step, Coarse.Heading, length);
      setCoarse(mover, Coarse.Residual, Coarse.Residual, Coarse.Product, -length);
      error += smooth(mover);
    }
    for (let m = 0; m < island.moverCount; m++) {
      setCoarse(moverAt(island.movers, m), Coarse.Heading, Coarse.Smoothed, Coarse.Heading, error / errorBefore);
    }
  }
}
