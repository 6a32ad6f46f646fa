import { type Bounds, connectedParts, elementVolumes, type Material, pointBounds } from "@pliant/core-mesh";
import type { MeshModel, Model, TriangleSurface } from "@pliant/io";
import { type InputFlags, noVolumeProblem, openModel } from "../files/open.ts";
import { dihedralRange } from "../model/angles.ts";
import { elementsInNoRegion } from "../model/materials.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface InfoFlags extends InputFlags {
  readonly json?: boolean;
}

function round(value: number): string {
  return `${Number(value.toPrecision(4))}`;
}

function sizesOf(sets: ReadonlyMap<string, Uint32Array>): Record<string, number> {
  return Object.fromEntries([...sets].map(([name, set]) => [name, set.length]));
}

function measureMesh({ mesh, counts, material }: MeshModel) {
  const volumes = elementVolumes(mesh);
  return {
    ...counts,
    cornerNodes: new Set(mesh.elements).size,
    elements: mesh.elementCount,
    volume: volumes.reduce((a, b) => a + b, 0),
    regions: mesh.regions.length + Number(elementsInNoRegion(mesh).length > 0),
    ...dihedralRange(mesh),
    pieces: connectedParts(mesh).count,
    bounds: pointBounds(mesh.positions),
    material,
    regionList: mesh.regions.map(({ name, elements, material }) => ({
      name,
      elements: elements.length,
      volume: elements.reduce((sum, element) => sum + volumes[element], 0),
      material,
    })),
    nodeSets: sizesOf(mesh.nodeSets),
    elementSets: sizesOf(mesh.elementSets),
  };
}

function measureSurface({ positions, triangles }: TriangleSurface) {
  return { vertices: positions.length / 3, triangles: triangles.length / 3 };
}

function describeBounds({ min, max }: Bounds): string {
  return `${max.map((value, axis) => round(value - min[axis])).join(" × ")}, from (${min.map(round).join(", ")})`;
}

function describeMaterial({ name: _, ...numbers }: Material): string {
  const show = (value: unknown): unknown => (typeof value === "number" ? round(value) : value);
  return Object.entries(numbers)
    .map(([field, value]) => `${field} ${[value].flat().map(show).join(" ")}`)
    .join(", ");
}

function describeMesh(facts: ReturnType<typeof measureMesh>): [string, string][] {
  const cells = (["tets", "hexes", "prisms", "pyramids"] as const).filter((kind) => facts[kind] > 0);
  const list = (sets: Record<string, number>): string =>
    Object.entries(sets)
      .map(([name, size]) => `${name} (${size})`)
      .join(", ");
  return [
    [
      "nodes",
      facts.nodes === facts.cornerNodes
        ? `${facts.nodes}`
        : `${facts.nodes}, of which ${facts.cornerNodes} are corners`,
    ],
    ["cells", cells.map((kind) => `${facts[kind]} ${kind}`).join(", ")],
    ["pieces", `${facts.pieces}`],
    ["size", describeBounds(facts.bounds)],
    ["volume", round(facts.volume)],
    ["dihedral", `${facts.minDihedral.toFixed(1)}° to ${facts.maxDihedral.toFixed(1)}°`],
    ["material", facts.material ? describeMaterial(facts.material) : ""],
    ...facts.regionList.map(({ name, elements, volume, material }): [string, string] => [
      "region",
      `${name}: ${elements} elements, volume ${round(volume)}${material ? `, ${describeMaterial(material)}` : ""}`,
    ]),
    ["node sets", list(facts.nodeSets)],
    ["element sets", list(facts.elementSets)],
  ];
}

export async function info(path: string, flags: InfoFlags, terminal: Terminal): Promise<void> {
  const model: Model = await openModel(path, flags, terminal);
  const { format, surface } = model;
  // A surface is what an OBJ file is meant to hold. In a mesher's format it means that a step was missed.
  if (!model.mesh && !["obj", "stl", "gltf"].includes(format)) throw new Error(noVolumeProblem(model));
  const warnings = model.mesh ? model.warnings : [...model.warnings, noVolumeProblem(model)];
  const volume = model.mesh && measureMesh(model as MeshModel);
  const faces = surface && measureSurface(surface);
  const bounds = volume?.bounds ?? pointBounds(surface?.positions ?? []);
  if (flags.json) {
    const none = { tets: 0, hexes: 0, volume: 0, regions: 0, minDihedral: null, bounds };
    terminal.print(JSON.stringify({ format, ...(volume ?? none), ...faces, warnings }, undefined, 2));
    return;
  }
  const lines = [
    ["format", format],
    ...(volume ? describeMesh(volume) : [["size", describeBounds(bounds)]]),
    [
      "surface",
      faces
        ? `${faces.vertices} vertices, ${faces.triangles} triangles${model.weights ? ", bound to the mesh" : ""}`
        : "",
    ],
  ];
  terminal.print(
    lines
      .filter(([, value]) => value)
      .map(([label, value]) => label.padEnd(14) + value)
      .join("\n"),
  );
  terminal.warn(warnings);
}
