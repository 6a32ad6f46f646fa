import { beginStep } from "../body/begin";
import { iterate } from "../body/iterate";
import { Body } from "../body/records";
import { rotateNodes } from "../body/rotations";
import { detect } from "../collide/detect";
import { rememberContacts } from "../collide/memory";
import { Search } from "../collide/search";
import { Surface } from "../collide/surface";
import { refit } from "../collide/tree";
import { Chunk } from "../elastic/batch";
import { chunkForces } from "../elastic/forces";
import { Cycle, cycleAggregate } from "../linear/two-level";
import { intAt } from "../math/vector";
import { invertBlock } from "../resolve/coarse";
import { Pair } from "../resolve/contact";
import { Island } from "../resolve/island";
import { Mover } from "../resolve/mover";
import { followStep, slopeAlongStep, sumForces, sumStiffness } from "../resolve/pair-terms";
import { prepareContacts } from "../resolve/prepare";
import { solveIsland } from "../resolve/rounds";
import { modelResponse } from "../resolve/spread";
import { scratchOf } from "./pool";

/** What threads can share out. Each works on one item, in a context that all the items have in common. @shared */
export enum Task {
  /** A body. */
  Begin = 0,
  /** A surface and a pair, with a list of each thread's search. */
  Refit = 1,
  Detect = 2,
  /** An island. */
  Solve = 3,
  /** A body, with its island. */
  Iterate = 4,
  /** A pair, with its island. */
  Prepare = 5,
  FollowWhole = 6,
  FollowPart = 7,
  Slope = 8,
  Forces = 9,
  Stiffness = 10,
  /** A chunk of tets, with their body. */
  Elastic = 11,
  /** A mover. */
  Invert = 12,
  Model = 13,
  /** The index of a run of nodes, with their body. */
  Rotate = 14,
  /** The index of an aggregate, with a cycle. */
  SweepForward = 15,
  Restrict = 16,
  Prolong = 17,
  SweepBack = 18,
}

function runOnPair(task: Task, pair: Pair, island: Island): void {
  if (task === Task.Prepare) prepareContacts(pair, island.fall, island.softening);
  if (task === Task.FollowWhole || task === Task.FollowPart) followStep(pair);
  if (task === Task.FollowPart || task === Task.Slope) pair.derivatives = slopeAlongStep(pair, island.share);
  else if (task !== Task.Stiffness) sumForces(pair, island.share, island.following);
  if (task === Task.Prepare || task === Task.Stiffness) sumStiffness(pair);
}

export function runTask(task: Task, item: usize, context: usize, thread: i32): void {
  if (task === Task.Begin) {
    beginStep(changetype<Body>(item));
  } else if (task === Task.Refit) {
    refit(changetype<Surface>(item), changetype<Search>(intAt(context, thread)).near);
  } else if (task === Task.Detect) {
    rememberContacts(changetype<Pair>(item));
    detect(changetype<Search>(intAt(context, thread)), changetype<Pair>(item));
  } else if (task === Task.Solve) {
    solveIsland(changetype<Island>(item));
  } else if (task === Task.Iterate) {
    const body = changetype<Body>(item);
    const island = changetype<Island>(context);
    body.changed = iterate(body, island.leniency, island.last !== 0) ? 1 : 0;
  } else if (task === Task.Elastic) {
    const body = changetype<Body>(context);
    chunkForces(body, changetype<Chunk>(item), thread ? scratchOf(thread) : body.scratch);
  } else if (task === Task.Invert) {
    invertBlock(changetype<Mover>(item));
  } else if (task === Task.Model) {
    modelResponse(changetype<Mover>(item));
  } else if (task === Task.Rotate) {
    rotateNodes(changetype<Body>(context), <i32>item);
  } else if (task >= Task.SweepForward) {
    cycleAggregate(task, <u32>item, changetype<Cycle>(context));
  } else {
    runOnPair(task, changetype<Pair>(item), changetype<Island>(context));
  }
}
