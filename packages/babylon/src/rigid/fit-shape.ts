import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { RigidShape } from "@pliant/ecs";
import type { ModelSurface } from "../surface/read-model.ts";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";

type ShapeKind = RigidShape["kind"];

export interface FittedShape {
  readonly shape: RigidShape;
  /** From the shape's own frame to the surface's. */
  readonly offset: Matrix;
}

/** A flat box is this thick, as a share of its shorter side. */
const SLAB = 0.02;

/** Each turns y on to the axis of its index. */
const TURNS = [() => Matrix.RotationZ(Math.PI / 2), () => Matrix.Identity(), () => Matrix.RotationX(Math.PI / 2)];

function area({ positions: p, triangles }: ModelSurface): number {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const cross = (i: number, j: number): number =>
      (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
    sum += Math.hypot(cross(1, 2), cross(2, 0), cross(0, 1)) / 2;
  }
  return sum;
}

/** The kind that the surface is, if it is a whole box, a rectangle or a ball. */
function recognise(surface: ModelSurface, bounds: number[], size: number[], center: number[]): ShapeKind | undefined {
  const { positions, triangles } = surface;
  const tolerance = 1e-4 * diagonalOf(bounds);
  const covered = area(surface);
  const boxArea = 2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]);
  const isOnSide = (at: number): boolean =>
    bounds.some((side, i) =>
      [0, 1, 2].every((corner) => Math.abs(positions[3 * triangles[at + corner] + (i % 3)] - side) <= tolerance),
    );
  const sides = Math.min(...size) <= tolerance ? [1, 2] : [1];
  const fillsBox = sides.some((count) => Math.abs(count * covered - boxArea) <= 1e-3 * boxArea);
  if (fillsBox && triangles.every((_, at) => at % 3 > 0 || isOnSide(at))) return "box";
  const radius = Math.max(...size) / 2;
  const isOnBall = (vertex: number): boolean =>
    Math.abs(Math.hypot(...center.map((middle, axis) => positions[3 * vertex + axis] - middle)) - radius) <=
    0.02 * radius;
  return covered >= 0.93 * 4 * Math.PI * radius ** 2 && triangles.every(isOnBall) ? "ball" : undefined;
}

/** A flat box grows behind its normals, so that the drawn side is where things rest. */
function thicken({ normals }: ModelSurface, size: number[], center: number[]): void {
  const [least, middle] = size.toSorted((a, b) => a - b);
  if (least > 1e-3 * SLAB * middle) return;
  const axis = size.indexOf(least);
  const facing = normals.reduce((sum, value, i) => (i % 3 === axis ? sum + value : sum), 0);
  size[axis] = SLAB * middle;
  center[axis] -= (Math.sign(facing) * size[axis]) / 2;
}

/** The axis of a round shape: the one across which its two sides are most alike. */
function roundAxis(size: number[]): number {
  const unlike = (axis: number): number => Math.abs(size[(axis + 1) % 3] - size[(axis + 2) % 3]);
  return [0, 2].reduce((best, axis) => (unlike(axis) < unlike(best) - 0.02 * size[axis] ? axis : best), 1);
}

/** Without a `kind`: a box or a ball if the surface is one, and else `fallback`. */
export function fitShape(surface: ModelSurface, kind: ShapeKind | undefined, fallback: ShapeKind): FittedShape {
  const { positions, triangles } = surface;
  const bounds = boundsOf(positions);
  const size = [0, 1, 2].map((axis) => bounds[3 + axis] - bounds[axis]);
  const center = [0, 1, 2].map((axis) => bounds[axis] + size[axis] / 2);
  const centered = (turn = Matrix.Identity()): Matrix => turn.setTranslationFromFloats(center[0], center[1], center[2]);
  const chosen = kind ?? recognise(surface, bounds, size, center) ?? fallback;
  switch (chosen) {
    case "box":
      thicken(surface, size, center);
      return { shape: { kind: "box", size }, offset: centered() };
    case "ball":
      return { shape: { kind: "ball", radius: Math.max(...size) / 2 }, offset: centered() };
    case "capsule":
    case "cylinder": {
      const axis = chosen === "capsule" ? size.indexOf(Math.max(...size)) : roundAxis(size);
      const radius = Math.max(size[(axis + 1) % 3], size[(axis + 2) % 3]) / 2;
      const height = chosen === "capsule" ? Math.max(size[axis], 2.001 * radius) : size[axis];
      return { shape: { kind: chosen, radius, height }, offset: centered(TURNS[axis]()) };
    }
    case "hull":
      return { shape: { kind: "hull", positions }, offset: Matrix.Identity() };
    case "mesh":
      return { shape: { kind: "mesh", positions, triangles }, offset: Matrix.Identity() };
    default:
      throw new RangeError(`shape must be box, ball, capsule, cylinder, hull or mesh, got ${JSON.stringify(kind)}.`);
  }
}
