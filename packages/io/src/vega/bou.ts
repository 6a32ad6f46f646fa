import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, type ReadOptions, textSource } from "../input/source.ts";
import { rows } from "../output/rows.ts";

/** Reads Vega's list of fixed nodes. The file counts them from 1, and the result from 0, ready for `pinned`. */
export function readBou(data: FileData, options: ReadOptions = {}): Uint32Array {
  const scanner = new Scanner(textSource(data, options.name ?? "The .bou file"), { comment: "#", separators: ",;" });
  const nodes = new NumberList();
  while (scanner.more()) {
    const node = scanner.integer("the number of a node");
    if (node < 1 || node > limits.nodes) scanner.expected(`the number of a node, from 1 to ${limits.nodes}`);
    if (nodes.length >= limits.nodes) scanner.fail(`there are more nodes than the limit of ${limits.nodes}.`);
    nodes.push(node - 1);
  }
  return new Uint32Array(nodes.view());
}

/** Indices from 0 as Vega lists them: from 1, with a comma after each. */
export function formatList(indices: ArrayLike<number>): string {
  const numbers = Array.from(indices, (index) => index + 1);
  return rows(Math.ceil(numbers.length / 8), (row) => `${numbers.slice(8 * row, 8 * row + 8).join(",")},`);
}

/** Writes node indices from 0 as Vega's list of fixed nodes. */
export function writeBou(nodes: ArrayLike<number>): string {
  const bad = Array.from(nodes).findIndex((node) => !(Number.isInteger(node) && node >= 0));
  if (bad >= 0) throw new RangeError(`nodes[${bad}] is ${nodes[bad]}. Use whole numbers from 0.`);
  return formatList(nodes);
}
