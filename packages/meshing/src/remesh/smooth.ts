import {
  addScaled,
  along,
  dot,
  load,
  mix,
  normalise,
  squaredDistance,
  triangleNormal,
  vector,
} from "../math/vector.ts";
import { FAIR, GOOD } from "./quality.ts";
import type { WorkMesh } from "./work-mesh.ts";

/** For each corner of a tet, the opposite face, winding towards it. */
const OPPOSITE = [
  [1, 3, 2],
  [0, 2, 3],
  [0, 3, 1],
  [0, 1, 2],
];

/** Moves single nodes: onto the surface, to even out the edges, and away from flat tets. */
export class Smoother {
  private readonly mesh: WorkMesh;
  private readonly near: number[] = [];
  private readonly here = vector();
  private readonly goal = vector();
  private readonly point = vector();
  private readonly normal = vector();

  constructor(mesh: WorkMesh) {
    this.mesh = mesh;
  }

  /** Tries to raise the tets around a node to `wanted`. A boundary node may lower them as far as `least` to reach the surface. */
  relax(node: number, wanted: number, least: number): void {
    const { mesh, near, here, goal, point } = this;
    const { positions } = mesh;
    const onBoundary = mesh.onBoundary[node] === 1;
    const count = mesh.neighbours(node, onBoundary, near);
    let squares = 0;
    goal.fill(0);
    for (let i = 0; i < count; i++) {
      addScaled(goal, 1 / count, load(positions, near[i], point), goal);
      squares += mesh.squaredLength(node, near[i]);
    }
    const size = Math.sqrt(squares / count);
    load(positions, node, here);
    if (onBoundary) {
      // Only the part of the step along the boundary evens anything out.
      const normal = mesh.volumeGradient(node, this.normal);
      normalise(normal);
      addScaled(goal, dot(here, normal) - dot(goal, normal), normal, goal);
      mesh.quadrics.project(node, node, goal, 2 * size);
    }
    const worst = mesh.worst(node);
    if (squaredDistance(goal, 0, here, 0) > 1e-20 * squares) {
      if (mesh.allows(node, goal, Math.min(worst, GOOD))) mesh.move(node, goal);
      else if (onBoundary) this.settle(node, size, least);
    }
    if (mesh.worst(node) < wanted) this.lift(node, size, least);
  }

  /** Moves a node as far towards `goal` as `least` allows. */
  approach(node: number, goal: Float64Array, least: number): void {
    const { mesh, here, point } = this;
    load(mesh.positions, node, here);
    for (let share = 1; share > 0.1; share /= 2) {
      if (!mesh.allows(node, mix(here, goal, share, point), least)) continue;
      mesh.move(node, point);
      return;
    }
  }

  private settle(node: number, size: number, least: number): void {
    const { mesh, goal } = this;
    const error = mesh.quadrics.project(node, node, load(mesh.positions, node, goal), 2 * size);
    const squaredGap = squaredDistance(goal, 0, mesh.positions, node);
    if (squaredGap < 1e-20 * size * size) return;
    // A gap that is no larger than the roughness of the fit is not worth a poor tet.
    this.approach(node, goal, Math.min(mesh.worst(node), squaredGap > 25 * error ? least : FAIR));
  }

  /** Moves a node away from the faces opposite it, most of all in its worst tets, if that improves the worst. */
  private lift(node: number, size: number, least: number): void {
    const { mesh, here, goal, point, normal } = this;
    const { corners, positions, qualities } = mesh;
    const worst = mesh.worst(node);
    load(positions, node, here);
    goal.fill(0);
    for (const tet of mesh.stars[node]) {
      if (qualities[tet] > 2 * worst) continue;
      const at = 4 * tet;
      const face = OPPOSITE[corners.indexOf(node, at) - at];
      const a = corners[at + face[0]];
      const b = corners[at + face[1]];
      const c = corners[at + face[2]];
      triangleNormal(positions, a, b, c, normal);
      const sixVolumes = dot(here, normal) - along(positions, a, normal);
      const squares =
        mesh.squaredLength(node, a) +
        mesh.squaredLength(node, b) +
        mesh.squaredLength(node, c) +
        mesh.squaredLength(a, b) +
        mesh.squaredLength(b, c) +
        mesh.squaredLength(c, a);
      const ratio = worst / qualities[tet];
      const weight = ratio * ratio * ratio * ratio;
      // The gradient of log(V / l³), where l is the root mean square edge.
      for (let axis = 0; axis < 3; axis++) {
        const away = 3 * here[axis] - positions[3 * a + axis] - positions[3 * b + axis] - positions[3 * c + axis];
        goal[axis] += weight * (normal[axis] / sixVolumes - (3 * away) / squares);
      }
    }
    if (normalise(goal) === 0) return;
    for (let step = 0.18 * size; step > 0.01 * size; step /= 3) {
      addScaled(here, step, goal, point);
      if (mesh.onBoundary[node] && worst >= least) {
        // On a curved surface, a node gives up a little fit to save a poor tet.
        load(point, 0, normal);
        const misfit = mesh.quadrics.project(node, node, point, 2 * size);
        if (misfit > 0 && worst < FAIR) {
          const gap = Math.sqrt(squaredDistance(point, 0, normal, 0));
          mix(point, normal, Math.min(1, Math.sqrt(misfit) / (gap || 1)), point);
        }
      }
      if (!mesh.allows(node, point, 1.01 * worst)) continue;
      mesh.move(node, point);
      return;
    }
  }
}
