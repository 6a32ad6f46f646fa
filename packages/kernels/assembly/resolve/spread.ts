// From the contacts' forces to those on the movers, and to the movers' modelled responses.

import { add, addAt, at, clear, cross, dot, mul, put, scale, sub, zero } from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import { moverAt, scaleCoordinates } from "./coarse";
import { Contact, contactAt, isCounted, Kind, Pair, pairAt, slotAt } from "./contact";
import { Island } from "./island";
import { exciteModes, forgetResponse, Mover, modesOf, nodeCompliance, toModeAxes, turnUnder } from "./mover";

function clearForces(mover: Mover): void {
  clear(mover.force, mover.nodeCount);
  clear(mover.shares, (mover.nodeCount + 1) >> 1);
  mover.netForce = zero();
  mover.netTorque = zero();
  mover.mirroredForce = zero();
  mover.mirroredTorque = zero();
  mover.loaded = 0;
  mover.tied = 0;
  mover.trading = 0;
}

/** @inline */
function loadNodes(contact: Contact, mover: Mover, first: i32, end: i32, counted: bool): void {
  for (let n = first; n < end; n++) {
    const slot = slotAt(contact, n);
    const shares = mover.shares + 8 * <usize>slot.node;
    store<f32>(shares, load<f32>(shares, 4) + abs<f32>(slot.weight), 4);
    if (!counted) continue;
    addAt(mover.force, slot.node, scale(contact.force, slot.weight));
    store<f32>(shares, load<f32>(shares) + abs<f32>(slot.weight));
  }
}

/** @inline */
function loadRigid(pair: Pair, mover: Mover, force: v128, arm: v128): void {
  if (mover.nodeCount || !mover.width) return;
  if (pair.mirrored) {
    mover.mirroredForce = add(mover.mirroredForce, force);
    mover.mirroredTorque = add(mover.mirroredTorque, cross(arm, force));
  } else {
    mover.netForce = add(mover.netForce, force);
    mover.netTorque = add(mover.netTorque, cross(arm, force));
  }
}

function spreadPair(pair: Pair): void {
  const first = pair.first;
  const second = pair.second;
  let loaded = 0;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    const force = contact.force;
    const counted = isCounted(contact);
    loaded += <i32>(dot(force, force) > 0);
    loadNodes(contact, first, 0, contact.split, counted);
    loadNodes(contact, second, contact.split, contact.slotCount, counted);
    if (!counted) continue;
    loadRigid(pair, first, force, contact.firstArm);
    loadRigid(pair, second, scale(force, -1), contact.secondArm);
  }
  pair.touching = loaded ? 1 : 0;
  if (pair.mirrored) return;
  const ties = contactAt(pair, 0).kind === Kind.Tie ? pair.count : 0;
  first.loaded += loaded;
  first.tied += ties;
  if (!second.width || !loaded) return;
  second.loaded += loaded;
  second.tied += ties;
  first.trading = 1;
  second.trading = 1;
}

export function modelResponse(mover: Mover): void {
  let force = add(mover.netForce, mover.mirroredForce);
  let torque = add(mover.netTorque, mover.mirroredTorque);
  forgetResponse(mover);
  for (let node = 0; node < mover.nodeCount; node++) {
    const pending = sub(at(mover.force, node), at(mover.applied, node));
    put(mover.reach, node, at(mover.move, node));
    if (!v128.any_true(pending)) continue;
    addAt(mover.reach, node, scale(pending, nodeCompliance(mover, node)));
    force = add(force, pending);
    torque = add(torque, cross(at(mover.arms, node), pending));
    if (mover.modes) exciteModes(mover, modesOf(mover, node), toModeAxes(mover, node, pending));
  }
  mover.shift = mul(mover.mobility, force);
  mover.turn = turnUnder(mover, torque);
}

export function spreadForces(island: Island): void {
  for (let m = 0; m < island.moverCount; m++) {
    clearForces(moverAt(island.movers, m));
    scaleCoordinates(moverAt(island.movers, m));
  }
  let grounded = 0;
  for (let p = 0; p < island.pairCount; p++) {
    const pair = pairAt(island.pairs, p);
    spreadPair(pair);
    if (!v128.any_true(pair.first.mobility) || !v128.any_true(pair.second.mobility)) grounded |= pair.touching;
  }
  for (let m = 0; m < island.moverCount; m++) moverAt(island.movers, m).grounded = grounded;
  forEach(Task.Model, island.movers, island.moverCount, 0, 8);
}
