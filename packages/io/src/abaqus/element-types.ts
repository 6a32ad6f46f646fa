import type { CellType, Shape } from "../volume/cell-types.ts";

const SOLIDS: Readonly<Record<number, Shape>> = {
  4: "tet",
  10: "tet",
  5: "pyramid",
  13: "pyramid",
  6: "prism",
  15: "prism",
  8: "hex",
  20: "hex",
  27: "hex",
};
const FACES: Readonly<Record<number, Shape>> = { 3: "triangle", 6: "triangle", 4: "quad", 8: "quad", 9: "quad" };

/** The cell behind a name such as C3D10M or S4R: a family, a number of nodes, and letters for the formulation. */
export function abaqusType(name: string): CellType | undefined {
  const solid = Number(/^(?:[A-Z]*C3D|[QF]3D|SC|CSS)(\d+)[A-Z]*$/.exec(name)?.[1]);
  if (SOLIDS[solid] && name !== "C3D15V") return [SOLIDS[solid], solid];
  const face = Number(/^(?:CP[SE]G?|CG?AX|[AD]C(?:2D|AX)|M3D|R3D|SFM3D|DS|STRI|S)(\d)/.exec(name)?.[1]);
  if (FACES[face]) return [FACES[face], face];
  const [, truss, beam] = /^(?:T[23]D([23])|B[23]([123]))/.exec(name) ?? [];
  if (truss || beam) return ["line", truss === "3" || beam === "2" ? 3 : 2];
  return undefined;
}
