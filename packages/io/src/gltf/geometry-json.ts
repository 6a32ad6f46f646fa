import * as z from "zod";
import { formatPath } from "../input/json.ts";

// The library that decodes glTF trusts its input. This file keeps only what gives a model its shape, and checks that.

const index = z.int().nonnegative();
const offset = index.default(0);
const numbers = (count: number) => z.array(z.number()).length(count).optional();
const attributes = z.object({ POSITION: index, NORMAL: index, TEXCOORD_0: index }).partial();
const instancing = z.object({ attributes: z.object({ TRANSLATION: index, ROTATION: index, SCALE: index }).partial() });
const meshopt = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.min(1).max(256),
  count: index,
  mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
  filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]).optional(),
});
const bufferView = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.min(1).max(256).optional(),
  extensions: z
    .object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt })
    .partial()
    .transform(({ EXT_meshopt_compression: older, KHR_meshopt_compression: newer }) => ({
      EXT_meshopt_compression: older ?? newer,
    }))
    .optional(),
});
const componentType = z.literal([5120, 5121, 5122, 5123, 5125, 5126]);
const accessor = z.object({
  bufferView: index.optional(),
  byteOffset: offset,
  componentType,
  normalized: z.boolean().optional(),
  count: index,
  type: z.enum(["SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"]),
  sparse: z
    .object({
      count: index,
      indices: z.object({ bufferView: index, byteOffset: offset, componentType }),
      values: z.object({ bufferView: index, byteOffset: offset }),
    })
    .optional(),
});
const primitive = z.object({
  attributes,
  indices: index.optional(),
  mode: index.max(6).optional(),
  extensions: z
    .object({ KHR_draco_mesh_compression: z.object({ bufferView: index, attributes }).optional() })
    .optional(),
});
const node = z.object({
  children: z.array(index).default([]),
  mesh: index.optional(),
  skin: index.optional(),
  matrix: numbers(16),
  translation: numbers(3),
  rotation: numbers(4),
  scale: numbers(3),
  extensions: z.object({ EXT_mesh_gpu_instancing: instancing.optional() }).optional(),
});
const geometry = z.object({
  asset: z.object({ version: z.string().regex(/^2\./, "expected glTF version 2") }),
  extensionsRequired: z.array(z.string()).default([]),
  buffers: z.array(z.object({ uri: z.string().optional(), byteLength: index })).default([]),
  bufferViews: z.array(bufferView).default([]),
  accessors: z.array(accessor).default([]),
  meshes: z.array(z.object({ primitives: z.array(primitive) })).default([]),
  nodes: z.array(node).default([]),
  scenes: z.array(z.object({ nodes: z.array(index).default([]) })).default([]),
  scene: index.optional(),
});

export type GeometryJson = z.infer<typeof geometry>;
export type Fail = (problem: string) => never;

const COMPONENTS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };
const COMPONENT_BYTES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

export function parseGeometry(json: unknown, fail: Fail): GeometryJson {
  const { data, error } = geometry.safeParse(json);
  return data ?? fail(`${formatPath(error.issues[0].path) || "glTF"}: ${error.issues[0].message}.`);
}

export function itemOf<Item>(items: readonly Item[], at: number, kind: string, fail: Fail): Item {
  return items[at] ?? fail(`it refers to ${kind} ${at}, but has only ${items.length}.`);
}

/** Checks that views lie in their buffers and accessors in their views, and counts what decoding will allocate. */
export function checkRanges(
  json: GeometryJson,
  buffers: readonly Uint8Array[],
  spend: (bytes: number) => void,
  fail: Fail,
): void {
  const viewBytes = json.bufferViews.map((view, i) => {
    const packed = view.extensions?.EXT_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packed ?? view;
    const { length } = itemOf(buffers, buffer, "buffer", fail);
    if (byteOffset + byteLength > length) {
      fail(`bufferViews[${i}] ends at byte ${byteOffset + byteLength}, but its buffer has ${length} bytes.`);
    }
    if (packed) spend(packed.count * packed.byteStride);
    return packed ? packed.count * packed.byteStride : byteLength;
  });
  json.accessors.forEach(({ bufferView, byteOffset, count, type, componentType, sparse }, i) => {
    const checkFits = (view: number, start: number, items: number, size: number): void => {
      const end = start + (items - 1) * (itemOf(json.bufferViews, view, "buffer view", fail).byteStride ?? size) + size;
      if (end > viewBytes[view])
        fail(`accessors[${i}] ends at byte ${end}, but its view has ${viewBytes[view]} bytes.`);
    };
    const size = COMPONENTS[type] * COMPONENT_BYTES[componentType];
    if (bufferView !== undefined) checkFits(bufferView, byteOffset, count, size);
    if (sparse) {
      checkFits(
        sparse.indices.bufferView,
        sparse.indices.byteOffset,
        sparse.count,
        COMPONENT_BYTES[sparse.indices.componentType],
      );
      checkFits(sparse.values.bufferView, sparse.values.byteOffset, sparse.count, size);
    }
    spend((count + (sparse?.count ?? 0)) * size);
  });
  for (const { attributes, indices } of json.meshes.flatMap((mesh) => mesh.primitives)) {
    for (const used of [...Object.values(attributes), ...(indices === undefined ? [] : [indices])])
      itemOf(json.accessors, used, "accessor", fail);
  }
}
