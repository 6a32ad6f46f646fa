import type { VolumeMesh } from "@pliant/core-mesh";
import { dot, minus, tripleAt } from "../body/mass-properties.ts";
import { checkNumber, checkVector } from "../checks.ts";
import type { Entity, Vector } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** Nodes: by their indices, by a node set's or a region's name, or by where they are now, in world space. */
export type NodeSelection =
  | ArrayLike<number>
  | string
  | { readonly min: Vector; readonly max: Vector }
  | { readonly center: Vector; readonly radius: number }
  | ((x: number, y: number, z: number, node: number) => boolean);

function namedNodes(mesh: VolumeMesh, name: string): number[] {
  const set = mesh.nodeSets.get(name);
  if (set) return Array.from(set);
  const elements = mesh.elementSets.get(name) ?? mesh.regions.find((region) => region.name === name)?.elements;
  if (!elements) {
    const known = [...mesh.nodeSets.keys(), ...mesh.elementSets.keys(), ...mesh.regions.map((region) => region.name)];
    throw new RangeError(`The mesh has no set or region named "${name}". It has: ${known.join(", ") || "none"}.`);
  }
  const corners = mesh.elements.length / mesh.elementCount;
  return [
    ...new Set(
      Array.from(elements).flatMap((element) => [
        ...mesh.elements.subarray(corners * element, corners * (element + 1)),
      ]),
    ),
  ];
}

export function resolveNodes(
  mesh: VolumeMesh,
  positions: Float64Array,
  selection: NodeSelection,
  name: string,
): number[] {
  const where = (test: (point: Vector, node: number) => boolean): number[] =>
    Array.from({ length: mesh.nodeCount }, (_, node) => node).filter((node) => test(tripleAt(positions, node), node));
  if (typeof selection === "string") return namedNodes(mesh, selection);
  if (typeof selection === "function") return where((point, node) => selection(point[0], point[1], point[2], node));
  if (
    typeof selection !== "object" ||
    !(selection && ("length" in selection || "min" in selection || "center" in selection))
  ) {
    throw new TypeError(`${name} must be node indices, a set's name, { min, max }, { center, radius } or a function.`);
  }
  if ("min" in selection) {
    const { min, max } = selection;
    for (const corner of [min, max])
      checkVector(
        Array.from(corner ?? [], (value) => Math.sign(value)),
        `Each corner of the box for ${name}`,
      );
    return where((point) => [0, 1, 2].every((axis) => point[axis] >= min[axis] && point[axis] <= max[axis]));
  }
  if ("center" in selection) {
    const { center, radius } = selection;
    checkVector(center, `${name}.center`);
    checkNumber(radius ?? Number.NaN, `${name}.radius`);
    return where((point) => dot(minus(point, center), minus(point, center)) <= radius * radius);
  }
  return Array.from(selection, (node, index) => {
    if (Number.isInteger(node) && node >= 0 && node < mesh.nodeCount) return node;
    throw new RangeError(
      `${name}[${index}] is ${node}, but the mesh's nodes run from 0 to ${mesh.nodeCount - 1}. Use one of those.`,
    );
  });
}

/** The indices of a body's nodes that `selection` picks. */
export function selectNodes(world: SoftWorld, body: Entity, selection: NodeSelection): number[] {
  const { mesh, solid } = bodyOf(world, body);
  return resolveNodes(mesh, solid.positions, selection, "selection");
}
