import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, type ReadOptions, textSource } from "../input/source.ts";
import { formatNumber, rows } from "../output/rows.ts";

/** How points follow a volume mesh: each is the weighted sum of `nodesPerPoint` nodes. */
export interface InterpolationWeights {
  /** 4 in a tet mesh and 8 in a hex mesh. */
  readonly nodesPerPoint: number;
  readonly nodes: Uint32Array;
  readonly weights: Float64Array;
}

/** Checks the form of weights, and that they refer to no more than `nodeCount` nodes. Returns how many points they move. */
export function checkWeights(
  { nodesPerPoint, nodes, weights }: InterpolationWeights,
  nodeCount: number = limits.nodes,
): number {
  const points = nodes.length / nodesPerPoint;
  if (
    !(Number.isInteger(nodesPerPoint) && nodesPerPoint > 0 && Number.isInteger(points)) ||
    nodes.length !== weights.length
  ) {
    throw new RangeError(
      `${nodes.length} nodes and ${weights.length} weights do not make rows of ${nodesPerPoint} each.`,
    );
  }
  for (let i = 0; i < nodes.length; i++) {
    const point = Math.floor(i / nodesPerPoint);
    if (nodes[i] >= nodeCount)
      throw new RangeError(`Point ${point} follows node ${nodes[i]}, but the mesh has ${nodeCount} nodes.`);
    if (!Number.isFinite(weights[i]))
      throw new RangeError(`Point ${point} has the weight ${weights[i]}, which is not finite.`);
  }
  return points;
}

/** Reads Vega's interpolation weights. Row `i` belongs to vertex `i` of the OBJ's `surface`. */
export function readInterp(data: FileData, options: ReadOptions = {}): InterpolationWeights {
  const source = textSource(data, options.name ?? "The .interp file");
  const scanner = new Scanner(source, { comment: "#", separators: ",", byLine: true });
  const nodes = new NumberList();
  const weights = new NumberList();
  let nodesPerPoint = 0;
  if (!scanner.more()) scanner.expected("a row of weights");
  for (let point = 0; scanner.more(); point++) {
    if (point >= limits.nodes) scanner.fail(`there are more points than the limit of ${limits.nodes}.`);
    if (scanner.integer(`point ${point}`) !== point) scanner.expected(`point ${point}`);
    for (let i = 0; point === 0 ? i === 0 || scanner.moreOnLine() : i < nodesPerPoint; i++) {
      const node = scanner.integer("a node");
      nodes.push(node >= 0 && node < limits.nodes ? node : scanner.expected(`a node from 0 to ${limits.nodes - 1}`));
      weights.push(scanner.number("a weight"));
    }
    nodesPerPoint ||= nodes.length;
    scanner.endLine();
  }
  return { nodesPerPoint, nodes: new Uint32Array(nodes.view()), weights: weights.view().slice() };
}

/** Writes weights as Vega's `.interp` file, with every digit. */
export function writeInterp(interpolation: InterpolationWeights): string {
  const { nodesPerPoint, nodes, weights } = interpolation;
  return rows(checkWeights(interpolation), (point) => {
    let row = `${point}`;
    for (let i = nodesPerPoint * point; i < nodesPerPoint * (point + 1); i++)
      row += ` ${nodes[i]} ${formatNumber(weights[i])}`;
    return row;
  });
}
