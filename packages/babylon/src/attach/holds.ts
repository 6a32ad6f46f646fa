import { type Entity, getPinned, type SoftWorld } from "@pliant/ecs";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";

/** Nodes that are fixed to something in the scene. */
export interface Hold {
  readonly nodes: readonly number[];
  /** Whether the whole body travels with these nodes, so that their shift does not fade. */
  readonly carriesAll?: boolean;
  /** Writes where each of its nodes belongs at this moment into `goals`, which is laid out like `Position`. */
  writeGoals(goals: Float64Array): void;
}

/** The shift of held nodes fades out over this share of the body's size. */
const REACH = 0.35;

/**
 * The drawn state is up to a step older than the scene, so a held part would trail its target. This shifts the drawn
 * nodes: held ones on to their targets, and the others along with the nearest of those, by less with distance.
 */
export class Holds {
  readonly #world: SoftWorld;
  readonly #body: Entity;
  readonly #holds = new Set<Hold>();
  /** For each node, the nearest held one and the share of its shift to take. Made when first needed. */
  #spread: { readonly leaders: Uint32Array; readonly shares: Float64Array; readonly shifts: Float64Array } | undefined;

  constructor(world: SoftWorld, body: Entity) {
    this.#world = world;
    this.#body = body;
  }

  add(hold: Hold): void {
    this.#holds.add(hold);
    this.#spread = undefined;
  }

  delete(hold: Hold): void {
    this.#holds.delete(hold);
    this.#spread = undefined;
  }

  catchUp(nodes: Float64Array): void {
    if (this.#holds.size === 0) return;
    this.#spread ??= { ...this.#findLeaders(), shifts: new Float64Array(nodes.length) };
    const { leaders, shares, shifts } = this.#spread;
    shifts.set(nodes);
    for (const hold of this.#holds) hold.writeGoals(shifts);
    for (let i = 0; i < nodes.length; i++) shifts[i] -= nodes[i];
    for (let node = 0; node < leaders.length; node++) {
      for (let axis = 0; axis < 3; axis++) nodes[3 * node + axis] += shares[node] * shifts[3 * leaders[node] + axis];
    }
  }

  #findLeaders(): { leaders: Uint32Array; shares: Float64Array } {
    const { positions, nodeCount } = this.#world.components.SoftBody[this.#body].mesh;
    // A pinned node leads too, with no shift.
    const held = [...[...this.#holds].flatMap(({ nodes }) => nodes), ...getPinned(this.#world, this.#body)];
    const isCarried = [...this.#holds].some(({ carriesAll }) => carriesAll);
    const reach = isCarried ? Infinity : REACH * diagonalOf(boundsOf(positions));
    const leaders = new Uint32Array(nodeCount);
    const shares = new Float64Array(nodeCount).map((_, node) => {
      const { index, distance } = nearestPoint(positions, 3 * node, positions, held);
      leaders[node] = index;
      const near = Math.max(0, 1 - distance / reach);
      return near * near * (3 - 2 * near);
    });
    return { leaders, shares };
  }
}

/** Which of the `candidates` among `points` is nearest to the point at `from[at]`. */
export function nearestPoint(
  from: ArrayLike<number>,
  at: number,
  points: ArrayLike<number>,
  candidates: readonly number[],
): { index: number; distance: number } {
  let [index, least] = [0, Infinity];
  for (const candidate of candidates) {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) square += (points[3 * candidate + axis] - from[at + axis]) ** 2;
    if (square < least) [index, least] = [candidate, square];
  }
  return { index, distance: Math.sqrt(least) };
}
