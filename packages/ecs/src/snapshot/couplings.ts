// What joins bodies: attachments, the pairs that are near or in contact, and sleep.
import {
  type ContactSolver,
  fitsCoupling,
  loadCoupling,
  loadFields,
  type MaterialPoint,
  type Part,
  type SoftCollider,
  saveCoupling,
  saveFields,
  type Tie,
} from "@pliant/contact";
import type { Body } from "../body/body.ts";
import { checkNumber } from "../checks.ts";
import type { Entity } from "../components.ts";
import { addLink, inSolverOrder } from "../controls/attach.ts";
import { bodyOf, engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { checkNumbers, checkPose, POINT, type SavedWorld } from "./format.ts";
import { checkSaved, demand } from "./pattern.ts";

/** Room for contacts and ties, where a pair's own memory counts as 8. */
const MOST_CONTACTS = 500_000;

type Couplings = Pick<SavedWorld, "attachments" | "pairs" | "touches">;

const inUserOrder = ({ solid }: Body, { nodes, weights }: MaterialPoint): MaterialPoint => ({
  nodes: nodes.map((node) => solid.shape.userNodes[node]),
  weights,
});

function mapTies(world: SoftWorld, body: Entity, target: Entity, ties: readonly Tie[], map: typeof inUserOrder): Tie[] {
  return ties.map(({ point, anchor }) => ({
    point: map(bodyOf(world, body), point),
    anchor: "nodes" in anchor ? map(bodyOf(world, target), anchor) : anchor,
  }));
}

function partsByEntity({ bodies, colliders }: ContactSolver): Map<Entity, readonly Part[]> {
  return new Map<Entity, readonly Part[]>([
    ...colliders.map(({ id, parts }) => [id, parts] as const),
    ...bodies.map(({ id, part }) => [id, [part]] as const),
  ]);
}

export function saveCouplings(world: SoftWorld): Couplings {
  const { links, solver, bodies } = engineOf(world);
  const parts = partsByEntity(solver);
  return {
    attachments: links.map(({ entity, body, target, attachment, frame }) => ({
      entity,
      body,
      target,
      ties: mapTies(world, body, target, attachment.ties, inUserOrder),
      strength: attachment.strength,
      pose: frame?.pose,
      warm: saveCoupling(attachment),
    })),
    pairs: solver.bodies.flatMap(({ id, pairs }) =>
      pairs.map((pair) => ({
        body: id,
        other: pair.other.owner.id,
        part: parts.get(pair.other.owner.id)?.indexOf(pair.other) ?? 0,
        touching: pair.touching,
        warm: { ...saveCoupling(pair), fields: saveFields(pair) },
      })),
    ),
    touches: solver.touches.items.slice(0, solver.touches.length).map(({ body, other, touching }) => ({
      body: body.id,
      other: other.id,
      sensor: other.sensor,
      touching,
      soft: bodies[other.id]?.collider === other,
    })),
  };
}

function checkPoint({ solid }: Body, { nodes, weights }: MaterialPoint, place: string): void {
  checkNumbers(weights, nodes.length, `The weights of ${place}`);
  demand(
    nodes.length > 0 && nodes.length <= 4 && nodes.every((node) => solid.solverNodes[node] >= 0),
    `${place} holds a node that its body lacks.`,
  );
}

/** @param bodyAt Gives the soft body that an entity will be. */
export function checkCouplings(saved: SavedWorld, bodyAt: (entity: Entity) => Body | undefined): void {
  const framed = new Set(saved.frames.map(({ entity }) => entity));
  const nodesOf = (entity: Entity): number => bodyAt(entity)?.solid.mover.nodeCount ?? 0;
  let room = 0;
  const take = (count: number): void => {
    room += 8 + count;
    demand(room <= MOST_CONTACTS, `it has room for over ${MOST_CONTACTS} contacts and ties, which is the limit.`);
  };
  for (const { entity, body, target, ties, strength, pose, warm } of saved.attachments) {
    const place = `attachment ${entity}`;
    const [first, second] = [bodyAt(body), bodyAt(target)];
    demand(first && first !== second && (second || framed.has(target)) && ties.length, `${place} lacks an end.`);
    checkNumber(strength.stiffness, `The stiffness of ${place}`, "positive");
    checkNumber(strength.damping, `The damping of ${place}`);
    checkNumber(strength.maxForce, `The maxForce of ${place}`, "positive");
    if (pose) checkPose(pose, target);
    for (const { point, anchor } of ties) {
      const name = `An anchor of ${place}`;
      checkPoint(first, point, place);
      if (second) checkPoint(second, checkSaved(anchor, POINT, name), place);
      else checkNumbers(checkSaved(anchor, [Number], name), 3, name);
    }
    demand(!warm || fitsCoupling(warm, nodesOf(body), nodesOf(target), ties.length), `${place} has damaged forces.`);
    take(warm ? warm.capacity : ties.length);
  }
  for (const { body, other, warm } of saved.pairs) {
    demand(
      bodyAt(body) && (!warm || (warm.fields && fitsCoupling(warm, nodesOf(body), nodesOf(other)))),
      `the contacts of entity ${body} with entity ${other} are damaged.`,
    );
    take(warm ? warm.capacity : 0);
  }
}

export function loadCouplings(world: SoftWorld, { attachments, pairs, touches }: Couplings): void {
  const { solver, bodies, rigidParties } = engineOf(world);
  for (const { entity, body, target, ties, strength, pose, warm } of attachments) {
    const party = rigidParties.get(target);
    const disturbed = !!party?.disturbed;
    const link = addLink(world, entity, body, target, mapTies(world, body, target, ties, inSolverOrder), strength);
    // A new attachment wakes its target, and this one is not new.
    if (party) party.disturbed = disturbed;
    if (pose) link.frame?.pose.set(pose);
    if (warm) loadCoupling(link.attachment, warm);
  }
  const parts = partsByEntity(solver);
  for (const { body, other, part, touching, warm } of pairs) {
    // Another release may cut a rigid shape into other parts.
    const second = parts.get(other)?.[part] ?? parts.get(other)?.[0];
    if (!second) continue;
    const pair = solver.pairOf(bodyOf(world, body).collider, second);
    pair.touching ||= touching;
    pair.record.suspect = 1;
    if (!warm) continue;
    loadCoupling(pair, warm);
    loadFields(pair, warm.fields);
  }
  solver.touches.length = 0;
  for (const { body, other, sensor, touching, soft } of touches)
    solver.touches.push({
      body: { id: body },
      other: (soft && bodies[other]?.collider) || { id: other, sensor },
      touching,
    });
}

export function loadSleep(world: SoftWorld, { bodies }: SavedWorld): void {
  const islands = new Map<Entity, SoftCollider[]>();
  for (const { entity, sleepsWith } of bodies) {
    if (sleepsWith === undefined) continue;
    const { collider } = bodyOf(world, entity);
    collider.sleepers = islands.get(sleepsWith) ?? [];
    collider.sleepers.push(collider);
    islands.set(sleepsWith, collider.sleepers);
  }
}
