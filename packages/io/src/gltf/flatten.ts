import { toMap } from "../input/companions.ts";
import { expansionBudget, limits } from "../input/limits.ts";
import { messageOf, ReadError } from "../input/read-error.ts";
import { type Source, sizeOf } from "../input/source.ts";
import { checkSurface, type RenderSurface, type SurfaceFile } from "../surface/surface-file.ts";
import { Accessors } from "./accessors.ts";
import { openGltf } from "./container.ts";
import type { DracoModule } from "./draco.ts";
import { itemOf, type PrimitiveJson, parseGeometry } from "./geometry-json.ts";
import { placements } from "./placements.ts";
import { type Primitive, readPrimitive } from "./primitives.ts";
import type { GltfOptions } from "./read-gltf.ts";

/** A primitive in the scene, and where it starts in the whole surface. */
interface Part extends Primitive {
  readonly matrix: readonly number[];
  readonly firstVertex: number;
  readonly firstCorner: number;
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

function copyPart(part: Part, out: RenderSurface): void {
  const { positions: p, normals: n, uvs, triangles, matrix: m, firstVertex, firstCorner } = part;
  const c = cofactors(m);
  const handedness = m[0] * c[0] + m[1] * c[1] + m[2] * c[2] < 0 ? -1 : 1;
  for (let i = 0, at = 3 * firstVertex; i < p.length; i += 3, at += 3) {
    for (let k = 0; k < 3; k++)
      out.positions[at + k] = m[k] * p[i] + m[4 + k] * p[i + 1] + m[8 + k] * p[i + 2] + m[12 + k];
    if (!n || !out.normals) continue;
    const turned = [0, 1, 2].map((k) => c[k] * n[i] + c[3 + k] * n[i + 1] + c[6 + k] * n[i + 2]);
    const scale = handedness / Math.hypot(...turned);
    for (let k = 0; k < 3; k++) out.normals[at + k] = (Number.isFinite(scale) && scale * turned[k]) || 0;
  }
  // glTF has v = 0 at the top of the image.
  if (uvs)
    out.uvs?.set(
      uvs.map((value, i) => (i % 2 === 0 ? value : 1 - value) || 0),
      2 * firstVertex,
    );
  for (let i = 0; i < triangles.length; i++) {
    out.triangles[firstCorner + i] = firstVertex + triangles[i - (i % 3) + ((3 + handedness * (i % 3)) % 3)];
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
  const accessors = new Accessors(json, opened.binary, options, spend, fail);
  let dracoModule: Promise<unknown> | undefined;
  const draco = (): Promise<DracoModule> => {
    dracoModule ??=
      options.dracoDecoder?.() ??
      fail("it is compressed with Draco. Pass dracoDecoder, or prepare it with `pliant mesh`.");
    return dracoModule as Promise<DracoModule>;
  };

  const primitives = new Map<PrimitiveJson, Primitive | undefined>();
  const parts: Part[] = [];
  let [vertices, corners, leftOut] = [0, 0, 0];
  for await (const { mesh, matrix } of placements(json, accessors)) {
    const listed = itemOf(json.meshes, mesh, "mesh", fail).primitives;
    spend(512 * (1 + listed.length));
    for (const one of listed) {
      if (!primitives.has(one)) primitives.set(one, await readPrimitive(one, accessors, draco));
      const primitive = primitives.get(one);
      if (!primitive) {
        leftOut++;
        continue;
      }
      parts.push({ ...primitive, matrix, firstVertex: vertices, firstCorner: corners });
      vertices += primitive.positions.length / 3;
      corners += primitive.triangles.length;
      if (vertices > limits.nodes) fail(`the scene has more vertices than the limit of ${limits.nodes}.`);
      if (corners > 3 * limits.cells) fail(`the scene has more triangles than the limit of ${limits.cells}.`);
      spend(primitive.positions.byteLength + primitive.triangles.byteLength);
    }
  }
  if (corners === 0) fail("expected triangles in its scene, found none.");

  const surface = { positions: new Float64Array(3 * vertices), triangles: new Uint32Array(corners) };
  const render = {
    ...surface,
    ...(parts.every((part) => part.normals) && { normals: new Float32Array(3 * vertices) }),
    ...(parts.some((part) => part.uvs) && { uvs: new Float32Array(2 * vertices) }),
  };
  for (const part of parts) copyPart(part, render);
  try {
    checkSurface(render);
  } catch (error) {
    fail(messageOf(error));
  }
  return { surface, render, warnings: leftOut > 0 ? [`Left out ${leftOut} primitives of points or lines.`] : [] };
}
