import type { Material } from "./material.ts";

/** A named group of elements, with the material that they are made of where one is known. */
export interface Region {
  readonly name: string;
  readonly elements: Uint32Array;
  readonly material?: Material;
}

interface MeshBase {
  readonly nodeCount: number;
  readonly elementCount: number;
  /** Rest positions in metres: `x0, y0, z0, x1, …`. */
  readonly positions: Float64Array;
  /** Node indices, four to a tet or eight to a hex. Every element has a positive volume. */
  readonly elements: Uint32Array;
  /** Where regions overlap, the later one gives the material. */
  readonly regions: readonly Region[];
  readonly nodeSets: ReadonlyMap<string, Uint32Array>;
  readonly elementSets: ReadonlyMap<string, Uint32Array>;
}

/** An immutable mesh of tetrahedra. */
export interface TetMesh extends MeshBase {
  readonly kind: "tet";
}

/** An immutable mesh of hexahedra, whose corners run 000, 100, 110, 010, 001, 101, 111, 011. */
export interface HexMesh extends MeshBase {
  readonly kind: "hex";
}

export type VolumeMesh = TetMesh | HexMesh;

/** A region as it is handed in, with its elements in any kind of array. */
export interface RegionOptions {
  readonly name: string;
  readonly elements: ArrayLike<number>;
  readonly material?: Material;
}

/** What a mesh may carry beside its nodes and elements. */
export interface MeshOptions {
  readonly regions?: readonly RegionOptions[];
  readonly nodeSets?: ReadonlyMap<string, ArrayLike<number>> | Readonly<Record<string, ArrayLike<number>>>;
  readonly elementSets?: ReadonlyMap<string, ArrayLike<number>> | Readonly<Record<string, ArrayLike<number>>>;
}

/** Triangles as a renderer or a surface file holds them. */
export interface Surface {
  /** Vertex positions: `x0, y0, z0, x1, …`. */
  readonly positions: ArrayLike<number>;
  /** Vertex indices, three to a triangle. */
  readonly triangles: ArrayLike<number>;
}
