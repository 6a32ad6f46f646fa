import { type Accessor, MathUtils, type mat4, type vec3, type vec4 } from "@gltf-transform/core";
import { type Fail, type GeometryJson, itemOf } from "./geometry-json.ts";

/** A mesh, and the column-major matrix that takes it to world space. */
export interface Placement {
  readonly mesh: number;
  readonly matrix: readonly number[];
}

function compose(translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1]): number[] {
  return MathUtils.compose(translation as vec3, rotation as vec4, scale as vec3, [] as unknown as mat4);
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
export function* placements(json: GeometryJson, accessors: readonly Accessor[], fail: Fail): Generator<Placement> {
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
    const copies = [TRANSLATION, ROTATION, SCALE].map((at) =>
      at === undefined ? undefined : itemOf(accessors, at, "accessor", fail),
    );
    const count = copies.find(Boolean)?.getCount();
    if (count === undefined) yield { mesh, matrix: skin === undefined ? matrix : identity };
    for (let i = 0; i < (count ?? 0); i++) {
      yield {
        mesh,
        matrix: multiply(matrix, compose(...copies.map((accessor) => accessor?.getElement(i, [] as number[])))),
      };
    }
  }
}
