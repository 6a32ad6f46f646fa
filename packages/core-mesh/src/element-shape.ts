import type { VolumeMesh } from "./mesh.ts";

/** How the corners of an element form its faces and edges. */
export interface ElementShape {
  readonly corners: number;
  readonly faceCount: number;
  readonly faceSize: number;
  /** Corners of each face in turn, anticlockwise from outside. */
  readonly faces: readonly number[];
  /** Corners of each edge in turn. */
  readonly edges: readonly number[];
}

/** Face `i` lies opposite corner `i`. */
export const TET: ElementShape = {
  corners: 4,
  faceCount: 4,
  faceSize: 3,
  faces: [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1],
  edges: [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3],
};

/** Faces run -x, +x, -y, +y, -z, +z in the hex's own axes. */
export const HEX: ElementShape = {
  corners: 8,
  faceCount: 6,
  faceSize: 4,
  faces: [0, 4, 7, 3, 1, 2, 6, 5, 0, 1, 5, 4, 2, 3, 7, 6, 0, 3, 2, 1, 4, 5, 6, 7],
  edges: [0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7],
};

/** Each corner of a hex followed by its three neighbours, which form a positive tet. */
export const HEX_CORNER_TETS: readonly number[] = [
  0, 1, 3, 4, 1, 2, 0, 5, 2, 3, 1, 6, 3, 0, 2, 7, 4, 7, 5, 0, 5, 4, 6, 1, 6, 5, 7, 2, 7, 6, 4, 3,
];

export function shapeOf(mesh: Pick<VolumeMesh, "kind">): ElementShape {
  return mesh.kind === "tet" ? TET : HEX;
}
