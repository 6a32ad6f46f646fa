import { EditableTetMesh, elementVolumes, exportMesh } from "@pliant/core-mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CUBE, chunks, seeded, tetGrid } from "./grids.ts";

function twoTets() {
  const mesh = new EditableTetMesh();
  for (const position of chunks(CUBE, 3)) mesh.insertNode(position);
  mesh.insertTet(0, 1, 3, 4);
  mesh.insertTet(1, 3, 4, 6);
  return mesh;
}

test("tets are found by their nodes, and the last fills the gap of an erased one", () => {
  const mesh = twoTets();
  expect([mesh.findTet(6, 4, 1, 3), mesh.findTet(0, 1, 2, 4), mesh.tetsAround(3)]).toEqual([1, -1, [0, 1]]);
  mesh.eraseTet(0);
  expect([...mesh.tets()]).toEqual([[0, [1, 3, 4, 6]]]);
  expect([mesh.tetsAround(0), mesh.tetsAround(6)]).toEqual([[], [0]]);
  mesh.moveNode(6, [2, 2, 2]);
  expect(elementVolumes(mesh.freeze())[0]).toBeCloseTo(5 / 6, 14);
});

test("a face or an edge keeps its value as long as some tet has it", () => {
  const mesh = twoTets();
  const label = mesh.addFaceAttribute("none");
  const length = mesh.addEdgeAttribute(0);
  label.set([4, 1, 3], "shared");
  label.set([0, 1, 3], "own");
  length.set([1, 0], 1);
  length.set([1, 3], 2);
  mesh.eraseTet(0);
  expect(() => label.get([0, 1, 3])).toThrow(/No tet has the face 0, 1, 3/);
  mesh.insertTet(0, 1, 3, 4);
  expect([label.get([1, 3, 4]), label.get([0, 1, 3]), length.get([0, 1]), length.get([3, 1])]).toEqual([
    "shared",
    "none",
    0,
    2,
  ]);
  label.dispose();
  expect(() => label.get([1, 3, 4])).toThrow(/disposed/);
});

test("attributes, regions and sets follow any order of erasure", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const source = tetGrid(2, {
        seed,
        regions: [{ name: "low", elements: [0, 1, 2, 3] }],
        nodeSets: { last: [24, 25, 26] },
      });
      const mesh = new EditableTetMesh(source);
      const [firstNode, firstTet] = [mesh.addNodeAttribute(-1), mesh.addTetAttribute(-1)];
      const sides = [
        [mesh.addFaceAttribute(""), 3],
        [mesh.addEdgeAttribute(""), 2],
      ];
      const nameOf = (nodes) => String(nodes.map(firstNode.get).sort());
      for (const [node] of mesh.nodes()) firstNode.set(node, node);
      for (const [tet, nodes] of mesh.tets()) {
        firstTet.set(tet, tet);
        for (const [side, size] of sides) side.set(nodes.slice(-size), nameOf(nodes.slice(-size)));
      }
      const random = seeded(seed);
      while (mesh.tetCount > 6) mesh.eraseTet(Math.floor(random() * mesh.tetCount));
      for (let node = mesh.nodeCount - 1; node >= 0; node--)
        if (mesh.tetsAround(node).length === 0) mesh.eraseNode(node);

      for (const [node, position] of mesh.nodes())
        expect(position).toEqual(chunks(source.positions, 3)[firstNode.get(node)]);
      for (const [tet, nodes] of mesh.tets()) {
        expect(nodes.map(firstNode.get)).toEqual(chunks(source.elements, 4)[firstTet.get(tet)]);
        expect(mesh.findTet(...nodes.toReversed())).toBe(tet);
        for (const [side, size] of sides) expect(side.get(nodes.slice(-size))).toBe(nameOf(nodes.slice(-size)));
      }
      const frozen = exportMesh(mesh.freeze());
      expect(frozen.regions[0].elements).toEqual([0, 1, 2, 3, 4, 5].filter((tet) => firstTet.get(tet) < 24));
      expect(frozen.nodeSets.last).toEqual(
        [...mesh.nodes()].map(([node]) => node).filter((node) => firstNode.get(node) >= 24),
      );
    }),
    { seed: 2, numRuns: 40 },
  );
});

test("coordinates may be kept outside until the mesh is frozen", () => {
  const mesh = new EditableTetMesh();
  mesh.insertTet(mesh.insertNode(), mesh.insertNode(), mesh.insertNode(), mesh.insertNode());
  expect(() => mesh.freeze()).toThrow(/Tet 0 is flat/);
  const positions = new Float32Array([0, 0, 0, 0, 2, 0, 3, 0, 0, 0, 0, 1]);
  expect([...elementVolumes(mesh.freeze({ positions }))]).toEqual([1]);
});

test("a refused edit changes nothing", () => {
  const mesh = twoTets();
  expect(() => mesh.insertTet(4, 3, 1, 0)).toThrow(/already form tet 0/);
  expect(() => mesh.insertTet(0, 1, 2, 8)).toThrow(/node 8/);
  expect(() => mesh.insertTet(0, 1, 2, 2)).toThrow(/4 different nodes/);
  expect(() => mesh.insertNode([0, Infinity, 0])).toThrow(/finite/);
  expect(() => mesh.eraseTet(2)).toThrow(/tet 2/);
  expect(() => mesh.eraseNode(3)).toThrow(/used by tets 0, 1/);
  expect(mesh.freeze()).toEqual(twoTets().freeze());
});
