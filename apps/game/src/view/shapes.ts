// Nearly everything on the stage is a few coloured shapes, merged into one mesh. The camera looks along +z.
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCylinderVertexData } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import { CreateSphereVertexData } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Point } from "../levels/level.ts";

export type Triple = readonly [number, number, number];

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** The same numbers from 0 to 1 for the same seed, so that a level always looks the same. */
export function seededRandom(seed: number): () => number {
  let count = seed;
  return () => Math.abs(Math.sin(12.9898 * ++count) * 43758.5453) % 1;
}

function shapeOf(positions: number[], indices: number[]): VertexData {
  const normals: number[] = [];
  VertexData.ComputeNormals(positions, indices, normals);
  return Object.assign(new VertexData(), { positions, indices, normals });
}

export const merge = ([first, ...others]: VertexData[]): VertexData => first.merge(others, true);

/** A smooth skin over rings of points. Seen from above, each ring runs anticlockwise and lies below the last. */
export function skin(rings: readonly (readonly Triple[])[]): VertexData {
  const around = rings[0].length;
  const indices = range((rings.length - 1) * around).flatMap((here) => {
    const next = here - (here % around) + ((here + 1) % around);
    return [here, here + around, next, next, here + around, next + around];
  });
  return shapeOf(rings.flat(2), indices);
}

/** A convex outline drawn out along z, with flat faces and no back. */
export function prism(outline: readonly Point[], depth: number): VertexData {
  const fan = (corners: readonly Triple[]): VertexData =>
    shapeOf(
      corners.flat(),
      range(corners.length - 2).flatMap((i) => [0, i + 1, i + 2]),
    );
  const near = (i: number): Triple => [...outline[i % outline.length], -depth / 2];
  const far = (i: number): Triple => [...outline[i % outline.length], depth / 2];
  const corners = range(outline.length);
  return merge([fan(corners.map(near)), ...corners.map((i) => fan([near(i), far(i), far(i + 1), near(i + 1)]))]);
}

/** A box with round edges. One that is to bend needs `cuts` along its length. */
export function roundedBox(size: Triple, radius: number, cuts = 1): VertexData {
  const core = new Vector3(...size).scale(0.5).subtractFromFloats(radius, radius, radius);
  // The corners are the eighths of a ball, moved apart.
  const arc = range(4).map((i) => (i * Math.PI) / 6);
  const between = range(cuts - 1).map((i) => 1 - (2 * (i + 1)) / cuts);
  const quarter = (index: number, x: number, z: number): Triple[] => arc.map((a) => [a + (index * Math.PI) / 2, x, z]);
  const around: Triple[] = [
    ...quarter(0, 1, 1),
    ...between.map((x): Triple => [Math.PI / 2, x, 1]),
    ...quarter(1, -1, 1),
    ...quarter(2, -1, -1),
    ...between.map((x): Triple => [-Math.PI / 2, -x, -1]),
    ...quarter(3, 1, -1),
  ];
  // Each level is an angle from straight up, a side, and 0 for the spine that closes the top or the bottom.
  const levels: Triple[] = [
    [0, 1, 0],
    ...arc.map((a): Triple => [a, 1, 1]),
    ...arc.map((a): Triple => [a + Math.PI / 2, -1, 1]),
    [Math.PI, -1, 0],
  ];
  const normals: number[] = [];
  const rings = levels.map(([tilt, y, width]) =>
    around.map(([turn, x, z]): Triple => {
      const [nx, ny, nz] = [Math.sin(tilt) * Math.cos(turn), Math.cos(tilt), Math.sin(tilt) * Math.sin(turn)];
      normals.push(nx, ny, nz);
      return [x * core.x + radius * nx, y * core.y + radius * ny, width * z * core.z + radius * nz];
    }),
  );
  return Object.assign(skin(rings), { normals });
}

const withoutUvs = ({ positions, indices, normals }: VertexData): VertexData =>
  Object.assign(new VertexData(), { positions, indices, normals });

export function ball(size: number | Triple, segments = 6): VertexData {
  const [diameterX, diameterY, diameterZ] = typeof size === "number" ? [size, size, size] : size;
  return withoutUvs(CreateSphereVertexData({ diameterX, diameterY, diameterZ, segments }));
}

/** Along y. */
export function rod(diameter: number, height: number, tessellation = 12): VertexData {
  return withoutUvs(CreateCylinderVertexData({ diameter, height, tessellation }));
}

/** Colours a shape, turns it by angles about x, y and z, and moves it. */
export function part(shape: VertexData, color: string, at: Triple = [0, 0, 0], turn: Triple = [0, 0, 0]): VertexData {
  const rgba = Color4.FromHexString(color).asArray();
  shape.colors = range((shape.positions?.length ?? 0) / 3).flatMap(() => rgba);
  return shape.transform(Matrix.Compose(Vector3.One(), Quaternion.FromEulerAngles(...turn), new Vector3(...at)));
}

export function assemble(name: string, material: Material, parts: VertexData[]): Mesh {
  const mesh = new Mesh(name, material.getScene());
  merge(parts).applyToMesh(mesh);
  mesh.material = material;
  mesh.isPickable = false;
  return mesh;
}
