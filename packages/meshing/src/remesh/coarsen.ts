import { load, squaredDistance, store, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";
import { EdgeCollapser } from "./collapse.ts";
import { Flipper } from "./flip.ts";
import { FAIR, FLOOR, GOOD, POOR } from "./quality.ts";
import { Smoother } from "./smooth.ts";
import type { WorkMesh } from "./work-mesh.ts";

/** An edge costs its squared length plus this times the squared error that its collapse leaves. */
const ERROR_WEIGHT = 40;
/** But no more than this times the squared length, or fine detail would keep tiny tets. */
const MOST_FOR_ERROR = 6;
const BUCKETS = 1024;
const MOST_PASSES = 120;

/** Thins a fine mesh out and improves what is left. No step changes its topology or takes a tet below FLOOR. */
export class Coarsener {
  private readonly mesh: WorkMesh;
  private readonly collapser: EdgeCollapser;
  private readonly flipper: Flipper;
  private readonly smoother: Smoother;
  private nodes: number[];
  /** Where each node would lie if no angle held it back, and its error there. */
  private readonly homes: Float64Array;
  private readonly errors: Float64Array;
  /** The edges as they were last ranked: two nodes and a cost for each. */
  private ends = new Int32Array(0);
  private costs = new Float64Array(0);

  constructor(mesh: WorkMesh) {
    this.mesh = mesh;
    this.collapser = new EdgeCollapser(mesh);
    this.flipper = new Flipper(mesh);
    this.smoother = new Smoother(mesh);
    this.nodes = Array.from({ length: mesh.nodeCount - 1 }, (_, i) => i + 1);
    this.homes = new Float64Array(3 * mesh.nodeCount);
    this.errors = new Float64Array(mesh.nodeCount);
  }

  /** Collapses edges in passes, cheapest first, until `target` tets are left or none can go. */
  *coarsen(target: number): Task {
    const { mesh } = this;
    const initial = mesh.tetCount;
    let effort = 1;
    for (let pass = 0, stalls = 0; pass < MOST_PASSES && stalls < 3 && mesh.tetCount > 1.02 * target; pass++) {
      const before = mesh.tetCount;
      const order = yield* this.rankEdges();
      // A collapse removes about five tets, and most edges are passed over because a neighbour has gone first.
      const goal = Math.min(0.25 * before, before - 0.9 * target);
      const batch = Math.min(order.length, Math.ceil(effort * goal * (before > 3 * target ? 2 : 1.2)));
      yield* this.collapseEdges(order, batch, target, effort > 4);
      const removed = before - mesh.tetCount;
      if (removed < 0.25 * goal) effort *= 1.6;
      else if (removed > 0.7 * goal) effort = Math.max(1, effort / 1.6);
      if (batch === order.length && removed < 0.01 * before) stalls++;
      const near = mesh.tetCount < 2 * target;
      if (pass % (near ? 2 : 3) === 1 || effort > 1) yield* this.improve(near ? FAIR : POOR, POOR);
      yield Math.min(1, (initial - mesh.tetCount) / (initial - target));
    }
  }

  /** One round of flips on tets below `wanted`, and one of smoothing in which the surface may cost down to `least`. */
  private *improve(wanted: number, least: number): Task {
    const { mesh, flipper, smoother, nodes } = this;
    for (let tet = 0, work = 0; tet < mesh.slotCount; tet++) {
      if (!mesh.isSolid(tet) || mesh.qualities[tet] >= wanted) continue;
      flipper.improve(tet);
      if (++work % 64 === 0) yield;
    }
    yield* each(nodes.length, 64, (i) => smoother.relax(nodes[i], wanted, least));
  }

  /** Removes the shortest edges, down to `fewest` tets, brings the last nodes onto the surface and raises the worst angles. */
  *polish(fewest: number): Task {
    const rounds = 6;
    for (let round = 1; round <= rounds; round++) {
      if (round < rounds - 1) yield* this.collapseStragglers(fewest);
      yield* this.improve(GOOD, round < rounds - 2 ? FLOOR : POOR);
      yield round / rounds;
    }
  }

  private *collapseStragglers(fewest: number): Task {
    const order = yield* this.rankEdges();
    const { costs } = this;
    const limit = 0.27 * costs[order[order.length >> 1]];
    yield* this.collapseEdges(
      order,
      Math.max(
        0,
        order.findIndex((edge) => costs[edge] >= limit),
      ),
      fewest,
      true,
    );
  }

  /** Lists the edges that may collapse, and returns their order from cheap to dear. */
  private *rankEdges(): Task<Int32Array> {
    const { mesh, nodes, homes, errors, collapser } = this;
    const { onBoundary } = mesh;
    const point = vector();
    const near: number[] = [];
    yield* each(nodes.length, 1024, (i) => {
      const node = nodes[i];
      load(mesh.positions, node, point);
      if (onBoundary[node]) errors[node] = mesh.quadrics.project(node, node, point, 3 * mesh.localSize(node));
      store(homes, node, point);
    });

    // A tet has six edges, and at least three tets, ghosts included, share each.
    const capacity = 2 * mesh.slotCount;
    if (this.costs.length < capacity) {
      this.ends = new Int32Array(2 * capacity);
      this.costs = new Float64Array(capacity);
    }
    const { ends, costs } = this;
    let edgeCount = 0;
    const isAstray = (node: number, squaredLength: number): boolean =>
      squaredDistance(homes, node, mesh.positions, node) >
      25 * errors[node] + (errors[node] > 0 ? 0.005 : 1e-6) * squaredLength;
    const rank = (a: number, b: number, error: number): void => {
      const squaredLength = Math.min(squaredDistance(homes, a, homes, b), 2 * mesh.squaredLength(a, b));
      let cost = squaredLength + Math.min(ERROR_WEIGHT * error, MOST_FOR_ERROR * squaredLength);
      // Merging two exact nodes into an inexact one loses a crease or a corner.
      const losesFeature = error > 0 && errors[a] === 0 && errors[b] === 0;
      if (losesFeature) cost *= 2;
      // A node that cannot reach the surface is usually freed by losing an edge.
      if (!losesFeature && (isAstray(a, squaredLength) || isAstray(b, squaredLength))) cost /= 4;
      ends[2 * edgeCount] = a;
      ends[2 * edgeCount + 1] = b;
      costs[edgeCount++] = cost;
    };
    yield* each(nodes.length, 256, (i) => {
      const a = nodes[i];
      const count = mesh.neighbours(a, onBoundary[a] === 1, near);
      for (let k = 0; k < count; k++) {
        const b = near[k];
        if (onBoundary[a] !== onBoundary[b]) rank(b, a, 0);
        else if (a < b) rank(a, b, onBoundary[a] ? collapser.meetingPoint(a, b, point) : 0);
      }
    });
    return yield* sortRoughly(costs.subarray(0, edgeCount));
  }

  /** Tries the first `batch` edges. A node takes part in one collapse, after which its costs are out of date. */
  private *collapseEdges(order: Int32Array, batch: number, target: number, desperate: boolean): Task {
    const { mesh, collapser, ends, costs } = this;
    const merged = new Uint8Array(mesh.nodeCount);
    const dearest = costs[order[batch - 1]];
    yield* each(batch, 128, (i) => {
      const a = ends[2 * order[i]];
      const b = ends[2 * order[i] + 1];
      if (merged[a] || merged[b] || mesh.tetCount <= target) return;
      // An edge far cheaper than the rest has been refused before, and is worth a poorer tet.
      const overdue = desperate || costs[order[i]] < 0.4 * dearest;
      if (collapser.collapse(a, b, overdue ? FLOOR : POOR, overdue)) merged[a] = merged[b] = 1;
    });
    this.nodes = this.nodes.filter((node) => mesh.stars[node].length > 0);
  }
}

/** A counting sort, which takes linear time and can pause. Values within a fraction of a percent keep their order. */
function* sortRoughly(values: Float64Array): Task<Int32Array> {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length || 1;
  const buckets = new Uint16Array(values.length);
  const starts = new Int32Array(BUCKETS + 1);
  yield* each(values.length, 16384, (i) => {
    const root = Math.sqrt(values[i] / mean);
    buckets[i] = Math.min(BUCKETS - 1, (BUCKETS * root) / (1 + root));
    starts[buckets[i] + 1]++;
  });
  for (let bucket = 0; bucket < BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
  const order = new Int32Array(values.length);
  yield* each(values.length, 16384, (i) => {
    order[starts[buckets[i]]++] = i;
  });
  return order;
}
