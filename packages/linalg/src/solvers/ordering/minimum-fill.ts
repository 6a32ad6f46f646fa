import type { SparsePattern } from "./graph.ts";
import { NodeQueue } from "./node-queue.ts";

// The loops here count instead of iterating: a first body is ordered before the engine has optimised any of this.

/** Larger than any score, so that a stage is used up before the next begins. */
const STAGE_SCORE = 2 ** 40;

function sameItems(a: number[], b: number[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * The graph that remains during elimination, in quotient form: an eliminated node stays as the clique of its
 * neighbours, so fill is never written out. Nodes with the same surroundings merge into one of greater weight.
 */
class EliminationGraph {
  readonly stages: Uint8Array;
  readonly queue: NodeQueue;
  /** For a live node, its neighbours outside its cliques. For an eliminated node, the members of its clique. */
  readonly nodes: number[][] = [];
  readonly cliques: number[][] = [];
  /** How many nodes a live node stands for; 0 once it is eliminated or merged. */
  readonly weight: Int32Array;
  /** Links the nodes that a live node stands for into a ring. */
  readonly nextMerged: Int32Array;
  /** The weight of a clique's members; 0 once another clique has swallowed it. */
  readonly cliqueWeight: Int32Array;
  /** What lies outside the newest clique: of a clique's weight, or at most of a live node's neighbours' weight. */
  readonly outside: Int32Array;
  /** The last pivot whose clique held this node, or overlapped this clique. */
  readonly seenBy: Int32Array;
  readonly lastWithHash: Int32Array;

  constructor({ rowStarts, columns }: SparsePattern, stages: Uint8Array) {
    const count = stages.length;
    this.stages = stages;
    this.queue = new NodeQueue(count);
    this.weight = new Int32Array(count).fill(1);
    this.nextMerged = new Int32Array(count);
    this.cliqueWeight = new Int32Array(count);
    this.outside = new Int32Array(count);
    this.seenBy = new Int32Array(count).fill(-1);
    this.lastWithHash = new Int32Array(count);
    for (let node = 0; node < count; node++) {
      const neighbours: number[] = [];
      for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) {
        if (columns[at] !== node) neighbours.push(columns[at] | 0);
      }
      this.nodes.push(neighbours);
      this.cliques.push([]);
      this.nextMerged[node] = node;
      this.queue.set(node, stages[node] * STAGE_SCORE + neighbours.length ** 2);
    }
  }

  /** Turns `pivot` into a clique, which swallows those that held it. */
  formClique(pivot: number): number[] {
    const { nodes, weight, cliqueWeight, seenBy } = this;
    const sources = this.cliques[pivot];
    const members: number[] = [];
    let total = 0;
    weight[pivot] = 0;
    sources.push(pivot);
    for (let i = 0; i < sources.length; i++) {
      cliqueWeight[sources[i]] = 0;
      for (let j = 0, source = nodes[sources[i]]; j < source.length; j++) {
        const node = source[j];
        if (weight[node] === 0 || seenBy[node] === pivot) continue;
        seenBy[node] = pivot;
        total += weight[node];
        members.push(node);
      }
    }
    nodes[pivot] = members;
    cliqueWeight[pivot] = total;
    return members;
  }

  /** Takes a member of the pivot's clique off what its other cliques have outside it. */
  countOverlap(node: number, pivot: number): void {
    const { outside, seenBy } = this;
    for (let i = 0, cliques = this.cliques[node]; i < cliques.length; i++) {
      const clique = cliques[i];
      outside[clique] = (seenBy[clique] === pivot ? outside[clique] : this.cliqueWeight[clique]) - this.weight[node];
      seenBy[clique] = pivot;
    }
  }

  /** Drops from a member's lists what the pivot's clique now covers, and returns a hash of the rest. */
  prune(node: number, pivot: number): number {
    const { weight, outside, seenBy } = this;
    const neighbours = this.nodes[node];
    const cliques = this.cliques[node];
    let degree = 0;
    let hash = 0;
    let kept = 0;
    for (let i = 0; i < neighbours.length; i++) {
      const other = neighbours[i];
      if (weight[other] === 0 || seenBy[other] === pivot) continue;
      neighbours[kept++] = other;
      degree += weight[other];
      hash += other;
    }
    while (neighbours.length > kept) neighbours.pop();
    kept = 0;
    for (let i = 0; i < cliques.length; i++) {
      const clique = cliques[i];
      if (outside[clique] <= 0) continue;
      cliques[kept++] = clique;
      degree += outside[clique];
      hash += clique;
    }
    while (cliques.length > kept) cliques.pop();
    cliques.push(pivot);
    outside[node] = degree;
    return hash % weight.length;
  }

  /** Merges into a node the last one with its hash, if they have the same surroundings. */
  mergeTwin(node: number, hash: number): void {
    const { weight, nextMerged, stages } = this;
    const twin = this.lastWithHash[hash];
    this.lastWithHash[hash] = node;
    if (twin === node || weight[twin] === 0 || stages[twin] !== stages[node]) return;
    if (!sameItems(this.cliques[twin], this.cliques[node]) || !sameItems(this.nodes[twin], this.nodes[node])) return;
    weight[node] += weight[twin];
    weight[twin] = 0;
    const next = nextMerged[node];
    nextMerged[node] = nextMerged[twin];
    nextMerged[twin] = next;
    this.queue.remove(twin);
  }

  /** A node of weight w with d neighbours, c of them in the pivot's clique, makes (d² − c²) / 2w blocks per node. */
  score(node: number, pivot: number): void {
    const weight = this.weight[node];
    if (weight === 0) return;
    const outside = this.outside[node];
    const fill = (outside * (outside + 2 * (this.cliqueWeight[pivot] - weight))) / weight;
    this.queue.set(node, this.stages[node] * STAGE_SCORE + fill);
  }
}

/** A greedy order by approximate minimum mean fill (Rothberg and Eisenstat), in which lower stages go first. */
export function minimumFill(pattern: SparsePattern, stages: Uint8Array): Uint32Array {
  const graph = new EliminationGraph(pattern, stages);
  const order = new Uint32Array(stages.length);
  for (let placed = 0; placed < order.length; ) {
    const pivot = graph.queue.first;
    graph.queue.remove(pivot);
    for (let left = graph.weight[pivot], node = pivot; left > 0; left--, node = graph.nextMerged[node]) {
      order[placed++] = node;
    }
    const members = graph.formClique(pivot);
    for (let i = 0; i < members.length; i++) graph.countOverlap(members[i], pivot);
    for (let i = 0; i < members.length; i++) graph.mergeTwin(members[i], graph.prune(members[i], pivot));
    for (let i = 0; i < members.length; i++) graph.score(members[i], pivot);
  }
  return order;
}
