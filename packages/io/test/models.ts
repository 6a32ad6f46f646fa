import { readFileSync } from "node:fs";
import { createHexMesh, createTetMesh } from "@pliant/core-mesh";

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const CUBE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
export const CUBE_TETS = [0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6];

export const cube = (options) => createTetMesh(CUBE, CUBE_TETS, options);
export const hexCube = (options) => createHexMesh(CUBE, [0, 1, 2, 3, 4, 5, 6, 7], options);

/** Two tets on five nodes, to which a test adds materials and sets. */
export const VEG = `*VERTICES
5 3 0 0
1 0 0 0
2 1.5 0 0
3 0 1 0
4 0 0 1
5 1 1 1
*ELEMENTS
TET
2 4 0
1 1 2 3 4
2 2 3 4 5
`;

export const plain = (sets) => Object.fromEntries([...sets].map(([name, set]) => [name, [...set]]));
export const regionsOf = ({ regions }) => plain(regions.map(({ name, elements }) => [name, elements]));
