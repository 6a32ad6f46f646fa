import type * as Rapier from "@dimforge/rapier3d-compat";
import type { ShapePiece } from "@pliant/contact";
import { rotateVector } from "@pliant/linalg";
import { type RapierModule, readVector, scratch } from "./rapier.ts";
import {
  boxTriangles,
  heightfieldTriangles,
  latheTriangles,
  polylineTriangles,
  type Triangles,
  voxelTriangles,
  weld,
} from "./triangulate.ts";

const flat = (...points: Rapier.Vector[]): number[] => points.flatMap(({ x, y, z }) => [x, y, z]);

function placed(piece: ShapePiece, { x, y, z }: Rapier.Vector, rotation: Rapier.Rotation): ShapePiece {
  if (piece.form === "plane") throw new RangeError("a compound holds a half-space");
  const positions = Float64Array.from(piece.positions);
  const turn = [rotation.x, rotation.y, rotation.z, rotation.w];
  for (let i = 0; i < positions.length; i += 3)
    rotateVector(turn, positions.subarray(i, i + 3), positions.subarray(i, i + 3));
  return { ...piece, positions: positions.map((value, i) => value + [x, y, z][i % 3]) };
}

/** Any shape that Rapier hands back, as triangles with a radius. */
export function piecesOf(rapier: RapierModule, shape: Rapier.Shape): ShapePiece[] {
  const { ShapeType } = rapier;
  const { borderRadius = 0 } = shape as { borderRadius?: number };
  const solid = (triangles: Triangles): ShapePiece[] => [{ form: "solid", ...triangles, radius: borderRadius }];
  const sheet = (triangles: Triangles, radius = borderRadius): ShapePiece[] => [
    { form: "sheet", ...triangles, radius },
  ];
  const { radius, halfHeight } = shape as Rapier.Capsule;
  const { a, b, c } = shape as Rapier.Triangle;
  const { vertices, indices } = shape as Rapier.TriMesh;
  switch (shape.type) {
    case ShapeType.Ball:
      return sheet({ positions: [0, 0, 0], triangles: [0, 0, 0] }, radius);
    case ShapeType.Capsule:
      return sheet({ positions: [0, -halfHeight, 0, 0, halfHeight, 0], triangles: [0, 1, 1] }, radius);
    case ShapeType.Cuboid:
    case ShapeType.RoundCuboid: {
      const { x, y, z } = (shape as Rapier.Cuboid).halfExtents;
      return x && y && z ? solid(boxTriangles(x, y, z)) : sheet(boxTriangles(x, y, z));
    }
    case ShapeType.Cylinder:
    case ShapeType.RoundCylinder:
      return solid(latheTriangles(halfHeight, radius, radius));
    case ShapeType.Cone:
    case ShapeType.RoundCone:
      return solid(latheTriangles(halfHeight, radius, 0));
    case ShapeType.ConvexPolyhedron:
    case ShapeType.RoundConvexPolyhedron:
      return solid(weld({ positions: vertices, triangles: indices }));
    case ShapeType.Segment:
      return sheet({ positions: flat(a, b), triangles: [0, 1, 1] });
    case ShapeType.Polyline:
      return sheet(polylineTriangles(shape as Rapier.Polyline));
    case ShapeType.Triangle:
    case ShapeType.RoundTriangle:
      return sheet({ positions: flat(a, b, c), triangles: [0, 1, 2] });
    case ShapeType.TriMesh:
      return sheet(weld({ positions: vertices, triangles: indices }));
    case ShapeType.HeightField:
      return sheet(heightfieldTriangles(shape as Rapier.Heightfield));
    case ShapeType.Voxels:
      return solid(voxelTriangles(shape as Rapier.Voxels));
    case ShapeType.HalfSpace: {
      const { x, y, z } = (shape as Rapier.HalfSpace).normal;
      return [{ form: "plane", normal: [x, y, z] }];
    }
    case ShapeType.Compound: {
      const { shapes, positions, rotations } = shape as Rapier.Compound;
      return shapes.flatMap((child, i) =>
        piecesOf(rapier, child).map((piece) => placed(piece, positions[i], rotations[i])),
      );
    }
    default:
      throw new RangeError(`its shape type ${shape.type} is not one of Rapier 0.21`);
  }
}

/** A hash of every bit of the pieces' numbers. */
export function hashOf(pieces: readonly ShapePiece[]): number {
  let hash = pieces.length;
  for (const value of pieces.flatMap(Object.values)) {
    const numbers = Float64Array.from(typeof value === "object" ? value : [value.length ?? value]);
    for (const word of new Int32Array(numbers.buffer)) hash = Math.imul((hash >>> 15) ^ hash ^ word, 0x2c1b3c6d) + 1;
  }
  return hash;
}

/** Writes the four numbers that Rapier's setters can change in a shape without replacing it. */
export function readSize(
  { ShapeType }: RapierModule,
  collider: Rapier.Collider,
  type: Rapier.ShapeType,
  out: Float64Array,
): void {
  out.fill(0);
  if (type >= ShapeType.RoundCuboid && type <= ShapeType.RoundConvexPolyhedron) out[3] = collider.roundRadius();
  switch (type) {
    case ShapeType.Cuboid:
    case ShapeType.RoundCuboid:
      readVector(collider.halfExtents(scratch.vector) ?? scratch.vector, out);
      break;
    case ShapeType.Ball:
    case ShapeType.Capsule:
    case ShapeType.Cylinder:
    case ShapeType.RoundCylinder:
    case ShapeType.Cone:
    case ShapeType.RoundCone:
      out[0] = collider.radius();
      out[1] = type === ShapeType.Ball ? 0 : collider.halfHeight();
      break;
    case ShapeType.Voxels: {
      // Rapier does not say when a voxel is set, so the voxels are read again and hashed.
      collider.clearShapeCache();
      const cells = (collider.shape as Rapier.Voxels).data;
      out[0] = cells.length;
      for (let i = 0; i < cells.length; i++) out[1] = Math.imul(out[1] ^ cells[i], 0x01000193);
    }
  }
}
