import type { Accessors } from "./accessors.ts";
import { type Fail, type GeometryJson, itemOf } from "./geometry-json.ts";

/** A mesh, and the column-major matrix that takes it to world space. */
export interface Placement {
  readonly mesh: number;
  readonly matrix: readonly number[];
}

/** Scales, turns by a quaternion, then moves. */
function compose(
  move: Iterable<number> = [0, 0, 0],
  turn: Iterable<number> = [0, 0, 0, 1],
  scale: Iterable<number> = [1, 1, 1],
): number[] {
  const [x, y, z, w] = turn;
  const columns = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w), 0],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w), 0],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y), 0],
  ];
  return [...Array.from(scale).flatMap((factor, i) => columns[i].map((value) => factor * value)), ...move, 1];
}

function multiply(a: readonly number[], b: readonly number[]): number[] {
  return a.map((_, i) => [0, 1, 2, 3].reduce((sum, k) => sum + a[4 * k + (i & 3)] * b[(i & 12) + k], 0));
}

function rootsOf({ scenes, scene, nodes }: GeometryJson, fail: Fail): number[] {
  if (scenes.length > 0) return itemOf(scenes, scene ?? 0, "scene", fail).nodes;
  const children = new Set(nodes.flatMap((node) => node.children));
  return [...nodes.keys()].filter((node) => !children.has(node));
}

/** Every mesh of the default scene, parents first. A skinned mesh is in world space already, in its bind pose. */
export async function* placements(json: GeometryJson, accessors: Accessors): AsyncGenerator<Placement> {
  const { fail } = accessors;
  const identity = compose();
  if (json.nodes.length === 0) for (const mesh of json.meshes.keys()) yield { mesh, matrix: identity };
  const visited = new Set<number>();
  const stack = [...new Set(rootsOf(json, fail))].reverse().map((index) => ({ index, parent: identity }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    const node = itemOf(json.nodes, next.index, "node", fail);
    if (visited.has(next.index)) fail(`nodes[${next.index}] has two parents or is its own ancestor.`);
    visited.add(next.index);
    const matrix = multiply(next.parent, node.matrix ?? compose(node.translation, node.rotation, node.scale));
    for (const index of node.children.toReversed()) stack.push({ index, parent: matrix });
    const { mesh, skin, extensions } = node;
    if (mesh === undefined) continue;

    const { TRANSLATION, ROTATION, SCALE } = extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
    const read = (index: number | undefined, size: number) =>
      index === undefined ? undefined : accessors.read(index, size);
    const [moves, turns, scales] = [await read(TRANSLATION, 3), await read(ROTATION, 4), await read(SCALE, 3)];
    const count = Math.min(
      (moves?.length ?? Infinity) / 3,
      (turns?.length ?? Infinity) / 4,
      (scales?.length ?? Infinity) / 3,
    );
    if (count === Infinity) yield { mesh, matrix: skin === undefined ? matrix : identity };
    for (let i = 0; i < count && count < Infinity; i++) {
      const own = compose(
        moves?.subarray(3 * i, 3 * i + 3),
        turns?.subarray(4 * i, 4 * i + 4),
        scales?.subarray(3 * i, 3 * i + 3),
      );
      yield { mesh, matrix: multiply(matrix, own) };
    }
  }
}
