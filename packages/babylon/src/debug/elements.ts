import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { VolumeMesh } from "@pliant/core-mesh";
import { createLayerMesh, type Layer, type Rgb, writeVertices } from "./layer.ts";

/** The corners of each element's outward triangles. */
const TRIANGLES = {
  tet: [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2],
  hex: [0, 2, 1, 0, 3, 2, 4, 5, 6, 4, 6, 7, 0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5, 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7],
};

/** Faces are shaded as if lit from here. */
const LIGHT = new Vector3(0.35, 0.85, -0.4).normalize();

const [center, a, b, c] = [0, 1, 2, 3].map(() => new Vector3());

export interface ElementStyle {
  readonly shrink: number;
  readonly cut: Plane | undefined;
  /** Called once in each update. */
  colors(): (element: number) => Rgb;
}

function shadeOf(positions: Float32Array, at: number): number {
  a.fromArray(positions, at);
  Vector3.CrossToRef(
    b.fromArray(positions, at + 3).subtractInPlace(a),
    c.fromArray(positions, at + 6).subtractInPlace(a),
    a,
  );
  return 0.78 + 0.22 * Vector3.Dot(a.normalize(), LIGHT);
}

/** Each element as a solid of its own. */
export function elementLayer(scene: Scene, volume: VolumeMesh, { shrink, cut, colors }: ElementStyle): Layer {
  const { elements, elementCount } = volume;
  const triangles = TRIANGLES[volume.kind];
  const corners = elements.length / elementCount;
  const vertexCount = triangles.length * elementCount;
  const positions = new Float32Array(3 * vertexCount);
  const shades = new Float32Array(4 * vertexCount).fill(1);
  const mesh = createLayerMesh("elements", scene, [1, 1, 1]);
  writeVertices(mesh, positions, shades);
  mesh.setIndices(Uint32Array.from({ length: vertexCount }, (_, vertex) => vertex));
  return {
    mesh,
    update(nodes) {
      const colorOf = colors();
      for (let element = 0; element < elementCount; element++) {
        center.setAll(0);
        for (let i = corners * element; i < corners * (element + 1); i++)
          center.addInPlace(Vector3.FromArrayToRef(nodes, 3 * elements[i], a));
        center.scaleInPlace(1 / corners);
        // An element that is cut away shrinks to nothing.
        const size = cut && cut.signedDistanceTo(center) > 0 ? 0 : 1 - shrink;
        const first = triangles.length * element;
        for (let i = 0; i < triangles.length; i++) {
          Vector3.FromArrayToRef(nodes, 3 * elements[corners * element + triangles[i]], a);
          Vector3.LerpToRef(center, a, size, a).toArray(positions, 3 * (first + i));
        }
        const color = colorOf(element);
        for (let vertex = first, shade = 1; vertex < first + triangles.length; vertex++) {
          if (vertex % 3 === 0) shade = shadeOf(positions, 3 * vertex);
          for (let channel = 0; channel < 3; channel++) shades[4 * vertex + channel] = shade * color[channel];
        }
      }
      writeVertices(mesh, positions, shades);
    },
  };
}
