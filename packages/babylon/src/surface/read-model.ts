// Reads a hierarchy as one surface, in the pose that it is drawn in. Nothing in the scene changes.
import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Stage } from "../frame/stage.ts";
import { boneMatrix } from "../transforms/bones.ts";
import { worldMatrixOf } from "../transforms/world-matrix.ts";
import { transformVertices, type Vertices, vertexRange } from "./vertices.ts";

/** One mesh of a model. */
export interface Part {
  readonly mesh: AbstractMesh;
  /** In the mesh's own space, with its skin and morph targets applied. */
  readonly vertices: Vertices;
  /** Where its vertices start in the model's surface. */
  readonly start: number;
  readonly skin?: {
    readonly skeleton: Skeleton;
    /** Each of the skeleton's bones in the space of the model's surface. */
    readonly bones: readonly Matrix[];
  };
}

export interface ModelSurface extends Vertices {
  readonly normals: Float32Array;
  readonly triangles: Uint32Array;
}

export interface Model {
  readonly parts: readonly Part[];
  readonly surface: ModelSurface;
}

/** The rest shape of each geometry that a body deforms, for clones of it to start from. */
export const restVertices = new WeakMap<Geometry, Vertices>();

/** The mesh that holds the geometry of a mesh or an instance. */
export const sourceOf = (mesh: AbstractMesh): Mesh => (mesh as InstancedMesh).sourceMesh ?? (mesh as Mesh);

function trianglesOf(mesh: AbstractMesh): ArrayLike<number> {
  const stored = mesh.getIndices();
  const indices = stored?.length
    ? stored
    : sourceOf(mesh).isUnIndexed
      ? [...Array(mesh.getTotalVertices()).keys()]
      : [];
  const mode = mesh.material?.fillMode ?? Constants.MATERIAL_TriangleFillMode;
  const isFan = mode === Constants.MATERIAL_TriangleFanDrawMode;
  if (isFan || mode === Constants.MATERIAL_TriangleStripDrawMode) {
    return Array.from(indices.slice(2)).flatMap((last, i) =>
      isFan ? [indices[0], indices[i + 1], last] : [indices[i + (i % 2)], indices[i + 1 - (i % 2)], last],
    );
  }
  const isSolid = mode < Constants.MATERIAL_PointListDrawMode && !mesh.getClassName().includes("Line");
  return isSolid ? indices.slice(0, indices.length - (indices.length % 3)) : [];
}

function verticesOf(mesh: AbstractMesh): Vertices {
  const { geometry } = sourceOf(mesh);
  const rest = geometry && restVertices.get(geometry);
  if (rest) return rest;
  mesh.skeleton?.prepare(true);
  const copy = (data: ArrayLike<number> | null): Float32Array | undefined =>
    data ? Float32Array.from(data) : undefined;
  const tangents = copy(mesh.getVerticesData("tangent"));
  if (tangents && mesh.skeleton) {
    // Babylon skins only points and normals on the CPU, and a tangent is the difference of two points.
    const skinned = (length: number): ArrayLike<number> => {
      const tips = new Float32Array(0.75 * tangents.length).map((_, i) => length * tangents[i + Math.floor(i / 3)]);
      return mesh.getPositionData(true, false, tips) ?? tips;
    };
    const [tips, tails] = [skinned(1), skinned(0)];
    for (let i = 0; i < tips.length; i++) tangents[i + Math.floor(i / 3)] = tips[i] - tails[i];
  }
  const positions = Float32Array.from(mesh.getPositionData(true, true) ?? []);
  const bad = positions.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new RangeError(`Vertex ${Math.floor(bad / 3)} of "${mesh.name}" is at ${positions[bad]}.`);
  return { positions, normals: copy(mesh.getNormalsData(true, true)), tangents };
}

/** A node and those below it, without the branches that are other entities. */
function hierarchyOf(stage: Stage, node: Node): Node[] {
  const own = node.getChildren().filter((child) => !stage.entities.has(child));
  return [node, ...own.flatMap((child) => hierarchyOf(stage, child))];
}

/** The meshes with triangles at or below `root`: the visible ones, or all if none is. */
function solidsOf(stage: Stage, root: TransformNode): { mesh: AbstractMesh; triangles: ArrayLike<number> }[] {
  const solids = hierarchyOf(stage, root)
    .filter((node): node is AbstractMesh => "getTotalVertices" in node && (node as AbstractMesh).getTotalVertices() > 0)
    .map((mesh) => ({ mesh, triangles: trianglesOf(mesh) }))
    .filter(({ triangles }) => triangles.length > 0);
  if (solids.length === 0) {
    throw new RangeError(
      `"${root.name}" and the meshes below it have no triangles. Pass a mesh that has a surface, once it has loaded.`,
    );
  }
  const repeated = solids.find(({ mesh }) => mesh.hasThinInstances);
  if (repeated)
    throw new RangeError(`"${repeated.mesh.name}" has thin instances. Use a clone or an instance for each.`);
  const visible = solids.filter(({ mesh }) => mesh.isVisible);
  return visible.length > 0 ? visible : solids;
}

/** @param toSurface From world space to that which the surface is wanted in. */
export function readModel(stage: Stage, root: TransformNode, toSurface: Matrix): Model {
  const solids = solidsOf(stage, root).map((solid) => ({ ...solid, vertices: verticesOf(solid.mesh) }));
  const vertexCount = solids.reduce((sum, { vertices }) => sum + vertices.positions.length / 3, 0);
  // Parts without normals or tangents get stand-ins, which are never drawn.
  const surface: ModelSurface = {
    positions: new Float32Array(3 * vertexCount),
    normals: new Float32Array(3 * vertexCount).fill(1),
    tangents: solids.some(({ vertices }) => vertices.tangents) ? new Float32Array(4 * vertexCount).fill(1) : undefined,
    triangles: new Uint32Array(solids.reduce((sum, { triangles }) => sum + triangles.length, 0)),
  };
  let [end, corner] = [0, 0];
  const parts = solids.map(({ mesh, vertices, triangles }): Part => {
    const start = end;
    const count = vertices.positions.length / 3;
    end += count;
    transformVertices(vertices, worldMatrixOf(mesh).multiply(toSurface), vertexRange(surface, start, count));
    for (let i = 0; i < triangles.length; i++) {
      if (!(triangles[i] < count))
        throw new RangeError(`Index ${i} of "${mesh.name}" is ${triangles[i]}, but it has ${count} vertices.`);
      surface.triangles[corner++] = start + triangles[i];
    }
    const { skeleton } = mesh;
    const skin = skeleton && {
      skeleton,
      bones: skeleton.bones.map((bone) => boneMatrix(bone, mesh).multiply(toSurface)),
    };
    return { mesh, vertices, start, skin: skin ?? undefined };
  });
  return { parts, surface };
}
