import type { SparsePattern } from "./graph.ts";
import { NodeQueue } from "./node-queue.ts";

/** Larger than any score, so that a stage is used up before the next begins. */
const STAGE_SCORE = 2 ** 40;

/**
 * The graph that remains during elimination, in quotient form: an eliminated node stays as the clique of its
 * neighbours, so fill is never written out. Nodes with the same surroundings merge into one of greater weight.
 */
class EliminationGraph {
  /** For a live node, its neighbours outside its cliques. For an eliminated node, the members of its clique. */
  readonly nodes: number[][] = [];
  readonly cliques: number[][] = [];
  /** How many nodes a live node stands for; 0 once it is eliminated or merged. */
  readonly weight: Int32Array;
  /** The weight of a clique's members; 0 once another clique has swallowed it. */
  readonly cliqueWeight: Int32Array;
  /** The part of a clique's weight that lies outside the newest clique. */
  readonly outside: Int32Array;
  /** The last pivot whose clique held this node, or overlapped this clique. */
  readonly seenBy: Int32Array;

  constructor({ rowStarts, columns }: SparsePattern) {
    const count = rowStarts.length - 1;
    this.weight = new Int32Array(count).fill(1);
    this.cliqueWeight = new Int32Array(count);
    this.outside = new Int32Array(count);
    this.seenBy = new Int32Array(count).fill(-1);
    for (let node = 0; node < count; node++) {
      const neighbours: number[] = [];
      for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) {
        if (columns[at] !== node) neighbours.push(columns[at]);
      }
      this.nodes.push(neighbours);
      this.cliques.push([]);
    }
  }

  /** Turns `pivot` into a clique, and returns its members. */
  eliminate(pivot: number): number[] {
    const { nodes, cliques, weight, cliqueWeight, outside, seenBy } = this;
    const members: number[] = [];
    weight[pivot] = 0;
    cliques[pivot].push(pivot);
    let total = 0;
    for (const clique of cliques[pivot]) {
      cliqueWeight[clique] = 0;
      for (const node of nodes[clique]) {
        if (weight[node] === 0 || seenBy[node] === pivot) continue;
        seenBy[node] = pivot;
        total += weight[node];
        members.push(node);
      }
    }
    for (const node of members) {
      for (const clique of cliques[node]) {
        if (seenBy[clique] !== pivot) outside[clique] = cliqueWeight[clique];
        seenBy[clique] = pivot;
        outside[clique] -= weight[node];
      }
    }
    nodes[pivot] = members;
    cliqueWeight[pivot] = total;
    return members;
  }

  /** Drops what the pivot's clique now covers, and returns a bound on the weight of the node's other neighbours. */
  prune(node: number, pivot: number): number {
    const { weight, outside, seenBy } = this;
    const neighbours = this.nodes[node];
    const cliques = this.cliques[node];
    let degree = 0;
    let kept = 0;
    for (const other of neighbours) {
      if (weight[other] === 0 || seenBy[other] === pivot) continue;
      neighbours[kept++] = other;
      degree += weight[other];
    }
    while (neighbours.length > kept) neighbours.pop();
    kept = 0;
    for (const clique of cliques) {
      if (outside[clique] <= 0) continue;
      cliques[kept++] = clique;
      degree += outside[clique];
    }
    while (cliques.length > kept) cliques.pop();
    cliques.push(pivot);
    return degree;
  }

  areAlike(a: number, b: number): boolean {
    return sameItems(this.cliques[a], this.cliques[b]) && sameItems(this.nodes[a], this.nodes[b]);
  }
}

function sameItems(a: number[], b: number[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/**
 * A greedy order by approximate minimum mean fill (Rothberg and Eisenstat): a node of weight w with d neighbours,
 * c of which already form a clique, makes about (d² − c²) / 2w new blocks per node. Lower stages go first.
 */
export function minimumFill(pattern: SparsePattern, stages: Uint8Array): Uint32Array {
  const count = stages.length;
  const graph = new EliminationGraph(pattern);
  const { weight, cliqueWeight } = graph;
  const queue = new NodeQueue(count);
  const merged: number[][] = [];
  const degree = new Int32Array(count);
  const order: number[] = [];
  for (let node = 0; node < count; node++) {
    merged.push([node]);
    queue.set(node, stages[node] * STAGE_SCORE + graph.nodes[node].length ** 2);
  }
  while (queue.size > 0) {
    const pivot = queue.first;
    queue.remove(pivot);
    for (const node of merged[pivot]) order.push(node);
    const members = graph.eliminate(pivot);
    for (let index = 0; index < members.length; index++) {
      const node = members[index];
      degree[node] = graph.prune(node, pivot);
      for (let earlier = 0; earlier < index; earlier++) {
        const twin = members[earlier];
        if (degree[twin] !== degree[node] || weight[twin] === 0 || stages[twin] !== stages[node]) continue;
        if (!graph.areAlike(twin, node)) continue;
        weight[twin] += weight[node];
        weight[node] = 0;
        for (const other of merged[node]) merged[twin].push(other);
        queue.remove(node);
        break;
      }
    }
    for (const node of members) {
      if (weight[node] === 0) continue;
      const inClique = cliqueWeight[pivot] - weight[node];
      const fill = (degree[node] * (degree[node] + 2 * inClique)) / weight[node];
      queue.set(node, stages[node] * STAGE_SCORE + fill);
    }
  }
  return Uint32Array.from(order);
}
