import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { createHexMesh, createTetMesh, type Material, type Surface, type VolumeMesh } from "@pliant/core-mesh";
import { boundsOf, diagonalOf, transformVertices } from "../surface/vertices.ts";
import { areEqual } from "../transforms/poses.ts";

const describe = (bounds: number[]): string =>
  [bounds.slice(0, 3), bounds.slice(3)].map((corner) => `[${corner.map((x) => +x.toPrecision(3))}]`).join(" to ");

/** Refuses a surface that lies far outside a volume mesh, which is a mistake of units or of space. */
export function checkOverlap(name: string, surface: Surface, volume: VolumeMesh, cure: string): void {
  const [drawn, solved] = [boundsOf(surface.positions), boundsOf(volume.positions)];
  const slack = 0.5 * diagonalOf(solved);
  if (drawn.every((value, i) => (i < 3 ? value >= solved[i] - slack : value <= solved[i] + slack))) return;
  throw new RangeError(`"${name}" spans ${describe(drawn)}, but its volume mesh spans ${describe(solved)}. ${cure}`);
}

/** Mirrors the grain of a material in z, and keeps its axes a rotation. */
function mirrored(material: Material | undefined): Material | undefined {
  if (material?.law !== "orthotropic" || !material.axes) return material;
  return { ...material, axes: material.axes.map((value, i) => ((i % 3 === 2) === i >= 6 ? value : -value)) };
}

/**
 * Brings a volume mesh from a node's own space to that of the node's `surface`.
 *
 * @param stretch The node's scale, shear and mirror.
 * @param madeFor The surface that the volume was made for, if that may have had other units than the node has.
 */
export function fitVolume(volume: VolumeMesh, stretch: Matrix, surface: Surface, madeFor?: Surface): VolumeMesh {
  let matrix = stretch;
  if (madeFor) {
    const positions = Float32Array.from(madeFor.positions);
    transformVertices({ positions }, stretch, { positions });
    const ratio = diagonalOf(boundsOf(surface.positions)) / diagonalOf(boundsOf(positions));
    matrix = Matrix.Scaling(ratio, ratio, ratio).multiply(stretch);
  }
  const { m } = matrix;
  if (areEqual(m, Matrix.IdentityReadOnly.m, 1e-5)) return volume;
  const positions = volume.positions.map((_, i, all) => {
    const [axis, at] = [i % 3, i - (i % 3)];
    return m[axis] * all[at] + m[4 + axis] * all[at + 1] + m[8 + axis] * all[at + 2];
  });
  const regions = volume.regions.map((region) =>
    matrix.determinant() < 0 ? { ...region, material: mirrored(region.material) } : region,
  );
  return (volume.kind === "tet" ? createTetMesh : createHexMesh)(positions, volume.elements, { ...volume, regions });
}
