import { HEX_CORNER_TETS } from "../element-shape.ts";
import { tetOrientation } from "../geometry/orientation.ts";
import type { HexMesh, MeshOptions, TetMesh } from "../mesh.ts";
import { checkCoordinates, checkFlat, copyIndices } from "./check-arrays.ts";
import { copyGroups } from "./groups.ts";

function copyMesh(
  positions: ArrayLike<number>,
  elements: ArrayLike<number>,
  corners: number,
  options: MeshOptions,
): Omit<TetMesh, "kind"> {
  const [item, name] = corners === 4 ? ["Tet", "tets"] : ["Hex", "hexes"];
  checkCoordinates(positions);
  checkFlat(elements, corners, name);
  const nodeCount = positions.length / 3;
  const elementCount = elements.length / corners;
  return {
    nodeCount,
    elementCount,
    positions: new Float64Array(positions),
    elements: copyIndices(elements, nodeCount, "node", (place) => `${item} ${Math.floor(place / corners)}`),
    ...copyGroups(options, nodeCount, elementCount),
  };
}

function swap(nodes: Uint32Array, i: number, j: number): void {
  const node = nodes[i];
  nodes[i] = nodes[j];
  nodes[j] = node;
}

/**
 * Makes an immutable tet mesh from copies of flat arrays. A tet that is wound negatively has its last two nodes
 * swapped. Unused nodes and slivers are accepted; a tet that is flat to within rounding is an error.
 *
 * @param positions Rest positions in metres: `x0, y0, z0, x1, …`.
 * @param tets Node indices from 0, four to a tet.
 */
export function createTetMesh(
  positions: ArrayLike<number>,
  tets: ArrayLike<number>,
  options: MeshOptions = {},
): TetMesh {
  const mesh = copyMesh(positions, tets, 4, options);
  const nodes = mesh.elements;
  for (let at = 0; at < nodes.length; at += 4) {
    const sign = tetOrientation(mesh.positions, nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]);
    if (sign === 0) {
      throw new RangeError(
        `Tet ${at / 4} is flat: nodes ${nodes.subarray(at, at + 4).join(", ")} lie in one plane. Remove it or move a node.`,
      );
    }
    if (sign < 0) swap(nodes, at + 2, at + 3);
  }
  return { kind: "tet", ...mesh };
}

/**
 * Makes an immutable hex mesh from copies of flat arrays. A mirrored hex has its top and bottom swapped.
 * A hex that is flat or folded at a corner is an error.
 *
 * @param positions Rest positions in metres: `x0, y0, z0, x1, …`.
 * @param hexes Node indices from 0, eight to a hex, in the order 000, 100, 110, 010, 001, 101, 111, 011.
 */
export function createHexMesh(
  positions: ArrayLike<number>,
  hexes: ArrayLike<number>,
  options: MeshOptions = {},
): HexMesh {
  const mesh = copyMesh(positions, hexes, 8, options);
  const nodes = mesh.elements;
  for (let at = 0; at < nodes.length; at += 8) {
    let winding = 0;
    for (let i = 0; i < 32; i += 4) {
      const corner = nodes[at + HEX_CORNER_TETS[i]];
      const sign = tetOrientation(
        mesh.positions,
        corner,
        nodes[at + HEX_CORNER_TETS[i + 1]],
        nodes[at + HEX_CORNER_TETS[i + 2]],
        nodes[at + HEX_CORNER_TETS[i + 3]],
      );
      winding ||= sign;
      if (sign === 0 || sign !== winding) {
        throw new RangeError(
          `Hex ${at / 8} is flat or folded at node ${corner}. List its corners as 000, 100, 110, 010, 001, 101, 111, 011, or move the node.`,
        );
      }
    }
    if (winding < 0) for (let i = at; i < at + 4; i++) swap(nodes, i, i + 4);
  }
  return { kind: "hex", ...mesh };
}
