import { loadMesh, readAbaqus } from "@pliant/io";
import { expect, test } from "vitest";
import { volumeOf } from "./measure.ts";
import { CUBE, fixture, plain, regionsOf } from "./models.ts";

const NODES = [...Array(8).keys()].map((i) => `${10 * (i + 1)}, ${CUBE.slice(3 * i, 3 * i + 3)}\n`).join("");
const deck = (rest) => `*NODE\n${NODES}*ELEMENT, TYPE=C3D4, ELSET=all\n1, 10, 20, 30, 70\n2, 10, 30, 40, 70\n${rest}`;
const withLaw = (law) => readAbaqus(deck(`*SOLID SECTION, ELSET=all, MATERIAL=m\n*MATERIAL, NAME=M\n${law}`));

test("instances are placed, and keep their sets and sections", () => {
  const { mesh, warnings } = readAbaqus(fixture("assembly.inp"));
  expect([mesh.kind, regionsOf(mesh)]).toEqual(["hex", { "Brick-1.Set-1": [0], "Brick-2.Set-1": [1] }]);
  expect(mesh.regions[1].material).toEqual({
    name: "Soft, gel",
    law: "mooney-rivlin",
    mu10: 2e4,
    mu01: 0,
    v1: 1e6,
    density: 1100,
  });
  expect(plain(mesh.nodeSets)).toEqual({
    "Brick-1.Base": [0, 1, 2, 3],
    "Brick-2.Base": [8, 9, 10, 11],
    Tip: [14, 15],
    Held: [0, 1, 2, 3, 8, 14, 15],
  });
  expect(Array.from(mesh.positions.subarray(42, 45), (value) => value.toFixed(9))).toEqual([
    "1.000000000",
    "1.000000000",
    "1.000000000",
  ]);
  expect(warnings).toEqual([expect.stringMatching(/Left out 1 elements of the type "MASS"/)]);
});

test("materials are read where their law is known, and reported where not", () => {
  expect(withLaw("*ELASTIC\n2e5, 0.3\n*DENSITY\n7800").mesh.regions[0].material).toEqual({
    name: "M",
    young: 2e5,
    poisson: 0.3,
    density: 7800,
  });
  const wood = withLaw("*ELASTIC, TYPE=ENGINEERING CONSTANTS\n8, 4, 2, .1, .2, .3, 5, 6\n7");
  expect(wood.mesh.regions[0].material).toMatchObject({
    youngs: [8, 4, 2],
    poissons: [0.1, 0.3, 0.05],
    shears: [5, 7, 6],
  });
  expect(wood.warnings[0]).toMatch(/no \*DENSITY/);
  for (const law of ["*HYPERELASTIC, OGDEN\n1, 2, 3", "*ELASTIC\n1, 0.5"]) {
    const { mesh, warnings } = withLaw(law);
    expect([mesh.regions[0].material, warnings[0]]).toEqual([
      undefined,
      expect.stringContaining('Left out the material "M"'),
    ]);
  }
});

test("of sets that overlap, the smallest is the region", () => {
  const { mesh } = readAbaqus(deck("*ELSET, ELSET=whole\n1, 2\n*ELSET, ELSET=core\n2"));
  expect(regionsOf(mesh)).toEqual({ whole: [0], core: [1] });
  expect(plain(mesh.elementSets)).toEqual({ all: [0, 1], whole: [0, 1] });
});

test("a brick that is collapsed to a wedge becomes tets", () => {
  const { mesh } = readAbaqus(`*NODE\n${NODES}*ELEMENT, TYPE=C3D8\n1, 10, 20, 30, 30, 50, 60, 70, 70`);
  expect([mesh.elementCount, volumeOf(mesh)]).toEqual([3, 0.5]);
});

test("data may lie in other files", async () => {
  const files = {
    "job.inp": "*NODE, INPUT=nodes.txt\n*Include, input=mesh.inp",
    "nodes.txt": NODES,
    "mesh.inp": "*ELEMENT, TYPE=C3D4\n1, 10, 20, 30, 70",
  };
  expect(volumeOf((await loadMesh(files)).mesh)).toBe(1 / 6);
});

test.each([
  ["*NGEN\n10, 80, 10", /line 13: \*NGEN is not supported/],
  ["*ELEMENT, TYPE=CCL12\n3, 10", /line 13: solid elements of the type "CCL12" are not supported/],
  ["3, 10, 20", /line 13: expected 4 nodes of a C3D4, found the end of the file/],
  ["*NSET, NSET=a\nb", /line 14: there is no node set "b"/],
  ["*NSET, NSET=a, GENERATE\n1, 9000000000000", /expands to more than/],
  [`*NSET, NSET=a\n10\n${"a, ".repeat(60)}`, /expands to more than/],
])("%j is refused", (rest, message) => {
  expect(() => readAbaqus(deck(rest))).toThrow(message);
});
