import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { boundarySurface, type Material, type VolumeMesh } from "@pliant/core-mesh";
import { type Entity, getMaterial, type SoftWorld } from "@pliant/ecs";
import { bindSurface, type InterpolationWeights } from "@pliant/mesh-coupling";
import { stageOf } from "../frame/stage.ts";
import type { Model } from "../surface/read-model.ts";
import { transformVertices } from "../surface/vertices.ts";
import { transformVolume } from "./fit-volume.ts";
import { checkSoftBody } from "./shown-body.ts";
import { SoftView } from "./soft-view.ts";

/** What `writePreparedBody` of `@pliant/io` saves, and `makeSoft` takes as its options. */
export interface PreparedBody {
  readonly mesh: VolumeMesh;
  readonly material?: Material;
  readonly render: {
    readonly positions: Float64Array;
    readonly triangles: Uint32Array;
    readonly normals?: Float32Array;
    readonly uvs?: Float32Array;
  };
  readonly weights: InterpolationWeights & { readonly nodes: Uint32Array; readonly weights: Float64Array };
}

/** Babylon's builders and its loaders wind triangles in opposite ways, and a mirror turns either. */
function windOutward(positions: Float32Array, normals: Float32Array | undefined, triangles: Uint32Array): void {
  let agreement = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const area =
        (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
      // Without normals, this sums to the enclosed volume.
      agreement += area * (normals ?? positions)[a + axis];
    }
  }
  if (agreement < 0) triangles.reverse();
}

function renderOf({ parts, surface }: Model, matrix: Matrix): PreparedBody["render"] {
  const [positions, normals, triangles] = [
    surface.positions.slice(),
    surface.normals.slice(),
    surface.triangles.slice(),
  ];
  transformVertices(surface, matrix, { positions, normals });
  const uvs = new Float32Array((2 * positions.length) / 3);
  let [corner, isMapped] = [0, false];
  for (const { mesh, vertices, start } of parts) {
    const first = corner;
    while (triangles[corner] < start + vertices.positions.length / 3) corner++;
    windOutward(positions, vertices.normals && normals, triangles.subarray(first, corner));
    const own = mesh.getVerticesData("uv");
    if (own) uvs.set(own, 2 * start);
    isMapped ||= Boolean(own);
  }
  return {
    positions: Float64Array.from(positions),
    triangles,
    ...(parts.every(({ vertices }) => vertices.normals) && { normals }),
    ...(isMapped && { uvs }),
  };
}

/**
 * A body's rest shape and present materials, with the surface that draws it, or else its boundary. It is in the axes of
 * the body's node and has the body's size, so it serves both that model and `createSurfaceMesh`.
 */
export function prepareBody(world: SoftWorld, body: Entity): PreparedBody {
  const { followers } = stageOf(world);
  checkSoftBody(world, body);
  const rest = world.components.SoftBody[body].mesh;
  const regions = rest.regions.map((region) => ({ ...region, material: getMaterial(world, body, region.name) }));
  const view = [...followers].find((each): each is SoftView => each instanceof SoftView && each.entity === body);
  const root = view?.rootAtRest ?? Matrix.Identity();
  const size = Math.cbrt(Math.abs(root.determinant()));
  const toNode = Matrix.Invert(root).multiply(Matrix.Scaling(size, size, size));
  const mesh = transformVolume({ ...rest, regions }, toNode);
  const render = view ? renderOf(view.model, toNode) : boundarySurface(mesh);
  const { nodesPerPoint, nodes, weights } = view?.binding ?? bindSurface(mesh, render);
  return { mesh, material: getMaterial(world, body), render, weights: { nodesPerPoint, nodes, weights } };
}
