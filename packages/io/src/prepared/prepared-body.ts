import { checkMaterial, createHexMesh, createTetMesh, type Material, type VolumeMesh } from "@pliant/core-mesh";
import { messageOf, ReadError } from "../input/read-error.ts";
import { binarySource, type FileData, type ReadOptions } from "../input/source.ts";
import { checkSurface, type RenderSurface } from "../surface/surface-file.ts";
import { checkWeights, type InterpolationWeights } from "../vega/interp.ts";
import { ArrayPacker, type Range, unpack } from "./packing.ts";

/** A body that a game can load without meshing. */
export interface PreparedBody {
  /** With its regions, their materials and its sets. */
  readonly mesh: VolumeMesh;
  /** The material of the elements that no region gives one. */
  readonly material?: Material;
  /** The surface to draw, in the mesh's space. */
  readonly render?: RenderSurface;
  /** How the vertices of the surface to draw follow the mesh. */
  readonly weights?: InterpolationWeights;
}

interface Header {
  readonly kind: VolumeMesh["kind"];
  readonly positions: Range;
  readonly elements: Range;
  readonly regions: readonly { name: string; elements: Range; material?: Material }[];
  readonly nodeSets: readonly (readonly [string, Range])[];
  readonly elementSets: readonly (readonly [string, Range])[];
  readonly material?: Material;
  readonly render?: { positions: Range; triangles: Range; normals?: Range; uvs?: Range };
  readonly weights?: { nodesPerPoint: number; nodes: Range; weights: Range };
}

function checkBody({ mesh, material, render, weights }: PreparedBody): void {
  if (mesh?.kind !== "tet" && mesh?.kind !== "hex") throw new TypeError("A prepared body needs a mesh: { mesh, … }.");
  if (material !== undefined) checkMaterial(material);
  if (render) checkSurface(render);
  const points = weights && checkWeights(weights, mesh.nodeCount);
  if (render && weights && points !== render.positions.length / 3) {
    throw new RangeError(
      `The weights move ${points} points, but the surface has ${render.positions.length / 3} vertices.`,
    );
  }
}

/** Writes a `.pliant` file. Every number reads back exactly. */
export function writePreparedBody(body: PreparedBody): Uint8Array<ArrayBuffer> {
  checkBody(body);
  const { mesh, material, render, weights } = body;
  const packer = new ArrayPacker();
  const sets = (all: VolumeMesh["nodeSets"]): Header["nodeSets"] =>
    [...all].map(([name, set]) => [name, packer.add(Uint32Array, set)]);
  const header: Header = {
    kind: mesh.kind,
    positions: packer.add(Float64Array, mesh.positions),
    elements: packer.add(Uint32Array, mesh.elements),
    regions: mesh.regions.map(({ name, elements, material }) => ({
      name,
      elements: packer.add(Uint32Array, elements),
      material,
    })),
    nodeSets: sets(mesh.nodeSets),
    elementSets: sets(mesh.elementSets),
    material,
    render: render && {
      positions: packer.add(Float64Array, render.positions),
      triangles: packer.add(Uint32Array, render.triangles),
      normals: render.normals && packer.add(Float32Array, render.normals),
      uvs: render.uvs && packer.add(Float32Array, render.uvs),
    },
    weights: weights && {
      nodesPerPoint: weights.nodesPerPoint,
      nodes: packer.add(Uint32Array, weights.nodes),
      weights: packer.add(Float64Array, weights.weights),
    },
  };
  return packer.finish(header);
}

function named(name: unknown): string {
  if (typeof name === "string") return name;
  throw new TypeError("A region or a set has no name.");
}

/** Reads a `.pliant` file of this or any earlier release. */
export function readPreparedBody(data: FileData, options: ReadOptions = {}): PreparedBody {
  const source = binarySource(data, options.name ?? "The prepared body");
  const { header, take } = unpack(source);
  try {
    const { kind, positions, elements, regions, nodeSets, elementSets, material, render, weights } = header as Header;
    if ((kind !== "tet" && kind !== "hex") || ![regions, nodeSets, elementSets].every(Array.isArray)) {
      throw new TypeError("Its header does not describe a mesh.");
    }
    const sets = (all: Header["nodeSets"]): Map<string, Uint32Array> =>
      new Map(all.map((set) => [named(set?.[0]), take(Uint32Array, set[1])]));
    const mesh = (kind === "tet" ? createTetMesh : createHexMesh)(
      take(Float64Array, positions),
      take(Uint32Array, elements),
      {
        regions: regions.map((region) => ({
          ...region,
          name: named(region?.name),
          elements: take(Uint32Array, region.elements),
        })),
        nodeSets: sets(nodeSets),
        elementSets: sets(elementSets),
      },
    );
    const body: PreparedBody = {
      mesh,
      ...(material !== undefined && { material }),
      ...(render && {
        render: {
          positions: take(Float64Array, render.positions),
          triangles: take(Uint32Array, render.triangles),
          ...(render.normals && { normals: take(Float32Array, render.normals) }),
          ...(render.uvs && { uvs: take(Float32Array, render.uvs) }),
        },
      }),
      ...(weights && {
        weights: {
          nodesPerPoint: weights.nodesPerPoint,
          nodes: take(Uint32Array, weights.nodes),
          weights: take(Float64Array, weights.weights),
        },
      }),
    };
    checkBody(body);
    return body;
  } catch (error) {
    throw new ReadError({ file: source.name }, `it is damaged. ${messageOf(error)}`);
  }
}
