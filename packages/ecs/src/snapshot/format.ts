// Version 1 of a snapshot's header. Every later release must read it, so add only optional fields. What is under a key
// `warm` may change freely, since only a solver with the same `WARM_STATE` reads it.
import type { CouplingState, PartyState, Tie, TieStrength } from "@pliant/contact";
import type { Material, Region } from "@pliant/core-mesh";
import type { IntegratorFactory, StepReport } from "@pliant/integrators";
import type { SolidState } from "@pliant/integrators/internal";
import { LARGEST } from "../body/body.ts";
import { isPose } from "../checks.ts";
import type { Entity, RigidDescription, SoftEvent } from "../components.ts";
import { type BodySettings, checkSettings } from "../controls/settings.ts";
import { checkSaved, demand } from "./pattern.ts";

/** What `takeSnapshot` and `restoreSnapshot` take beside the world. */
export interface SnapshotOptions {
  /**
   * A name for each `integrator` that a body was given. Code cannot be stored, so a snapshot holds the name, and both
   * calls need this table. Default: none.
   */
  readonly integrators?: Readonly<Record<string, IntegratorFactory>>;
}

export interface SavedMesh {
  readonly kind: string;
  readonly positions: Float64Array;
  readonly elements: Uint32Array;
  readonly regions: readonly Region[];
  readonly nodeSets: readonly { readonly name: string; readonly items: Uint32Array }[];
  readonly elementSets: SavedMesh["nodeSets"];
}

export interface SavedBody {
  readonly entity: Entity;
  /** An index into `meshes`. */
  readonly mesh: number;
  readonly material?: Material;
  /** The present material of each of the mesh's regions. */
  readonly regions: readonly { readonly material?: Material }[];
  readonly pinned: Uint32Array;
  readonly integrator?: string;
  readonly settings: BodySettings;
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  readonly forces?: Float64Array;
  /** While it sleeps: the first of the bodies that it wakes with. */
  readonly sleepsWith?: Entity;
  readonly warm?: {
    readonly solid: SolidState;
    readonly party: PartyState;
    readonly driver?: { readonly forces: Float32Array; readonly report: StepReport };
  };
}

export interface SavedFrame {
  readonly entity: Entity;
  readonly pose: Float64Array;
  readonly rigid?: RigidDescription;
}

export interface SavedAttachment {
  readonly entity: Entity;
  readonly body: Entity;
  readonly target: Entity;
  /** By the user's nodes. */
  readonly ties: readonly Tie[];
  readonly strength: TieStrength;
  /** Where the last step had a target that no rigid engine moves. */
  readonly pose?: Float64Array;
  readonly warm?: CouplingState;
}

/** A soft body, and a part of a collider that is near it. */
export interface SavedPair {
  readonly body: Entity;
  readonly other: Entity;
  readonly part: number;
  readonly touching: boolean;
  readonly warm?: CouplingState & { readonly fields: Record<string, unknown> };
}

/** A contact that has ended since the last step, and is still to be reported. */
export interface SavedTouch {
  readonly body: Entity;
  readonly other: Entity;
  readonly sensor: boolean;
  readonly touching: boolean;
  /** Whether the other is a soft body that lives, and so gets an event too. */
  readonly soft: boolean;
}

export interface SavedWorld {
  /** The `WARM_STATE` of the solver that wrote it. */
  readonly solver: string;
  /** Every id that bitECS has given out: the `alive` ones, and then the free ones in the order of their reuse. */
  readonly entities: Uint32Array;
  readonly alive: number;
  readonly gravity: Float64Array;
  /** As the last step had them. */
  readonly lastGravity: Float64Array;
  readonly dt: number;
  readonly meshes: readonly SavedMesh[];
  readonly bodies: readonly SavedBody[];
  readonly frames: readonly SavedFrame[];
  readonly attachments: readonly SavedAttachment[];
  readonly pairs: readonly SavedPair[];
  readonly touches: readonly SavedTouch[];
  readonly events: readonly SoftEvent[];
  readonly plugins: Readonly<Record<string, unknown>>;
}

const MOST_ENTITIES = 1_000_000;
const MOST_ELEMENTS = 4_000_000;

const SETS = [{ name: String, items: Uint32Array }] as const;
export const POINT = { nodes: [Number], weights: [Number] } as const;

const WORLD = {
  solver: String,
  entities: Uint32Array,
  alive: Number,
  gravity: Float64Array,
  lastGravity: Float64Array,
  dt: Number,
  meshes: [
    {
      kind: String,
      positions: Float64Array,
      elements: Uint32Array,
      regions: [{ name: String, elements: Uint32Array }],
      nodeSets: SETS,
      elementSets: SETS,
    },
  ],
  bodies: [
    {
      entity: Number,
      mesh: Number,
      regions: [Object],
      pinned: Uint32Array,
      "integrator?": String,
      settings: Object,
      positions: Float64Array,
      velocities: Float64Array,
      "forces?": Float64Array,
      "sleepsWith?": Number,
    },
  ],
  frames: [{ entity: Number, pose: Float64Array, "rigid?": { shape: { kind: String } } }],
  attachments: [
    {
      entity: Number,
      body: Number,
      target: Number,
      ties: [{ point: POINT, anchor: Object }],
      strength: Object,
      "pose?": Float64Array,
    },
  ],
  pairs: [{ body: Number, other: Number, part: Number, touching: Boolean }],
  touches: [{ body: Number, other: Number, sensor: Boolean, touching: Boolean, soft: Boolean }],
  events: [{ type: String, body: Number }],
  plugins: Object,
} as const;

export function checkNumbers(values: ArrayLike<number>, length: number, place: string): void {
  let fits = values.length === length;
  for (let i = 0; fits && i < length; i++) fits = Math.abs(values[i]) < LARGEST;
  demand(fits, `${place} must be ${length} finite numbers below ${LARGEST.toExponential()}.`);
}

export function checkPose(pose: Float64Array, entity: Entity): void {
  checkNumbers(pose, 7, `Pose of entity ${entity}`);
  demand(isPose(pose), `Pose of entity ${entity} must be a position and a quaternion that is not zero.`);
}

/** Checks what needs no body to be built. A snapshot passes this when it is taken too, so that it will open. */
export function checkWorld(content: unknown): [SavedWorld, Set<Entity>] {
  const saved = checkSaved<SavedWorld>(content, WORLD, "snapshot");
  const { entities, alive, dt, meshes, bodies, frames, attachments } = saved;
  demand(entities.length <= MOST_ENTITIES, `it has ${entities.length} entities, and the limit is ${MOST_ENTITIES}.`);
  demand(
    alive >>> 0 === alive && alive <= entities.length && entities.toSorted().every((id, index) => id === index + 1),
    "its entities are not the ids from 1 up, each once. Versioned ids are not supported.",
  );
  const living = new Set(entities.subarray(0, alive));
  for (const items of [bodies, frames, attachments]) {
    const seen = new Set<Entity>();
    for (const { entity } of items) {
      demand(living.has(entity) && !seen.has(entity), `entity ${entity} is dead, or is listed twice.`);
      seen.add(entity);
    }
  }
  checkNumbers(saved.gravity, 3, "gravity");
  checkNumbers(saved.lastGravity, 3, "lastGravity");
  demand(dt >= 1e-6 && dt <= 1, `dt must be between 1e-6 and 1 seconds, got ${dt}.`);
  let elements = 0;
  for (const { entity, mesh: index, regions, settings, positions, velocities, forces } of bodies) {
    const mesh = meshes[index];
    demand(
      /^(tet|hex)$/.test(mesh?.kind) && mesh.regions.length === regions.length,
      `entity ${entity} lacks its mesh.`,
    );
    // Each body has arrays of its own, however many share a mesh.
    elements += Math.max(mesh.elements.length / (mesh.kind === "tet" ? 4 : 4 / 3), mesh.positions.length / 3);
    demand(elements <= MOST_ELEMENTS, `its bodies have over ${MOST_ELEMENTS} tets or nodes, which is the limit.`);
    for (const [name, values] of Object.entries({ Position: positions, Velocity: velocities, Force: forces }))
      if (values) checkNumbers(values, mesh.positions.length, `${name} of entity ${entity}`);
    checkSettings(settings);
  }
  for (const { entity, pose } of frames) checkPose(pose, entity);
  return [saved, living];
}
