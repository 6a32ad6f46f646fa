import * as z from "zod";
import { formatPath } from "../input/json.ts";
import { quote } from "../input/read-error.ts";

// The parts of glTF's JSON that give a model its shape. The rest is neither checked nor kept.

const index = z.int().nonnegative();
const offset = index.default(0);
const numbers = (count: number) => z.array(z.number()).length(count).optional();
const attributes = z.object({ POSITION: index, NORMAL: index, TEXCOORD_0: index }).partial();
const instancing = z.object({ attributes: z.object({ TRANSLATION: index, ROTATION: index, SCALE: index }).partial() });
// The decoder trusts that the stride suits the mode and the filter.
const meshopt = z
  .object({
    buffer: index,
    byteOffset: offset,
    byteLength: index,
    byteStride: index.min(1).max(256),
    count: index,
    mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
    filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]).default("NONE"),
  })
  .refine(({ mode, filter, byteStride: stride, count }) => {
    if (mode !== "ATTRIBUTES")
      return filter === "NONE" && (stride === 2 || stride === 4) && (mode === "INDICES" || count % 3 === 0);
    return filter === "QUATERNION"
      ? stride === 8
      : stride % 4 === 0 && (filter === "NONE" || filter === "EXPONENTIAL" || stride <= 8);
  }, "expected a stride and a count that suit the mode and the filter");
const bufferView = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.max(256).optional(),
  extensions: z.object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }).partial().optional(),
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
  mode: index.max(6).default(4),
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

export type AccessorJson = z.infer<typeof accessor>;
export type PrimitiveJson = z.infer<typeof primitive>;

/** Extensions that a file may require, and that are either read here or have no bearing on shape. */
const HARMLESS =
  /_(materials|texture|lights|animation|node|audio|techniques|xmp)_|_(mesh_quantization|mesh_gpu_instancing|meshopt_compression|draco_mesh_compression)$/;

export function parseGeometry(json: unknown, fail: Fail): GeometryJson {
  const { data, error } = geometry.safeParse(json);
  if (error) return fail(`${formatPath(error.issues[0].path) || "glTF"}: ${error.issues[0].message}.`);
  const unknown = data.extensionsRequired.find((name) => !HARMLESS.test(name));
  return unknown === undefined
    ? data
    : fail(`it requires the extension ${quote(unknown)}, which is not supported. Export it without that.`);
}

export function itemOf<Item>(items: readonly Item[], at: number, kind: string, fail: Fail): Item {
  return items[at] ?? fail(`it refers to ${kind} ${at}, but has only ${items.length}.`);
}
