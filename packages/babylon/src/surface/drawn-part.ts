import { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Part, restVertices, sourceOf } from "./read-model.ts";
import type { Vertices } from "./vertices.ts";

const low = new Vector3();
const high = new Vector3();

/** Instances draw their source's vertices, so neither can deform alone. A copy is drawn in the place of such a mesh. */
function standInFor(original: AbstractMesh): Mesh {
  const mesh = sourceOf(original).clone(original.name, original, true, false);
  mesh.unfreezeWorldMatrix();
  mesh.setPivotMatrix(Matrix.Identity(), false);
  mesh.position.setAll(0);
  mesh.rotation.setAll(0);
  mesh.rotationQuaternion = null;
  mesh.scaling.setAll(1);
  mesh.setEnabled(true);
  mesh.isVisible = original.isVisible;
  mesh.isPickable = original.isPickable;
  mesh.metadata = original.metadata;
  original.isVisible = false;
  for (const light of original.getScene().lights) {
    for (const generator of light.getShadowGenerators()?.values() ?? []) {
      const casters = generator.getShadowMap()?.renderList;
      if (casters?.includes(original)) casters.push(mesh);
    }
  }
  return mesh;
}

/** A mesh with a geometry of its own, whose positions, normals and tangents are rewritten. */
export class DrawnPart {
  readonly part: Part;
  readonly mesh: Mesh;
  /** What `upload` sends, in the mesh's own space. */
  readonly vertices: Vertices;
  /** The world matrix that the vertices were last written for. */
  readonly matrix = Matrix.Zero();

  constructor(part: Part) {
    const source = sourceOf(part.mesh);
    const mesh = source === part.mesh && source.instances.length === 0 ? source : standInFor(part.mesh);
    const { positions, normals, tangents } = part.vertices;
    this.part = part;
    this.mesh = mesh;
    this.vertices = { positions: positions.slice(), normals: normals?.slice(), tangents: tangents?.slice() };
    mesh.skeleton = null;
    mesh.morphTargetManager = null;
    mesh.makeGeometryUnique();
    mesh.setVerticesData("position", this.vertices.positions, true);
    if (this.vertices.normals) mesh.setVerticesData("normal", this.vertices.normals, true);
    if (this.vertices.tangents) mesh.setVerticesData("tangent", this.vertices.tangents, true);
    mesh.doNotSyncBoundingInfo = false;
    // This also drops the skinned points that picking may have cached.
    mesh.refreshBoundingInfo();
    for (const subMesh of mesh.subMeshes) subMesh.setBoundingInfo(new BoundingInfo(low, high));
    if (mesh.geometry) restVertices.set(mesh.geometry, part.vertices);
  }

  /** @param bounds Around the vertices. */
  upload(bounds: ArrayLike<number>): void {
    const { mesh, vertices, matrix } = this;
    mesh.updateVerticesData("position", vertices.positions);
    if (vertices.normals) mesh.updateVerticesData("normal", vertices.normals);
    if (vertices.tangents) mesh.updateVerticesData("tangent", vertices.tangents);
    low.fromArray(bounds as number[], 0);
    high.fromArray(bounds as number[], 3);
    mesh.getBoundingInfo().reConstruct(low, high, matrix);
    for (const subMesh of mesh.subMeshes)
      if (!subMesh.IsGlobal) subMesh.getBoundingInfo().reConstruct(low, high, matrix);
  }
}
