import { HEX } from "../element-shape.ts";
import { tetOrientation } from "../geometry/orientation.ts";
import type { HexMesh, TetMesh } from "../mesh.ts";

function tetsOf(hexes: Uint32Array): Uint32Array {
  return new Uint32Array(6 * hexes.length).map((_, i) => 6 * hexes[Math.floor(i / 6)] + (i % 6));
}

/**
 * Splits hex `h` into tets `6h` to `6h + 5` on the same nodes, and carries regions and sets over.
 * Neighbours always agree on the diagonal of the face that they share.
 */
export function splitHexes(mesh: HexMesh): TetMesh {
  if (mesh.kind !== "hex") throw new TypeError(`splitHexes needs a hex mesh, got a ${mesh.kind} mesh.`);
  const elements = new Uint32Array(24 * mesh.elementCount);
  const quad = new Uint32Array(4);
  let filled = 0;
  // Every face is cut through its lowest node, which both of its hexes can tell. Joining the hex's lowest node
  // to the three faces that lack it cuts the other three faces by that same rule.
  for (let hex = 0; hex < mesh.elementCount; hex++) {
    const nodes = mesh.elements.subarray(8 * hex, 8 * hex + 8);
    const apex = nodes.reduce((a, b) => Math.min(a, b));
    for (let face = 0; face < 24; face += 4) {
      let lowest = 0;
      for (let i = 0; i < 4; i++) {
        quad[i] = nodes[HEX.faces[face + i]];
        if (quad[i] < quad[lowest]) lowest = i;
      }
      if (quad[lowest] === apex) continue;
      for (let half = 1; half < 3; half++) {
        const b = quad[(lowest + half) & 3];
        const c = quad[(lowest + half + 1) & 3];
        if (tetOrientation(mesh.positions, apex, quad[lowest], b, c) <= 0) {
          throw new RangeError(
            `Hex ${hex} is too warped to split into tets. Flatten its faces or refine the mesh there.`,
          );
        }
        elements[filled++] = apex;
        elements[filled++] = quad[lowest];
        elements[filled++] = b;
        elements[filled++] = c;
      }
    }
  }
  return {
    ...mesh,
    kind: "tet",
    elementCount: 6 * mesh.elementCount,
    elements,
    regions: mesh.regions.map((region) => ({ ...region, elements: tetsOf(region.elements) })),
    elementSets: new Map([...mesh.elementSets].map(([name, set]) => [name, tetsOf(set)])),
  };
}
