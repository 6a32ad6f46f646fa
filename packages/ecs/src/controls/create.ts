import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { IntegratorFactory } from "@pliant/integrators";
import { addComponent, addEntity, removeEntity } from "bitecs";
import { Body } from "../body/body.ts";
import { withinMemory } from "../body/memory.ts";
import type { Entity } from "../components.ts";
import { engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { type NodeSelection, resolveNodes } from "./select.ts";
import { type BodySettings, checkSettings, setBodySettings } from "./settings.ts";

/** What a soft body is made of, and the settings that it starts with. */
export interface SoftBodyOptions extends BodySettings {
  /** The rest shape, where the body starts. */
  readonly mesh: VolumeMesh;
  /** For the elements that no region gives a material. */
  readonly material?: Material;
  /** Nodes that stay in place. Default: none. */
  readonly pinned?: NodeSelection;
  /** Such as `newmark()`, or your own. Default: the real-time integrator. */
  readonly integrator?: IntegratorFactory;
}

/** Makes an entity with `Position`, `Velocity`, `Force` and `SoftBody`. bitECS's `removeEntity` frees it. */
export function addSoftBody(world: SoftWorld, options: SoftBodyOptions): Entity {
  const engine = engineOf(world);
  const { mesh, material, integrator } = options ?? {};
  if (mesh?.kind !== "tet" && mesh?.kind !== "hex")
    throw new TypeError("mesh must be a volume mesh. Make one with createTetMesh(positions, tets).");
  if (integrator !== undefined && typeof integrator !== "function")
    throw new TypeError("integrator must be a factory, such as newmark().");
  checkSettings(options);
  const pinned = resolveNodes(mesh, mesh.positions, options.pinned ?? [], "pinned");
  const entity = addEntity(world);
  let body: Body;
  try {
    const setup = { mesh, material: material && { ...material }, pinned, integrator };
    const { library, solver, dt } = engine;
    body = withinMemory(mesh, library.kernels.heap.used, () => new Body(entity, library, solver, setup, dt));
  } catch (error) {
    removeEntity(world, entity);
    throw error;
  }
  enterBody(world, body, mesh, options);
  return entity;
}

export function enterBody(world: SoftWorld, body: Body, mesh: VolumeMesh, settings: BodySettings): void {
  const { bodies, solver } = engineOf(world);
  const { Position, Velocity, Force, SoftBody } = world.components;
  const { entity } = body;
  solver.addBody(body.collider);
  bodies[entity] = body;
  Position[entity] = body.solid.positions;
  Velocity[entity] = body.solid.velocities;
  Force[entity] = body.forces;
  SoftBody[entity] = { mesh };
  setBodySettings(world, entity, settings);
  for (const component of [Position, Velocity, Force, SoftBody]) addComponent(world, entity, component);
}
