// Pins and materials, while a body runs.
import { wake } from "@pliant/contact";
import { checkMaterial, type Material, type VolumeMesh } from "@pliant/core-mesh";
import type { Entity } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { type NodeSelection, resolveNodes } from "./select.ts";

function setPinned(world: SoftWorld, entity: Entity, selection: NodeSelection, pinned: boolean): void {
  const body = bodyOf(world, entity);
  const { solid, driver, mesh, material } = body;
  const flags = solid.pinFlags(resolveNodes(mesh, solid.positions, selection, "nodes"), pinned);
  body.takeWrites();
  const integrator = driver?.create(mesh, material, flags);
  solid.setPinned(flags);
  if (driver && integrator) driver.integrator = integrator;
  wake(body.collider);
}

/** Holds nodes where they are. This factors the body again; to hold nodes for a moment, `attach` them. */
export function pin(world: SoftWorld, body: Entity, nodes: NodeSelection): void {
  setPinned(world, body, nodes, true);
}

/** Frees pinned nodes. Default: all. */
export function unpin(world: SoftWorld, body: Entity, nodes: NodeSelection = () => true): void {
  setPinned(world, body, nodes, false);
}

/** The pinned nodes, in rising order. */
export function getPinned(world: SoftWorld, body: Entity): number[] {
  const { shape, keeper } = bodyOf(world, body).solid;
  return Array.from(shape.userNodes.filter((_, node) => keeper.model.settings.pinned[node]).sort());
}

function withMaterial(mesh: VolumeMesh, material: Material, region: string | undefined): VolumeMesh {
  if (region !== undefined && !mesh.regions.some(({ name }) => name === region)) {
    throw new RangeError(
      `The mesh has no region named "${region}". It has: ${mesh.regions.map(({ name }) => name).join(", ") || "none"}.`,
    );
  }
  if (mesh.regions.length === 0) return mesh;
  return {
    ...mesh,
    regions: mesh.regions.map((own) => (region === undefined || own.name === region ? { ...own, material } : own)),
  };
}

/**
 * Changes the material of a whole body, or of one region. Stiffness eases to the new value, by a factor of 10 in
 * about 13 steps, and the new factors are built a little in each step.
 */
export function setMaterial(world: SoftWorld, body: Entity, material: Material, region?: string): void {
  const state = bodyOf(world, body);
  const { solid, driver } = state;
  checkMaterial(material);
  const copy = { ...material };
  const mesh = withMaterial(state.mesh, copy, region);
  const fallback = region === undefined ? copy : state.material;
  state.takeWrites();
  const integrator = driver?.create(mesh, fallback, solid.keeper.model.settings.pinned);
  solid.setMaterial(mesh, fallback);
  if (driver && integrator) driver.integrator = integrator;
  state.mesh = mesh;
  state.material = fallback;
  wake(state.collider);
}
