import { createHexMesh, createLocator, createTetMesh, elementContains, elementVolumes } from "@pliant/core-mesh";
import { readInterp, writeInterp } from "@pliant/io";
import { embedPoints, interpolate } from "@pliant/mesh-coupling";
import { describe, expect, test } from "vitest";
import { expectClose, readReference } from "./reference.ts";

describe.each(readReference("vega-interpolation").bodies)("$id", (body) => {
  const { elementType, vertices, elements } = body.mesh;
  const [create, corners] = elementType === "tet" ? [createTetMesh, 4] : [createHexMesh, 8];
  const mesh = create(vertices, elements);
  const locator = createLocator(mesh);
  const row = (values, index, size = corners) => Array.from(values.slice(size * index, size * index + size));
  const points = Array.from({ length: body.points.length / 3 }, (_, p) => row(body.points, p, 3));
  const distance = (point, nodes) =>
    Math.hypot(
      ...point.map((x, axis) => x - nodes.reduce((sum, node) => sum + vertices[3 * node + axis], 0) / nodes.length),
    );

  test("element volumes", () => {
    expectClose(elementVolumes(mesh), body.elementVolumes);
  });

  test("containing elements", () => {
    const all = Array.from({ length: mesh.elementCount }, (_, element) => element);
    points.forEach((point, p) => {
      const touching = all.filter((element) => elementContains(mesh, element, point));
      expect(touching).toEqual(body.touchingElements[p]);
      expect(locator.containingElement(point)).toBe(touching[0] ?? -1);
      // On a face, rounding lets Vega give any of the elements there, or none.
      const allowed = body.onBoundaryOfElement[p] ? [...touching, -1] : [locator.containingElement(point)];
      expect(allowed).toContain(body.containingElement[p]);
    });
  });

  test("closest elements and nodes", () => {
    points.forEach((point, p) => {
      const ours = [locator.closestElement(point, "centroid"), locator.closestNode(point)];
      const theirs = [body.closestElement[p], body.closestVertex[p]];
      if (!body.closestIsTied[p]) expect(ours).toEqual(theirs);
      const distances = ([element, node]) => [distance(point, row(elements, element)), distance(point, [node])];
      expect(theirs.every(Number.isInteger)).toBe(true);
      expectClose(distances(ours), distances(theirs));
    });
  });

  test.each(["plain", "thresholded"])("%s weights", (name) => {
    const target = body[name];
    const options = { maxDistance: target.zeroThreshold };
    const ours = embedPoints(mesh, body.points, options);
    expect(ours.outsideCount).toBe(body.numStrictlyOutside);
    const lostToRounding = points.filter((_, p) => body.onBoundaryOfElement[p] && body.containingElement[p] < 0);
    expect(ours.outsideCount + lostToRounding.length).toBe(target.numOutside);

    const nodes = [];
    const weights = [];
    points.forEach((point, p) => {
      const element = target.elements[p];
      expect(element).toBe(body.containingElement[p] < 0 ? body.closestElement[p] : body.containingElement[p]);
      if (body.onBoundaryOfElement[p]) expect(body.touchingElements[p]).toContain(ours.elements[p]);
      else if (!body.closestIsTied[p]) expect(ours.elements[p]).toBe(element);
      // Where rounding made Vega choose another element, the weights are compared in that one.
      const [embedding, at] =
        ours.elements[p] === element
          ? [ours, p]
          : [embedPoints(create(vertices, row(elements, element)), point, options), 0];
      nodes.push(...row(embedding.nodes, at));
      weights.push(...row(embedding.weights, at));
    });
    expect(nodes).toEqual(target.vertices);
    expectClose(weights, target.weights);
    if (!target.zeroed) return expectClose(interpolate(ours, mesh.positions), body.points);

    const zeroed = points.map((_, p) => row(weights, p).every((weight) => weight === 0));
    expect(zeroed).toEqual(target.zeroed);
    const farFromAll = points.map((point) => distance(point, [locator.closestNode(point)]) > target.zeroThreshold);
    expect(zeroed.map((isZero, p) => isZero !== farFromAll[p])).toEqual(target.manualRuleDiffers);
  });

  test("the .interp file", () => {
    const theirs = readInterp(body.interpFile);
    const ours = readInterp(writeInterp(embedPoints(mesh, body.points)));
    expect(Array.from(theirs.nodes)).toEqual(body.plain.vertices);
    const isAmbiguous = (p) => body.onBoundaryOfElement[p] || body.closestIsTied[p];
    points.forEach((_, p) => {
      if (!isAmbiguous(p)) expect(row(ours.nodes, p)).toEqual(row(theirs.nodes, p));
      const expected = row(isAmbiguous(p) ? body.plain.weights : ours.weights, p);
      // The file has six decimals.
      for (const [i, weight] of row(theirs.weights, p).entries())
        expect(Math.abs(weight - expected[i])).toBeLessThan(5.01e-7);
    });
  });
});
