import { addScaled, along, load, normalise, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";
import { FAIR, FLOOR } from "./quality.ts";
import { Smoother } from "./smooth.ts";
import type { WorkMesh } from "./work-mesh.ts";

const ROUNDS = 12;
/** The excess of volume that padded parts may keep. */
const EXCESS = 0.08;
/** A mesh with this many times the solid's volume stands for a sheet or a wire, whose volume means nothing. */
const SHEET_RATIO = 2.5;

/**
 * Moves the boundary along its normals until the mesh has the solid's volume: flat faces cut inside a curved
 * surface, and padding adds to thin parts. A node with no error does not move, so exact facets stay put.
 */
export function* matchVolume(mesh: WorkMesh, solidVolume: number): Task {
  const { positions, quadrics } = mesh;
  const smoother = new Smoother(mesh);
  const [point, normal] = [vector(), vector()];
  const nodes: number[] = [];
  const errors: number[] = [];
  yield* each(mesh.nodeCount, 4096, (node) => {
    if (!mesh.onBoundary[node] || mesh.stars[node].length === 0) return;
    const reach = Math.sqrt(normalise(mesh.volumeGradient(node, normal)));
    nodes.push(node);
    errors.push(Math.sqrt(quadrics.project(node, node, load(positions, node, point), reach)));
  });

  // The nodes with the largest errors already stand out the most, so they move no farther than the rest.
  const cap = errors.reduce((sum, error) => sum + error, 0) / (2 * errors.length);
  for (const [i, error] of errors.entries()) errors[i] = Math.min(error, cap);

  for (let round = 0; round < ROUNDS; round++) {
    let [volume, byError, byPadding] = [0, 0, 0];
    yield* each(nodes.length, 1024, (i) => {
      volume += along(positions, nodes[i], mesh.volumeGradient(nodes[i], normal)) / 3;
      const area = normalise(normal);
      byError += area * errors[i];
      byPadding += area * quadrics.padding(nodes[i]);
    });
    const shrinking = volume > solidVolume;
    const missing = solidVolume * (shrinking ? 1 + EXCESS : 1) - volume;
    const rate = byError + (shrinking ? byPadding : 0);
    if ((shrinking ? -missing : missing) < 0.002 * volume || volume > SHEET_RATIO * solidVolume || rate === 0) return;
    const scale = Math.max(-0.3, Math.min(2, missing / rate));
    // Angles are spent only on a large miss.
    const least = Math.abs(missing) > 0.04 * volume && round > 1 ? FLOOR : FAIR;
    yield* each(nodes.length, 128, (i) => {
      const node = nodes[i];
      const shift = scale * (errors[i] + (shrinking ? quadrics.padding(node) : 0));
      if (shift === 0) return;
      normalise(mesh.volumeGradient(node, normal));
      addScaled(load(positions, node, point), shift, normal, point);
      smoother.approach(node, point, Math.min(least, mesh.worst(node)));
    });
  }
}
