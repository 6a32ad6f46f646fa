import { addScaled, load, normalise, squaredDistance, vector } from "../math/vector.ts";
import type { Solid } from "../surface/solid.ts";
import { each, type Task } from "../task.ts";
import { FAIR } from "./quality.ts";
import { Smoother } from "./smooth.ts";
import type { WorkMesh } from "./work-mesh.ts";

/** A node may stand out from the surface by this fraction of the side of the area that it stands for. */
const LONGEST_SPIKE = 0.3;

/** The tangent planes of a rough patch can meet far from it. A node that has gone there is drawn back. */
export function* bluntSpikes(mesh: WorkMesh, { probe, winding }: Solid): Task {
  const { positions, quadrics } = mesh;
  const smoother = new Smoother(mesh);
  const [point, normal] = [vector(), vector()];
  yield* each(mesh.nodeCount, 256, (node) => {
    if (!mesh.onBoundary[node] || mesh.stars[node].length === 0) return;
    const area = normalise(mesh.volumeGradient(node, normal));
    const padding = quadrics.padding(node);
    const allowed = padding + LONGEST_SPIKE * Math.sqrt(area);
    probe.closest(load(positions, node, point));
    // The cap over a hole is far from any triangle too, but its winding number is about a half.
    if (squaredDistance(point, 0, probe.point, 0) <= allowed * allowed || Math.abs(winding(point)) > 0.25) return;
    addScaled(probe.point, (padding + allowed) / 2, probe.normal, point);
    smoother.approach(node, point, Math.min(FAIR, mesh.worst(node)));
  });
}
