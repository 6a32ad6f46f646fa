import { type Accessors, normalise, SCALARS } from "./accessors.ts";
import { type DracoModule, decodeDraco } from "./draco.ts";
import type { PrimitiveJson } from "./geometry-json.ts";

const TRIANGLES = 4;
const STRIP = 5;
const ATTRIBUTES = [
  ["POSITION", 3],
  ["NORMAL", 3],
  ["TEXCOORD_0", 2],
] as const;

/** A primitive as triangles, in its mesh's own space. */
export interface Primitive {
  readonly positions: Float64Array;
  readonly normals?: Float64Array;
  readonly uvs?: Float64Array;
  readonly triangles: Uint32Array;
}

/** The place among a primitive's indices of a corner of a triangle, in a list, a strip or a fan. */
function cornerAt(mode: number, triangle: number, corner: number): number {
  if (mode === TRIANGLES) return 3 * triangle + corner;
  if (mode === STRIP) return triangle + (triangle % 2 === 1 && corner > 0 ? 3 - corner : corner);
  return corner === 2 ? 0 : triangle + corner + 1;
}

/** Gives nothing for points and lines. */
export async function readPrimitive(
  json: PrimitiveJson,
  accessors: Accessors,
  draco: () => Promise<DracoModule>,
): Promise<Primitive | undefined> {
  const packed = json.extensions?.KHR_draco_mesh_compression;
  if (json.mode < TRIANGLES || json.attributes.POSITION === undefined) return undefined;
  const wanted = ATTRIBUTES.flatMap(([name, size]) => {
    const index = json.attributes[name];
    return index === undefined
      ? []
      : [{ name, size, index, accessor: accessors.describe(index, size), id: packed?.attributes[name] }];
  });
  const requests = wanted.flatMap(({ id, size, accessor }) =>
    id === undefined ? [] : [{ id, size, scalar: SCALARS[accessor.componentType] }],
  );
  const decoded = packed && decodeDraco(await draco(), await accessors.view(packed.bufferView), requests, accessors);

  const values: Partial<Record<(typeof ATTRIBUTES)[number][0], Float64Array>> = {};
  let count: number | undefined;
  for (const { name, size, index, accessor, id } of wanted) {
    const unpacked = id === undefined ? undefined : decoded?.attributes.shift();
    const read = unpacked ? normalise(unpacked, accessor) : await accessors.read(index, size);
    count ??= read.length / size;
    if (read.length !== size * count)
      accessors.fail(`accessors[${index}] has ${read.length / size} items for ${count} vertices.`);
    values[name] = read;
  }
  const vertices = count ?? 0;
  const indices = decoded?.indices ?? (json.indices === undefined ? undefined : await accessors.read(json.indices, 1));
  const mode = decoded ? TRIANGLES : json.mode;
  const corners = indices?.length ?? vertices;
  accessors.spend(12 * corners);
  const triangles = new Uint32Array(3 * (mode === TRIANGLES ? Math.floor(corners / 3) : Math.max(0, corners - 2))).map(
    (_, i) => {
      const place = cornerAt(mode, Math.floor(i / 3), i % 3);
      const vertex = indices ? indices[place] : place;
      return vertex >= 0 && vertex < vertices
        ? vertex
        : accessors.fail(`a primitive has the index ${vertex}, but only ${vertices} vertices.`);
    },
  );
  return values.POSITION && { positions: values.POSITION, normals: values.NORMAL, uvs: values.TEXCOORD_0, triangles };
}
