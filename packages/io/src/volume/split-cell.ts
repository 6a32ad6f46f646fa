import type { NumberList } from "../input/number-list.ts";

/** Faces, anticlockwise from outside. Each digit is a corner. */
const FACES: Readonly<Record<number, readonly string[]>> = {
  5: ["0321", "014", "124", "234", "304"],
  6: ["021", "345", "0143", "1254", "2035"],
  8: ["0321", "4567", "0154", "1265", "2376", "3047"],
};

/**
 * Appends the tets that fill a pyramid, a prism or a hex, which may have collapsed edges. Each quad is cut through its
 * lowest node, so the cells on its two sides agree, and the cell's lowest node is joined to the faces that lack it
 * (Dompierre and others 1999).
 */
export function splitCell(corners: Float64Array, tets: NumberList): void {
  const apex = Math.min(...corners);
  for (const digits of FACES[corners.length]) {
    const face = [...new Set(Array.from(digits, (digit) => corners[Number(digit)]))];
    if (face.includes(apex)) continue;
    const lowest = face.indexOf(Math.min(...face));
    for (let i = 1; i < face.length - 1; i++) {
      tets.push(apex);
      for (const step of [0, i, i + 1]) tets.push(face[(lowest + step) % face.length]);
    }
  }
}
