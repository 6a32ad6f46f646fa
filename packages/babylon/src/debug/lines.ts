// The layers made of lines.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { boundaryFaces, uniqueEdges, type VolumeMesh } from "@pliant/core-mesh";
import { type Entity, getContacts, getPinned, type SoftWorld } from "@pliant/ecs";
import { createLayerMesh, type Layer, type Rgb, writeVertices } from "./layer.ts";

function edgeLayer(name: string, scene: Scene, volume: VolumeMesh, edges: Uint32Array, color: Rgb): Layer {
  const mesh = createLayerMesh(name, scene, color, Constants.MATERIAL_LineListDrawMode);
  const positions = Float32Array.from(volume.positions);
  writeVertices(mesh, positions);
  mesh.setIndices(edges);
  return {
    mesh,
    update(nodes) {
      positions.set(nodes);
      writeVertices(mesh, positions);
    },
  };
}

export function wireframeLayer(scene: Scene, volume: VolumeMesh): Layer {
  return edgeLayer("wireframe", scene, volume, uniqueEdges(volume), [0.2, 0.55, 0.95]);
}

export function boundaryLayer(scene: Scene, volume: VolumeMesh): Layer {
  const { faces } = boundaryFaces(volume);
  const corners = volume.kind === "tet" ? 3 : 4;
  // Two faces run along each edge, in opposite directions.
  const edges = Array.from(faces).flatMap((node, at) => {
    const next = faces[at - (at % corners) + ((at + 1) % corners)];
    return node < next ? [node, next] : [];
  });
  return edgeLayer("boundary", scene, volume, Uint32Array.from(edges), [0.1, 0.75, 0.5]);
}

/** Lines that come and go. `segments` gives six numbers for each. They show through whatever is in front. */
function markerLayer(name: string, scene: Scene, color: Rgb, segments: (nodes: Float64Array) => number[]): Layer {
  const mesh = createLayerMesh(name, scene, color, Constants.MATERIAL_LineListDrawMode);
  mesh.renderingGroupId = 1;
  let positions = new Float32Array(0);
  return {
    mesh,
    update(nodes) {
      const values = segments(nodes);
      mesh.isVisible = values.length > 0;
      if (!mesh.isVisible) return;
      const grows = values.length > positions.length;
      if (grows) positions = new Float32Array(2 * values.length);
      // Spare room holds lines of no length.
      for (let i = 0; i < positions.length; i++) positions[i] = values[i] ?? values[i % 3];
      writeVertices(mesh, positions);
      if (grows) mesh.setIndices(Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => vertex));
    },
  };
}

/** The twelve edges of an octahedron about a point. */
function diamond(center: ArrayLike<number>, radius: number): number[] {
  const corner = (along: number, sign: number): number[] =>
    [0, 1, 2].map((axis) => center[axis] + (axis === along % 3 ? sign * radius : 0));
  return [0, 1, 2].flatMap((axis) =>
    [-1, 1].flatMap((first) => [-1, 1].flatMap((second) => [...corner(axis, first), ...corner(axis + 1, second)])),
  );
}

/** @param size Of the body, in metres. */
export function pinLayer(scene: Scene, world: SoftWorld, body: Entity, size: number): Layer {
  return markerLayer("pins", scene, [1, 0.2, 0.3], (nodes) =>
    getPinned(world, body).flatMap((node) => diamond(nodes.subarray(3 * node, 3 * node + 3), 0.012 * size)),
  );
}

/** A mark at each contact, and a line along its force. The strongest is a fifth of `size` long. */
export function contactLayer(scene: Scene, world: SoftWorld, body: Entity, size: number): Layer {
  return markerLayer("contacts", scene, [1, 0.55, 0], () => {
    const contacts = getContacts(world, body);
    const strongest = contacts.reduce((most, { force }) => Math.max(most, Math.hypot(...force)), 0);
    return contacts.flatMap(({ point, force }) => [
      ...point,
      ...point.map((value, axis) => value + (0.2 * size * force[axis]) / strongest),
      ...diamond(point, 0.006 * size),
    ]);
  });
}
