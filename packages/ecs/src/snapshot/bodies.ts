// Soft bodies and their meshes, out of a world and back in.
import { fitsParty, loadParty, saveParty } from "@pliant/contact";
import { checkMaterial, createHexMesh, createTetMesh, type VolumeMesh } from "@pliant/core-mesh";
import type { Integrator } from "@pliant/integrators";
import { StagedSolid, saveSolid } from "@pliant/integrators/internal";
import { Body } from "../body/body.ts";
import { withinMemory } from "../body/memory.ts";
import type { Entity } from "../components.ts";
import { getPinned } from "../controls/change.ts";
import { enterBody } from "../controls/create.ts";
import { getBodySettings, setBodySettings } from "../controls/settings.ts";
import { bodyOf, engineOf } from "../engine.ts";
import { getBounds } from "../queries/motion.ts";
import type { SoftWorld } from "../world.ts";
import { checkNumbers, type SavedBody, type SavedMesh, type SnapshotOptions } from "./format.ts";
import { checkSaved, demand, same } from "./pattern.ts";

const MATERIALS = { materials: [Object], indices: Uint32Array } as const;
const STAGE = { stiffness: Number, dt: Number };
const WARM = {
  solid: {
    order: Uint32Array,
    stepped: Boolean,
    model: { ...MATERIALS, ...STAGE },
    stiffness: Number,
    "wanted?": MATERIALS,
    "pending?": { ...STAGE, workDone: Number },
    arrays: Int32Array,
    "last?": { positions: Float64Array, velocities: Float64Array },
  },
  "driver?": { forces: Float32Array, report: { iterations: Number, converged: Boolean } },
};

export function saveMesh({ kind, positions, elements, regions, nodeSets, elementSets }: VolumeMesh): SavedMesh {
  const list = (sets: VolumeMesh["nodeSets"]): SavedMesh["nodeSets"] =>
    Array.from(sets, ([name, items]) => ({ name, items }));
  return { kind, positions, elements, regions, nodeSets: list(nodeSets), elementSets: list(elementSets) };
}

export function loadMesh({ kind, positions, elements, regions, nodeSets, elementSets }: SavedMesh): VolumeMesh {
  const map = (sets: SavedMesh["nodeSets"]): VolumeMesh["nodeSets"] =>
    new Map(sets.map(({ name, items }) => [name, items]));
  const groups = { regions, nodeSets: map(nodeSets), elementSets: map(elementSets) };
  return (kind === "tet" ? createTetMesh : createHexMesh)(positions, elements, groups);
}

const regionMaterials = ({ regions }: VolumeMesh): SavedBody["regions"] =>
  regions.map(({ material }) => ({ material }));

export function saveBody(world: SoftWorld, entity: Entity, mesh: number, options: SnapshotOptions): SavedBody {
  const body = bodyOf(world, entity);
  const { solid, collider, driver, forces } = body;
  const integrator = driver && Object.entries(options.integrators ?? {}).find(([, own]) => own === driver.factory)?.[0];
  demand(
    !driver || integrator !== undefined,
    `entity ${entity} has an integrator, which cannot be stored. Name the one that it was given: { integrators: { name: integrator } }.`,
  );
  return {
    entity,
    mesh,
    material: body.material,
    regions: regionMaterials(body.mesh),
    pinned: Uint32Array.from(getPinned(world, entity)),
    integrator,
    settings: getBodySettings(world, entity),
    positions: solid.positions,
    velocities: solid.velocities,
    forces: forces.some((force) => force !== 0) ? forces : undefined,
    sleepsWith: collider.sleepers?.[0].id,
    warm: {
      solid: saveSolid(solid),
      party: saveParty(collider),
      driver: driver && { forces: driver.contactForces, report: { ...driver.report } },
    },
  };
}

/** A saved body that is checked and built. The world is as it was until `apply`. */
export class StagedBody {
  readonly saved: SavedBody;
  readonly body: Body;
  readonly solid: StagedSolid;
  /** Whether the world has this body already. */
  readonly kept: boolean;
  readonly #world: SoftWorld;
  /** As it was given, and with its regions' present materials. */
  readonly #mesh: VolumeMesh;
  readonly #present: VolumeMesh;
  readonly #integrator: Integrator | undefined;

  /** @param mesh The very mesh of the body that the entity is now, if that is to be kept. */
  constructor(world: SoftWorld, saved: SavedBody, mesh: VolumeMesh, dt: number, { integrators = {} }: SnapshotOptions) {
    const { library, solver, bodies } = engineOf(world);
    const { entity, material, regions, pinned, warm, integrator: name } = saved;
    const integrator = name !== undefined && Object.hasOwn(integrators, name) ? integrators[name] : undefined;
    demand(
      name === undefined || typeof integrator === "function",
      `it needs the integrator "${name}". Pass it in { integrators }, as to takeSnapshot.`,
    );
    for (const own of [saved, ...regions]) if (own.material !== undefined) checkMaterial(own.material);
    if (warm !== undefined)
      demand(fitsParty(checkSaved<typeof warm>(warm, WARM, "warm").party), "its mover is damaged.");
    for (const values of Object.values(warm?.solid.last ?? {}))
      checkNumbers(values, mesh.positions.length, "warm.last");
    const old = bodies[entity];
    const kept = old && world.components.SoftBody[entity].mesh === mesh && old.driver?.factory === integrator && old;
    const base = kept ? kept.mesh : mesh;
    const present = same(regionMaterials(base), regions)
      ? base
      : { ...base, regions: base.regions.map((own, index) => ({ ...own, material: regions[index].material })) };
    const setup = { mesh: present, material, pinned, integrator };
    const factoredFor = Math.min(Math.max(warm?.solid.model.dt ?? dt, 1e-6), 1);
    const body =
      kept ||
      withinMemory(mesh, library.kernels.heap.used, () => new Body(entity, library, solver, setup, factoredFor));
    this.saved = saved;
    this.body = body;
    this.kept = !!kept;
    this.#world = world;
    this.#mesh = mesh;
    this.#present = present;
    try {
      const { driver, solid } = body;
      demand(
        !warm || warm.driver?.forces.length === driver?.contactForces.length,
        "its integrator's state is damaged.",
      );
      this.solid = new StagedSolid(library, solid, setup, dt, warm?.solid);
      const flags = this.solid.model.settings.pinned;
      if (present !== body.mesh || !same(material, body.material) || !same(flags, solid.keeper.model.settings.pinned))
        this.#integrator = driver?.create(present, material, flags);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  apply(): void {
    const { body, saved } = this;
    this.solid.apply(saved.positions, saved.velocities);
    body.mesh = this.#present;
    body.material = saved.material;
    body.forces.fill(0).set(saved.forces ?? []);
    if (body.driver && this.#integrator) body.driver.integrator = this.#integrator;
    if (this.kept) setBodySettings(this.#world, body.entity, saved.settings);
    else enterBody(this.#world, body, this.#mesh, saved.settings);
  }

  /** After all else that wakes a body. */
  finish(): void {
    const { collider, driver, entity } = this.body;
    const { warm } = this.saved;
    const checked = this.solid.state && warm;
    this.solid.resume();
    if (checked) {
      // The settings are among the collider's fields, and those that were checked win.
      const fields = { ...checked.party.fields, ...getBodySettings(this.#world, entity) };
      loadParty(collider, { ...checked.party, fields });
      if (driver && checked.driver) {
        driver.contactForces.set(checked.driver.forces);
        driver.report = checked.driver.report;
      }
    } else {
      // A sleeping body is found by the bounds that its last step left.
      const { min, max } = getBounds(this.#world, entity);
      const { bounds, record } = collider.part;
      bounds.set([...min.map((low) => low - record.margin), ...max.map((high) => high + record.margin)]);
    }
  }

  /** In place of `apply`. */
  discard(): void {
    this.solid?.release();
    if (!this.kept) this.body.dispose();
  }
}
