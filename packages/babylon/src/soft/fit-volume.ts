import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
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

/** Turns the grain of a material along with its mesh. */
function turned(material: Material | undefined, matrix: Matrix): Material | undefined {
  if (material?.law !== "orthotropic") return material;
  const { axes = [1, 0, 0, 0, 1, 0, 0, 0, 1] } = material;
  const [first, second] = [0, 3].map((at) => Vector3.TransformNormal(Vector3.FromArray(axes, at), matrix).normalize());
  const third = first.cross(second).normalize();
  return { ...material, axes: [first, third.cross(first), third].flatMap((axis) => axis.asArray()) };
}

/** Gives the same mesh back if nothing changes, so that bodies go on sharing it. */
export function transformVolume(volume: VolumeMesh, matrix: Matrix): VolumeMesh {
  const { m } = matrix;
  if (areEqual(m, Matrix.IdentityReadOnly.m, 1e-6)) return volume;
  const positions = volume.positions.map((_, i, all) => {
    const [axis, at] = [i % 3, i - (i % 3)];
    return m[axis] * all[at] + m[4 + axis] * all[at + 1] + m[8 + axis] * all[at + 2] + m[12 + axis];
  });
  const regions = volume.regions.map((region) => ({ ...region, material: turned(region.material, matrix) }));
  return (volume.kind === "tet" ? createTetMesh : createHexMesh)(positions, volume.elements, { ...volume, regions });
}

/**
 * Brings a volume mesh from a node's own space to that of the node's `surface`.
 *
 * @param stretch The node's scale, shear and mirror.
 * @param madeFor The surface that the volume was made for, if that may have had other units than the node has.
 */
export function fitVolume(volume: VolumeMesh, stretch: Matrix, surface: Surface, madeFor?: Surface): VolumeMesh {
  if (!madeFor) return transformVolume(volume, stretch);
  const positions = Float32Array.from(madeFor.positions);
  transformVertices({ positions }, stretch, { positions });
  const ratio = diagonalOf(boundsOf(surface.positions)) / diagonalOf(boundsOf(positions));
  return transformVolume(volume, Matrix.Scaling(ratio, ratio, ratio).multiply(stretch));
}
