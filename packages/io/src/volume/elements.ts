import { createHexMesh, createTetMesh, type VolumeMesh } from "@pliant/core-mesh";
import { NumberList } from "../input/number-list.ts";
import { CORNERS } from "./cell-types.ts";
import type { MeshDraft } from "./draft.ts";
import { firstOccurrences } from "./repeated-cells.ts";
import { splitCell } from "./split-cell.ts";

/** What a file holds, before cells are reduced or split. A cell that it repeats counts once. */
export interface FileCounts {
  readonly nodes: number;
  readonly tets: number;
  readonly hexes: number;
  readonly prisms: number;
  readonly pyramids: number;
}

/** The mesh that a draft's volume cells make, and the way from the draft's numbers to the mesh's. */
export interface Elements {
  readonly mesh: VolumeMesh;
  readonly counts: FileCounts;
  /** The mesh's index of each node of the draft, or -1. */
  readonly nodeOf: Int32Array;
  /** Cell `c` became `sizes[c]` elements, the first of which is `firsts[c]`. */
  readonly firsts: Uint32Array;
  readonly sizes: Uint8Array;
  readonly repeats: number;
}

type Kind = VolumeMesh["kind"];

function create(kind: Kind, positions: ArrayLike<number>, elements: ArrayLike<number>): VolumeMesh {
  return (kind === "tet" ? createTetMesh : createHexMesh)(positions, elements);
}

function isCollapsed(corners: Float64Array): boolean {
  for (let i = 1; i < corners.length; i++) if (corners.indexOf(corners[i]) < i) return true;
  return false;
}

/** Leaves out the nodes that serve only to curve a cell. Other nodes keep their order, whether used or not. */
function keptNodes(draft: MeshDraft): { nodeOf: Int32Array; positions: Float64Array } {
  const nodeOf = new Int32Array(draft.nodeCount);
  const { midNodes, corners } = draft;
  for (let i = 0; i < midNodes.length; i++) nodeOf[midNodes.values[i]] = -1;
  for (let i = 0; midNodes.length > 0 && i < corners.length; i++) nodeOf[corners.values[i]] = 0;
  const positions = new Float64Array(draft.positions.length);
  let kept = 0;
  for (let node = 0; node < nodeOf.length; node++) {
    if (nodeOf[node] < 0) continue;
    for (let axis = 0; axis < 3; axis++) positions[3 * kept + axis] = draft.positions.values[3 * node + axis];
    nodeOf[node] = kept++;
  }
  return { nodeOf, positions: positions.subarray(0, 3 * kept) };
}

function appendElements(draft: MeshDraft, cell: number, kind: Kind, elements: NumberList): void {
  const shape = draft.shapeOf(cell);
  const start = draft.startOf(cell);
  if (shape !== kind) splitCell(draft.cornersOf(cell), elements);
  else for (let i = 0; i < CORNERS[shape]; i++) elements.push(draft.corners.values[start + i]);
}

/** Whether a mesh would accept this cell, asked of a mesh that holds nothing else. */
function isSound(draft: MeshDraft, cell: number, kind: Kind): boolean {
  const nodes = new NumberList();
  appendElements(draft, cell, kind, nodes);
  const positions: number[] = [];
  for (const node of nodes.view()) positions.push(...draft.positions.values.subarray(3 * node, 3 * node + 3));
  try {
    return create(kind, positions, [...nodes.view().keys()]).elementCount > 0;
  } catch {
    return false;
  }
}

/** Makes one kind of element of all volume cells, and adds a warning to the draft for each change on the way. */
export function makeElements(draft: MeshDraft, dropFlat: boolean): Elements {
  const first = firstOccurrences(draft);
  const tally = { tet: 0, hex: 0, prism: 0, pyramid: 0 };
  let repeats = 0;
  let collapsed = 0;
  for (let cell = 0; cell < first.length; cell++) {
    if (first[cell] === cell) tally[draft.shapeOf(cell) as keyof typeof tally]++;
    else if (first[cell] >= 0) repeats++;
    if (first[cell] === cell && draft.shapeOf(cell) === "hex" && isCollapsed(draft.cornersOf(cell))) collapsed++;
  }
  const kind = tally.tet + tally.prism + tally.pyramid + collapsed > 0 ? "tet" : "hex";
  const { nodeOf, positions } = keptNodes(draft);
  const firsts = new Uint32Array(first.length);
  const sizes = new Uint8Array(first.length);

  const build = (keeps: (cell: number) => boolean): { mesh: VolumeMesh; turned: number } => {
    const list = new NumberList(draft.corners.length);
    for (let cell = 0; cell < first.length; cell++) {
      if (first[cell] < 0) continue;
      firsts[cell] = first[cell] < cell ? firsts[first[cell]] : list.length / CORNERS[kind];
      if (first[cell] === cell && keeps(cell)) appendElements(draft, cell, kind, list);
      sizes[cell] = first[cell] < cell ? sizes[first[cell]] : list.length / CORNERS[kind] - firsts[cell];
      if (sizes[cell] === 0 && first[cell] === cell && keeps(cell)) throw new RangeError("A cell has collapsed.");
    }
    const elements = list.view();
    for (let i = 0; i < elements.length; i++) elements[i] = nodeOf[elements[i]];
    const mesh = create(kind, positions, elements);
    let turned = 0;
    for (let cell = 0; cell < first.length; cell++) {
      if (first[cell] !== cell || sizes[cell] === 0 || draft.shapeOf(cell) !== kind) continue;
      const last = CORNERS[kind] * (firsts[cell] + 1) - 1;
      if (mesh.elements[last] !== elements[last]) turned++;
    }
    return { mesh, turned };
  };

  const { warnings } = draft;
  let built: ReturnType<typeof build>;
  try {
    built = build(() => true);
  } catch {
    let dropped = 0;
    built = build((cell) => {
      if (isSound(draft, cell, kind)) return true;
      const flaw = `cell ${cell + 1}, a ${draft.shapeOf(cell)}, is flat or folded.`;
      if (!dropFlat) draft.failOnCell(cell, `${flaw} Mend it, or pass dropFlat (--drop-flat) to leave such cells out.`);
      return false;
    });
    for (let cell = 0; cell < first.length; cell++) if (first[cell] === cell && sizes[cell] === 0) dropped++;
    if (built.mesh.elementCount === 0) draft.fail("all of its cells are flat or folded.");
    warnings.push(`Left out ${dropped} flat or folded cells.`);
  }

  if (draft.curvedCells > 0) {
    const removed = draft.nodeCount - built.mesh.nodeCount;
    warnings.push(
      `Reduced ${draft.curvedCells} cells of second or higher order to their corners, which removed ${removed} nodes.`,
    );
  }
  if (built.turned > 0) warnings.push(`Turned ${built.turned} inverted cells.`);
  const counts = {
    nodes: draft.nodeCount,
    tets: tally.tet,
    hexes: tally.hex,
    prisms: tally.prism,
    pyramids: tally.pyramid,
  };
  const split = (["hexes", "prisms", "pyramids"] as const).filter((cells) => kind === "tet" && counts[cells] > 0);
  if (split.length > 0) {
    const cells = split.map((name) => `${counts[name]} ${name}`).join(", ");
    warnings.push(`Split ${cells} into tets, because a mesh holds either tets or hexes with eight corners.`);
  }
  return { mesh: built.mesh, counts, nodeOf, firsts, sizes, repeats };
}
