import { quote } from "../input/read-error.ts";
import type { Scanner } from "../input/scanner.ts";
import { type Block, readRow, requireParameter } from "./blocks.ts";

export type Placement = (point: readonly number[]) => readonly number[];

/** One copy of a part, or what stands outside all parts. Each numbers its nodes and elements on its own. */
export interface Instance {
  /** Empty outside the parts. */
  readonly name: string;
  /** The part's blocks, then the instance's own. */
  readonly blocks: readonly (readonly Block[])[];
  readonly place?: Placement;
}

/** A translation, then a turn in degrees about the line from a to b. */
function readPlacement(scanner: Scanner, block: Block): Placement | undefined {
  scanner.at = block.start;
  const shift = readRow(scanner, 3, "a translation");
  if (!shift) return undefined;
  const turn = readRow(scanner, 7, "two points of an axis and an angle");
  if (!turn || turn[6] === 0) return (point) => point.map((value, i) => value + shift[i]);
  const direction = shift.map((_, i) => turn[3 + i] - turn[i]);
  const length = Math.hypot(...direction);
  if (length === 0) scanner.fail("expected two different points on the axis of the rotation.");
  const k = direction.map((value) => value / length);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((turn[6] * Math.PI) / 180));
  // Rodrigues: v cos θ + (k × v) sin θ + k (k · v) (1 - cos θ).
  return (point) => {
    const v = point.map((value, i) => value + shift[i] - turn[i]);
    const along = (k[0] * v[0] + k[1] * v[1] + k[2] * v[2]) * (1 - cos);
    const cross = (i: number): number => k[(i + 1) % 3] * v[(i + 2) % 3] - k[(i + 2) % 3] * v[(i + 1) % 3];
    return v.map((value, i) => turn[i] + value * cos + cross(i) * sin + k[i] * along);
  };
}

/** Sorts blocks into instances. The one outside all parts comes last, because its sets refer to the others. */
export function findInstances(scanner: Scanner, blocks: readonly Block[]): Instance[] {
  const parts = new Map<string, { name: string; own: Block[] }>();
  const instances: Instance[] = [];
  const outside: Block[] = [];
  let current = outside;
  let opened: Block | undefined;
  for (const block of blocks) {
    if (block.keyword === "part" || block.keyword === "instance") {
      const name = requireParameter(scanner, block, "name");
      current = [];
      opened = block;
      if (block.keyword === "part") {
        parts.set(name.toLowerCase(), { name, own: current });
        continue;
      }
      const partName = requireParameter(scanner, block, "part");
      const part = parts.get(partName.toLowerCase()) ?? scanner.fail(`there is no *PART ${quote(partName)}.`, block.at);
      instances.push({ name, blocks: [part.own, current], place: readPlacement(scanner, block) });
    } else if (block.keyword === "endpart" || block.keyword === "endinstance") {
      current = outside;
      opened = undefined;
    } else {
      current.push(block);
    }
  }
  if (opened) scanner.fail(`expected *END ${opened.keyword.toUpperCase()} to close this.`, opened.at);
  const placed =
    instances.length > 0 ? instances : [...parts.values()].map(({ name, own }) => ({ name, blocks: [own] }));
  return [...placed, { name: "", blocks: [outside] }];
}
