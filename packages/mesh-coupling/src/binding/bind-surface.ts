import { nodeElements, type Surface, type VolumeMesh } from "@pliant/core-mesh";
import { checkAffine, cofactors, determinant, IDENTITY, linearPart } from "../affine.ts";
import { checkIndices, checkVectors } from "../check-input.ts";
import { embed, type InterpolationWeights } from "../weights/embed-points.ts";
import { computeNormals } from "./rest-normals.ts";
import { steadiestElement } from "./steadiest-element.ts";
import { fitStencils, type Stencils } from "./stencils.ts";
import { type Places, weld } from "./weld.ts";

/** A surface with what shading needs. */
export interface ShadedSurface extends Surface {
  /** Three numbers a vertex. Where they are absent or zero, they are computed from anticlockwise triangles. */
  readonly normals?: ArrayLike<number>;
  /** Four numbers a vertex, as in glTF: a direction, and the sign of the bitangent. */
  readonly tangents?: ArrayLike<number>;
}

export interface BindingOptions {
  /**
   * From the surface's own space to the volume mesh's: an affine 4×4 matrix with the translation in entries 12 to 14,
   * as in Babylon and glTF. It may mirror and scale unevenly. Default: identity.
   */
  readonly transform?: ArrayLike<number>;
  /** Computed normals are smoothed across a seam whose sides differ by at most this many radians. Default: 0.7 (40°). */
  readonly creaseAngle?: number;
}

/** How a surface follows a volume mesh, with a row of weights for each vertex. It is immutable, and deformers share it. */
export interface SurfaceBinding extends InterpolationWeights, Stencils {
  /** The number of nodes in the volume mesh. */
  readonly nodeCount: number;
  readonly vertexCount: number;
  /** How many vertices lie outside the volume mesh. */
  readonly outsideCount: number;
  /** Unit normals at rest, in the volume mesh's space. */
  readonly normals: Float32Array;
  /** Unit tangents and their signs at rest, in the volume mesh's space, if the surface has any. */
  readonly tangents?: Float32Array;
}

function checkSurface({ positions, triangles, normals, tangents }: ShadedSurface): void {
  checkVectors(positions, 3, "positions");
  const count = positions.length / 3;
  if (count === 0) throw new RangeError("The surface has no vertices, so there is nothing to bind.");
  checkVectors(triangles, 3, "triangles");
  checkIndices(triangles, count, "triangles", "vertices");
  if (normals) checkVectors(normals, 3, "normals", count);
  if (tangents) checkVectors(tangents, 4, "tangents", count);
}

function completeNormals(surface: ShadedSurface, places: Places, creaseAngle: number): Float64Array {
  const normals = surface.normals ? new Float64Array(surface.normals) : new Float64Array(surface.positions.length);
  let computed: Float64Array | undefined;
  for (let at = 0; at < normals.length; at += 3) {
    if (normals[at] !== 0 || normals[at + 1] !== 0 || normals[at + 2] !== 0) continue;
    computed ??= computeNormals(surface, places, creaseAngle);
    for (let i = at; i < at + 3; i++) normals[i] = computed[i];
  }
  return normals;
}

/** Carries the first three of every `size` numbers through `matrix`, to unit length. A fourth is multiplied by `sign`. */
function carryDirections(values: ArrayLike<number>, size: number, matrix: ArrayLike<number>, sign = 1): Float32Array {
  const result = new Float32Array(values.length);
  for (let at = 0; at < values.length; at += size) {
    const x = linearPart(matrix, 0, values, at);
    const y = linearPart(matrix, 1, values, at);
    const z = linearPart(matrix, 2, values, at);
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    result[at] = x / length;
    result[at + 1] = y / length;
    result[at + 2] = z / length;
    if (size === 4) result[at + 3] = sign * values[at + 3];
  }
  return result;
}

/**
 * Binds a surface of any size to a volume mesh at rest. It may be open, in pieces or partly outside: a vertex outside
 * follows the closest element, or a better shaped one beside it. Vertices that share a position stay together.
 */
export function bindSurface(mesh: VolumeMesh, surface: ShadedSurface, options: BindingOptions = {}): SurfaceBinding {
  const { transform = IDENTITY, creaseAngle = 0.7 } = options;
  checkSurface(surface);
  checkAffine(transform);
  const handedness = Math.sign(determinant(transform));
  if (handedness === 0)
    throw new RangeError("transform flattens the surface. Give it a scale other than 0 on every axis.");
  if (!(creaseAngle >= 0 && creaseAngle <= Math.PI)) {
    throw new RangeError(`creaseAngle must be from 0 to π radians, got ${creaseAngle}.`);
  }

  const places = weld(surface.positions);
  const points = new Float64Array(3 * places.leaders.length).map(
    (_, i) =>
      linearPart(transform, i % 3, surface.positions, 3 * places.leaders[Math.floor(i / 3)]) + transform[12 + (i % 3)],
  );
  const around = nodeElements(mesh);
  const isOutside = new Uint8Array(places.leaders.length);
  const embedding = embed(mesh, points, (locator, point, place) => {
    isOutside[place] = 1;
    return steadiestElement(mesh, around, locator.closestElement(point), point);
  });

  const { nodesPerPoint } = embedding;
  const { placeOf } = places;
  const rowOfPlace = (i: number): number =>
    nodesPerPoint * placeOf[Math.floor(i / nodesPerPoint)] + (i % nodesPerPoint);
  const normalMatrix = cofactors(transform).map((value) => handedness * value);
  return {
    nodeCount: mesh.nodeCount,
    vertexCount: placeOf.length,
    outsideCount: placeOf.reduce((sum, place) => sum + isOutside[place], 0),
    nodesPerPoint,
    nodes: new Uint32Array(nodesPerPoint * placeOf.length).map((_, i) => embedding.nodes[rowOfPlace(i)]),
    weights: new Float64Array(nodesPerPoint * placeOf.length).map((_, i) => embedding.weights[rowOfPlace(i)]),
    normals: carryDirections(completeNormals(surface, places, creaseAngle), 3, normalMatrix),
    ...(surface.tangents && { tangents: carryDirections(surface.tangents, 4, transform, handedness) }),
    ...fitStencils(mesh, around, embedding.nodes),
  };
}
