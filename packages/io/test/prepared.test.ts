import { loadMesh, readPreparedBody, writePreparedBody } from "@pliant/io";
import { expect, test } from "vitest";
import { cube, fixture } from "./models.ts";

// `fixtures/version-1.pliant` holds this body. Neither may change: the file must open in every later release.
const BODY = {
  mesh: cube({
    regions: [{ name: "cœur", elements: [1, 4], material: { law: "stvk", young: 1e7, poisson: 0.3, density: 1100 } }],
    nodeSets: { base: [0, 1, 2, 3] },
    elementSets: { half: [0, 1, 2] },
  }),
  material: { name: "jelly", young: 1e5, poisson: 0.45, density: 1000, damping: 0.01 },
  render: {
    positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0.5, 0.5, 0),
    triangles: Uint32Array.of(0, 2, 1),
    normals: Float32Array.of(0, 0, -1, 0, 0, -1, 0, 0, -1),
    uvs: Float32Array.of(0, 0, 1, 0, 0.5, 0.5),
  },
  weights: {
    nodesPerPoint: 4,
    nodes: Uint32Array.of(0, 1, 2, 6, 0, 1, 2, 6, 0, 1, 2, 6),
    weights: Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0.5, 0, 0.5, 0),
  },
};

test("the sample of version 1 opens", async () => {
  expect(readPreparedBody(fixture("version-1.pliant"))).toEqual(BODY);
  expect(await loadMesh({ body: fixture("version-1.pliant") })).toMatchObject({ ...BODY, format: "pliant" });
});

test("a body reads back the same, also from the middle of a buffer", () => {
  expect(readPreparedBody(Buffer.concat([Buffer.of(0), writePreparedBody(BODY)]).subarray(1))).toEqual(BODY);
});

test("damage to any byte is noticed", () => {
  const bytes = writePreparedBody(BODY);
  for (let at = 0; at < bytes.length; at++) {
    expect(() => readPreparedBody(bytes.with(at, bytes[at] ^ 4), { name: "a.pliant" })).toThrow(
      /^a.pliant, byte \d+: /,
    );
  }
  expect(() => readPreparedBody(bytes.subarray(0, 200))).toThrow(/expected \d+ bytes in all, found 200/);
  expect(() => readPreparedBody(bytes.with(8, 2))).toThrow(/version 2.*Update Pliant/);
});

test("a body whose parts do not fit together is not written", () => {
  const { render, weights } = BODY;
  expect(() => writePreparedBody({ ...BODY, weights: { ...weights, nodes: weights.nodes.with(5, 8) } })).toThrow(
    /Point 1 follows node 8/,
  );
  expect(() => writePreparedBody({ ...BODY, weights: { ...weights, nodesPerPoint: 6 } })).toThrow(
    /move 2 points.*3 vertices/,
  );
  expect(() => writePreparedBody({ ...BODY, render: { ...render, triangles: [0, 1, 3] } })).toThrow(/has vertex 3/);
});
