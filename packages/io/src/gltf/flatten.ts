import type { Accessor, Primitive } from "@gltf-transform/core";
import { toMap } from "../input/companions.ts";
import { expansionBudget, limits } from "../input/limits.ts";
import { messageOf, ReadError } from "../input/read-error.ts";
import { type Source, sizeOf } from "../input/source.ts";
import { checkSurface, type SurfaceFile } from "../surface/surface-file.ts";
import { openGltf } from "./container.ts";
import { decodeMeshes, findBuffers } from "./decode.ts";
import { checkRanges, itemOf, parseGeometry } from "./geometry-json.ts";
import { placements } from "./placements.ts";
import type { GltfOptions } from "./read-gltf.ts";

const TRIANGLES = 4;
const STRIP = 5;

interface Part {
  readonly primitive: Primitive;
  readonly position: Accessor;
  readonly matrix: readonly number[];
  readonly firstVertex: number;
  readonly firstTriangle: number;
  readonly triangleCount: number;
}

/** The columns of the matrix that turns normals, up to a scale. They are cross products of the matrix's own. */
function cofactors(m: readonly number[]): number[] {
  return [0, 1, 2].flatMap((column) => {
    const [a, b] = [4 * ((column + 1) % 3), 4 * ((column + 2) % 3)];
    return [0, 1, 2].map(
      (i) => m[a + ((i + 1) % 3)] * m[b + ((i + 2) % 3)] - m[a + ((i + 2) % 3)] * m[b + ((i + 1) % 3)],
    );
  });
}

/** The place among a primitive's indices of a corner of a triangle, in a list, a strip or a fan. */
function cornerAt(mode: number, triangle: number, corner: number): number {
  if (mode === TRIANGLES) return 3 * triangle + corner;
  if (mode === STRIP) return triangle + (triangle % 2 === 1 && corner > 0 ? 3 - corner : corner);
  return corner === 2 ? 0 : triangle + corner + 1;
}

function copyPart(part: Part, { positions, triangles, normals, uvs }: SurfaceFile["render"]): void {
  const { primitive, position, matrix: m, firstVertex, firstTriangle } = part;
  const c = cofactors(m);
  const handedness = m[0] * c[0] + m[1] * c[1] + m[2] * c[2] < 0 ? -1 : 1;
  const [normal, uv] = [primitive.getAttribute("NORMAL"), primitive.getAttribute("TEXCOORD_0")];
  const count = position.getCount();
  const v = [0, 0, 0];
  for (let i = 0, at = firstVertex; i < count; i++, at++) {
    position.getElement(i, v);
    for (let k = 0; k < 3; k++) positions[3 * at + k] = m[k] * v[0] + m[4 + k] * v[1] + m[8 + k] * v[2] + m[12 + k];
    if (normals && normal) {
      normal.getElement(i, v);
      const turned = [0, 1, 2].map((k) => c[k] * v[0] + c[3 + k] * v[1] + c[6 + k] * v[2]);
      const scale = handedness / Math.hypot(...turned);
      for (let k = 0; k < 3; k++) normals[3 * at + k] = Number.isFinite(scale) ? scale * turned[k] || 0 : 0;
    }
    if (uvs && uv) {
      uv.getElement(i, v);
      uvs[2 * at] = v[0] || 0;
      uvs[2 * at + 1] = 1 - v[1] || 0;
    }
  }
  const indices = primitive.getIndices()?.getArray();
  const mode = primitive.getMode();
  for (let i = 0; i < 3 * part.triangleCount; i++) {
    const place = cornerAt(mode, Math.floor(i / 3), (3 + handedness * (i % 3)) % 3);
    const vertex = indices ? indices[place] : place;
    if (!(vertex >= 0 && vertex < count))
      throw new RangeError(`A primitive has the index ${vertex}, but only ${count} vertices.`);
    triangles[3 * firstTriangle + i] = firstVertex + vertex;
  }
}

export async function flattenGltf(source: Source, options: GltfOptions): Promise<SurfaceFile> {
  const fail = (problem: string): never => {
    throw new ReadError({ file: source.name }, problem);
  };
  const spend = expansionBudget(
    [...toMap(options.files).values()].reduce((sum, data) => sum + sizeOf(data), source.bytes.length),
    fail,
  );
  const opened = openGltf(source);
  const json = parseGeometry(opened.json, fail);
  const buffers = findBuffers(json, opened.binary, options, fail);
  checkRanges(json, buffers, spend, fail);
  const root = (await decodeMeshes(json, buffers, options, fail)).getRoot();
  const meshes = root.listMeshes().map((mesh) => mesh.listPrimitives());

  const parts: Part[] = [];
  let [vertices, triangles, leftOut] = [0, 0, 0];
  for (const { mesh, matrix } of placements(json, root.listAccessors(), fail)) {
    spend(256);
    for (const primitive of itemOf(meshes, mesh, "mesh", fail)) {
      const position = primitive.getAttribute("POSITION");
      const mode = primitive.getMode();
      spend(256);
      if (!position || mode < TRIANGLES) {
        leftOut++;
        continue;
      }
      if (position.getType() !== "VEC3") fail(`meshes[${mesh}]: expected positions of the type VEC3.`);
      const corners = (primitive.getIndices() ?? position).getCount();
      const triangleCount = mode === TRIANGLES ? Math.floor(corners / 3) : Math.max(0, corners - 2);
      parts.push({ primitive, position, matrix, firstVertex: vertices, firstTriangle: triangles, triangleCount });
      vertices += position.getCount();
      triangles += triangleCount;
      if (vertices > limits.nodes) fail(`the scene has more vertices than the limit of ${limits.nodes}.`);
      if (triangles > limits.cells) fail(`the scene has more triangles than the limit of ${limits.cells}.`);
      spend(24 * position.getCount() + 12 * triangleCount);
    }
  }
  if (triangles === 0) fail("expected triangles in its scene, found none.");

  const surface = { positions: new Float64Array(3 * vertices), triangles: new Uint32Array(3 * triangles) };
  const render = {
    ...surface,
    ...(parts.every(({ primitive }) => primitive.getAttribute("NORMAL")) && {
      normals: new Float32Array(3 * vertices),
    }),
    ...(parts.some(({ primitive }) => primitive.getAttribute("TEXCOORD_0")) && { uvs: new Float32Array(2 * vertices) }),
  };
  try {
    for (const part of parts) copyPart(part, render);
    checkSurface(render);
  } catch (error) {
    fail(messageOf(error));
  }
  return { surface, render, warnings: leftOut > 0 ? [`Left out ${leftOut} primitives of points or lines.`] : [] };
}
