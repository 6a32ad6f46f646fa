// The plugin's part of a snapshot: Rapier's own snapshot, and which entity stands for what. As in the rest of a
// snapshot, what is under `warm` is read only by the solver that wrote it.
import type * as Rapier from "@dimforge/rapier3d-compat";
import {
  type Fields,
  fitsParty,
  loadFields,
  loadParty,
  type PartyState,
  saveFields,
  saveParty,
  WARM_STATE,
} from "@pliant/contact";
import { checkSaved, contactAccess, type Entity, type PendingRestore } from "@pliant/ecs";
import { removeComponent } from "bitecs";
import { BodyMirror } from "../body-mirror.ts";
import type { Bridge } from "../bridge.ts";
import { slotOf } from "../rapier.ts";
import { transplant } from "./transplant.ts";

interface SavedBody {
  readonly handle: number;
  readonly entity?: Entity;
  readonly owned: boolean;
  /** The entity's `Pose` as the plugin last left it. */
  readonly pose?: Float64Array;
  readonly warm: { readonly mirror: Fields; readonly party: PartyState };
}

interface SavedCollider {
  readonly handle: number;
  readonly entity: Entity;
  readonly warm: { readonly hash: number; readonly mirror: Fields; readonly collider: Fields };
}

interface SavedBridge {
  readonly solver: string;
  /** Rapier's. */
  readonly version: string;
  readonly world: Uint8Array;
  /** Rapier's in float64, which its snapshot rounds, and the soft world's as the last step found it. */
  readonly gravity: Rapier.Vector;
  readonly lastGravity: readonly number[];
  readonly steps: number;
  readonly bodies: readonly SavedBody[];
  readonly colliders: readonly SavedCollider[];
  readonly polylines: readonly { handle: number; vertices: Float32Array; indices: Uint32Array }[];
}

const BRIDGE = {
  solver: String,
  version: String,
  world: Uint8Array,
  gravity: { x: Number, y: Number, z: Number },
  lastGravity: [Number],
  steps: Number,
  bodies: [{ handle: Number, "entity?": Number, owned: Boolean, "pose?": Float64Array }],
  colliders: [{ handle: Number, entity: Number }],
  polylines: [{ handle: Number, vertices: Float32Array, indices: Uint32Array }],
} as const;

const WARM = {
  bodies: [{ warm: { mirror: { borne: Number, share: Number } } }],
  colliders: [{ warm: { hash: Number, mirror: Object, collider: Object } }],
} as const;

export function saveBridge(bridge: Bridge): SavedBridge {
  const { rapier, rigid } = bridge;
  bridge.checkAlive();
  bridge.catchUp();
  const { x, y, z } = rigid.gravity;
  return {
    solver: WARM_STATE,
    version: rapier.version(),
    world: rigid.takeSnapshot(),
    gravity: { x, y, z },
    lastGravity: [...bridge.gravity],
    steps: bridge.steps,
    bodies: Array.from(bridge.bodies.values(), (mirror) => ({
      handle: mirror.body.handle,
      entity: mirror.entity,
      owned: mirror.owned,
      pose: bridge.poses.get(mirror.entity ?? -1),
      warm: { mirror: saveFields(mirror), party: saveParty(mirror.party) },
    })),
    colliders: Array.from(bridge.colliders.values(), (mirror) => ({
      handle: mirror.source.handle,
      entity: mirror.entity,
      warm: { hash: mirror.hash, mirror: saveFields(mirror), collider: saveFields(mirror.collider ?? {}) },
    })),
    polylines: rigid.colliders
      .getAll()
      .filter((collider) => collider.shapeType() === rapier.ShapeType.Polyline)
      .map(({ handle, shape }) => {
        const { vertices, indices } = shape as Rapier.Polyline;
        return { handle, vertices: Float32Array.from(vertices), indices: Uint32Array.from(indices ?? []) };
      }),
  };
}

/** Returns Rapier's restored world, once all that refers to it is found to be in order. */
function check({ rapier }: Bridge, saved: SavedBridge, entities: ReadonlySet<Entity>): Rapier.World {
  const series = (version: string): string => version.split(".", 2).join();
  const restored = series(saved.version) === series(rapier.version()) && rapier.World.restoreSnapshot(saved.world);
  if (!restored)
    throw new RangeError(
      `Rapier ${rapier.version()} cannot read this snapshot of Rapier ${saved.version.slice(0, 20)}.`,
    );
  const fits = (items: readonly (SavedBody | SavedCollider)[], find: (handle: number) => unknown): boolean => {
    const named = items.flatMap(({ entity }) => entity ?? []);
    return (
      items.every(({ handle }) => (find(handle) as Rapier.Collider | null)?.handle === handle) &&
      named.every((entity) => entities.has(entity)) &&
      new Set(items.map(({ handle }) => slotOf(handle))).size + new Set(named).size === items.length + named.length
    );
  };
  const wires = restored.colliders.getAll().filter((collider) => collider.shapeType() === rapier.ShapeType.Polyline);
  if (
    saved.lastGravity.length === 3 &&
    fits(saved.bodies, (handle) => restored.getRigidBody(handle)) &&
    fits(saved.colliders, (handle) => restored.getCollider(handle)) &&
    saved.bodies.every(({ pose, warm }) => (!pose || pose.length === 7) && (!isWarm(saved) || fitsParty(warm.party))) &&
    wires.length === saved.polylines.length &&
    saved.polylines.every(
      ({ handle, vertices, indices }, index) =>
        handle === wires[index].handle &&
        vertices.length % 3 === 0 &&
        indices.length % 2 === 0 &&
        indices.every((vertex) => 3 * vertex < vertices.length),
    )
  )
    return restored;
  restored.free();
  throw new RangeError("its bodies and colliders do not match those of Rapier's world.");
}

const isWarm = (saved: SavedBridge): boolean => saved.solver === WARM_STATE;

/** Lets go of the mirrors that the snapshot lacks, or has under another entity. */
function prune(bridge: Bridge, saved: SavedBridge): void {
  const { world, rigid, components } = bridge;
  const bodies = new Map(saved.bodies.map(({ handle, entity }) => [rigid.getRigidBody(handle), entity]));
  const colliders = new Map(saved.colliders.map(({ handle, entity }) => [rigid.getCollider(handle), entity]));
  for (const { source, entity, parent } of bridge.colliders.values()) {
    const stays = colliders.get(source) === entity && source.parent() === (parent?.body ?? null);
    if (!stays || (parent && !bodies.has(parent.body))) removeComponent(world, entity, components.RapierCollider);
  }
  for (const mirror of bridge.bodies.values()) {
    const { body, entity } = mirror;
    mirror.owned = false;
    if (entity !== undefined && bodies.get(body) !== entity) removeComponent(world, entity, components.RapierBody);
    if (!bodies.has(body) && bridge.bodies.delete(body)) mirror.party.dispose();
  }
}

/** Moves an entry to the end. The order of the mirrors decides in which order entities are removed, and ids reused. */
function append<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
  map.delete(key);
  map.set(key, value);
}

function load(bridge: Bridge, saved: SavedBridge): void {
  const { world, rigid } = bridge;
  for (const { handle, entity, owned, pose, warm } of saved.bodies) {
    const body = rigid.getRigidBody(handle);
    const mirror = bridge.bodies.get(body) ?? new BodyMirror(contactAccess(world).solver, rigid, body);
    append(bridge.bodies, body, mirror);
    mirror.read();
    if (isWarm(saved)) {
      loadFields(mirror, warm.mirror);
      loadParty(mirror.party, warm.party);
    }
    mirror.owned = owned;
    if (entity === undefined) continue;
    const written = world.components.Pose[entity]?.slice();
    bridge.nameBody(body, entity);
    world.components.Pose[entity].set(written ?? []);
    bridge.poses.get(entity)?.set(pose ?? []);
  }
  for (const { handle, entity, warm } of saved.colliders) {
    const mirror = bridge.mirrorCollider(rigid.getCollider(handle), entity);
    const collider = mirror.restoreShape(isWarm(saved) ? warm.hash : Number.NaN);
    append(bridge.colliders, mirror.source, mirror);
    if (isWarm(saved)) {
      loadFields(mirror, warm.mirror);
      loadFields(collider, warm.collider);
      collider.place(mirror.pose);
    } else {
      mirror.read(true);
      // Or it would wake the bodies that sleep on it.
      collider.placed = false;
    }
  }
}

export function restoreBridge(bridge: Bridge, content: unknown, entities: ReadonlySet<Entity>): PendingRestore {
  const { rapier, rigid } = bridge;
  bridge.checkAlive();
  if (content === undefined) throw new RangeError("the snapshot has no Rapier world. Restore it without this plugin.");
  const saved = checkSaved<SavedBridge>(content, BRIDGE, "state");
  if (isWarm(saved)) checkSaved(saved, WARM, "state");
  const restored = check(bridge, saved, entities);
  bridge.restoring = true;
  return {
    applyColliders() {
      const wires = saved.polylines.map(
        ({ handle, vertices, indices }) =>
          [handle, new rapier.Polyline(vertices, indices.length > 0 ? indices : undefined)] as const,
      );
      bridge.restoring = false;
      transplant(rigid, restored, new Map(wires));
      rigid.gravity = saved.gravity;
      bridge.gravity.set(saved.lastGravity);
      bridge.steps = saved.steps;
      bridge.constraints.jointKinds.forget();
      prune(bridge, saved);
      load(bridge, saved);
    },
    discard() {
      bridge.restoring = false;
      restored.free();
    },
  };
}
