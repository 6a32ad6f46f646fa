import { CycleSize } from "@pliant/kernels";
import { analyzeCholesky, type CholeskyAnalysis, createBlockSparseMatrix, type SparsePattern } from "@pliant/linalg";
import { PANEL_WIDTH } from "../factor.ts";
import { ranksOf, upperPattern } from "../upper-matrix.ts";
import { aggregateNodes } from "./aggregates.ts";
import { MODES } from "./basis.ts";

/** The aggregates as runs in solver order, and the layout of the coarse matrix, which has their modes in that order. */
export interface CoarsePlan {
  readonly aggregateOf: Uint32Array;
  readonly nodeStarts: Uint32Array;
  readonly panelStarts: Uint32Array;
  readonly linkStarts: Uint32Array;
  readonly waves: Uint32Array;
  readonly waveStarts: Uint32Array;
  readonly pattern: SparsePattern;
  readonly analysis: CholeskyAnalysis;
  readonly scratchBytes: number;
}

/** Aggregates grow with the mesh, which keeps the coarse factor smaller than theirs together: 76 nodes at 8,000, 190 at 60,000. */
const aggregateSize = (nodeCount: number): number => 1.1 * nodeCount ** 0.47;

/** Splits a graph into the part inside aggregates, and the pair of aggregates at the ends of each other edge. */
function splitGraph(
  { rowStarts, columns }: SparsePattern,
  aggregateOf: Uint32Array,
): { inner: SparsePattern; links: number[] } {
  const inner = { rowStarts: new Uint32Array(rowStarts.length), columns: new Uint32Array(columns.length) };
  const links: number[] = [];
  for (let node = 0, kept = 0; node < aggregateOf.length; node++) {
    for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) {
      const other = columns[at];
      if (aggregateOf[other] === aggregateOf[node]) inner.columns[kept++] = other;
      else if (other > node) links.push(aggregateOf[node], aggregateOf[other]);
    }
    inner.rowStarts[node + 1] = kept;
  }
  return { inner, links };
}

/** The pattern in which each aggregate, taken in `order`, has become its modes. */
function expandToModes({ rowStarts, columns }: SparsePattern, order: Uint32Array): SparsePattern {
  const rank = ranksOf(order);
  const modes = {
    rowStarts: new Uint32Array(MODES * order.length + 1),
    columns: new Uint32Array(MODES ** 2 * columns.length),
  };
  for (let row = 0, next = 0; row < MODES * order.length; row++) {
    const aggregate = order[Math.floor(row / MODES)];
    for (let at = rowStarts[aggregate]; at < rowStarts[aggregate + 1]; at++) {
      for (let mode = 0; mode < MODES; mode++) modes.columns[next++] = MODES * rank[columns[at]] + mode;
    }
    modes.rowStarts[row + 1] = next;
  }
  return modes;
}

/** Where each aggregate's run starts, when the items are sorted by aggregate. */
function runStarts(aggregates: Iterable<number>, count: number): Uint32Array {
  const starts = new Uint32Array(count + 1);
  for (const aggregate of aggregates) starts[aggregate + 1]++;
  for (let aggregate = 0; aggregate < count; aggregate++) starts[aggregate + 1] += starts[aggregate];
  return starts;
}

/** A sweep writes to an aggregate's earlier neighbours, so it joins the first wave after them in which they are free. */
function wavesOf({ rowStarts, columns }: SparsePattern, order: Uint32Array, rank: Uint32Array): Uint32Array {
  const waveOf = new Uint32Array(order.length);
  const written: Set<number>[] = [];
  for (const [own, label] of order.entries()) {
    const earlier = Array.from(columns.subarray(rowStarts[label], rowStarts[label + 1]), (other) => rank[other]).filter(
      (other) => other < own,
    );
    let wave = earlier.reduce((first, other) => Math.max(first, waveOf[other] + 1), 0);
    while (earlier.some((other) => written[wave]?.has(other))) wave++;
    written[wave] ??= new Set();
    for (const other of earlier) written[wave].add(other);
    waveOf[own] = wave;
  }
  return waveOf;
}

/** Orders the aggregates for the coarse factor, and the nodes of each for its own. */
export function planTwoLevel(
  graph: SparsePattern,
  positions: Float64Array,
): { analysis: CholeskyAnalysis; coarse: CoarsePlan } {
  const labels = aggregateNodes(graph, positions, aggregateSize(positions.length / 3));
  const count = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  const { inner, links } = splitGraph(graph, labels);
  const centres = new Float64Array(3 * count);
  const members = runStarts(labels, count);
  for (let i = 0; i < positions.length; i++) {
    const label = labels[Math.floor(i / 3)];
    centres[3 * label + (i % 3)] += positions[i] / (members[label + 1] - members[label]);
  }
  const neighbours = createBlockSparseMatrix(count, links, 2);
  // Dissection also gives the sweeps parts that threads can take side by side.
  const { order } = analyzeCholesky(neighbours, { positions: centres, alwaysDissect: true });
  const rank = ranksOf(order);
  const modes = expandToModes(neighbours, order);
  const modeOrder = new Uint32Array(MODES * count).map((_, mode) => mode);

  const nodeOrder = analyzeCholesky(inner).order.sort((a, b) => rank[labels[a]] - rank[labels[b]]);
  const analysis = analyzeCholesky(inner, { order: nodeOrder, panelWidth: PANEL_WIDTH });
  const aggregateOf = analysis.order.map((node) => rank[labels[node]]);
  const linkOwners = new Uint32Array(links.length / 2).map((_, link) =>
    Math.max(rank[links[2 * link]], rank[links[2 * link + 1]]),
  );
  const waveOf = wavesOf(neighbours, order, rank);
  const coarse = {
    aggregateOf,
    nodeStarts: runStarts(aggregateOf, count),
    panelStarts: runStarts(
      analysis.nodeStarts.subarray(0, -1).map((node) => aggregateOf[node]),
      count,
    ),
    linkStarts: runStarts(linkOwners, count),
    waves: waveOf.map((_, aggregate) => aggregate).sort((a, b) => waveOf[a] - waveOf[b] || a - b),
    waveStarts: runStarts(waveOf, Math.max(...waveOf) + 1),
    pattern: upperPattern(modes, modeOrder),
    analysis: analyzeCholesky(modes, { order: modeOrder, panelWidth: PANEL_WIDTH }),
    scratchBytes: CycleSize.Bytes + 16 * (2 * labels.length + MODES * count),
  };
  return { analysis, coarse };
}
