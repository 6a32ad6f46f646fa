// A snapshot is restored in two passes. The first checks it and builds what is missing, beside the world. Only the
// second changes the world, and nothing in it depends on unchecked data.
import type { VolumeMesh } from "@pliant/core-mesh";
import { WARM_STATE } from "@pliant/kernels";
import { entityExists, getAllEntities, removeEntity } from "bitecs";
import type { Entity } from "../components.ts";
import { engineOf } from "../engine.ts";
import type { PendingRestore } from "../plugin.ts";
import type { SoftWorld } from "../world.ts";
import { loadMesh, StagedBody, saveMesh } from "./bodies.ts";
import { unpack } from "./container.ts";
import { checkCouplings, loadCouplings, loadSleep } from "./couplings.ts";
import { checkReady, reviveEntities } from "./entities.ts";
import { checkWorld, type SavedWorld, type SnapshotOptions } from "./format.ts";
import { loadFrames, saveRigid } from "./frames.ts";
import { demand, same } from "./pattern.ts";
import { refusing } from "./refusal.ts";

interface Stage {
  readonly bodies: Map<Entity, StagedBody>;
  readonly plugins: PendingRestore[];
}

function read(world: SoftWorld, bytes: Uint8Array, options: SnapshotOptions, stage: Stage): [SavedWorld, Set<Entity>] {
  const { plugins } = engineOf(world);
  checkReady(world);
  const [saved, living] = checkWorld(unpack(bytes));
  if (saved.solver !== WARM_STATE)
    for (const item of [...saved.bodies, ...saved.attachments, ...saved.pairs]) Reflect.deleteProperty(item, "warm");
  const states = new Map(Object.entries(saved.plugins));
  for (const name of states.keys()) {
    const known = plugins.some((plugin) => plugin.name === name && plugin.restore);
    demand(known, `it holds the state of the plugin "${name}". Add that plugin to the world first.`);
  }
  for (const plugin of plugins) {
    const pending = refusing(`plugin "${plugin.name}"`, () => plugin.restore?.(world, states.get(plugin.name), living));
    if (pending) stage.plugins.push(pending);
  }
  const meshes: VolumeMesh[] = [];
  for (const body of saved.bodies) {
    refusing(`entity ${body.entity}`, () => {
      const own = world.components.SoftBody[body.entity]?.mesh;
      const wanted = saved.meshes[body.mesh];
      const kept = own && (own === meshes[body.mesh] || same(saveMesh(own), wanted)) ? own : undefined;
      meshes[body.mesh] ??= kept ?? loadMesh(wanted);
      stage.bodies.set(body.entity, new StagedBody(world, body, kept ?? meshes[body.mesh], saved.dt, options));
    });
  }
  checkCouplings(saved, (entity) => stage.bodies.get(entity)?.body);
  return [saved, living];
}

/** The entities that are now what they are in the snapshot, and so keep their arrays and the user's components. */
function survivors(world: SoftWorld, saved: SavedWorld, living: Set<Entity>, { bodies }: Stage): Set<Entity> {
  const { SoftBody, Pose, Rigid, Attachment } = world.components;
  const frames = new Map(saved.frames.map((frame) => [frame.entity, frame]));
  const ends = new Map(saved.attachments.map(({ entity, body, target }) => [entity, { body, target }]));
  const isSame = (entity: Entity): boolean =>
    living.has(entity) &&
    (bodies.get(entity)?.kept ?? !SoftBody[entity]) &&
    frames.has(entity) === !!Pose[entity] &&
    same(saveRigid(Rigid[entity]), frames.get(entity)?.rigid) &&
    same(Attachment[entity], ends.get(entity));
  return new Set(
    getAllEntities(world).filter((entity) => [entity, ...Object.values(ends.get(entity) ?? {})].every(isSame)),
  );
}

function discard({ bodies, plugins }: Stage): void {
  for (const part of [...bodies.values(), ...plugins]) part.discard?.();
}

/**
 * Makes a world what it was in a snapshot, between steps. It may be the same world or a new one with the same plugins.
 * Its entities become those of the snapshot, with the same ids: any others are removed, the user's own too. One that
 * lives on keeps its arrays and components. Throws a `SnapshotError`, and changes nothing, if the snapshot is bad.
 *
 * @returns `exact` says whether the run will go on bit for bit. It does not if another release took the snapshot.
 */
export function restoreSnapshot(
  world: SoftWorld,
  bytes: Uint8Array,
  options: SnapshotOptions = {},
): { exact: boolean } {
  const engine = engineOf(world);
  const { solver, links, events } = engine;
  const stage: Stage = { bodies: new Map(), plugins: [] };
  const [saved, living] = refusing("The snapshot cannot be restored", () => {
    try {
      return read(world, bytes, options, stage);
    } catch (error) {
      discard(stage);
      throw error;
    }
  });

  const kept = survivors(world, saved, living, stage);
  for (const link of links.splice(0)) link.dispose();
  for (const entity of getAllEntities(world)) if (!kept.has(entity)) removeEntity(world, entity);
  // A body that was to be kept must be built after all if its entity has gone for another of its components, or if an
  // observer has taken it along, as a Babylon node takes its children.
  const reused = [...stage.bodies].flatMap(([entity, body]) => (body.kept ? entity : []));
  if (!reused.every((entity) => entityExists(world, entity))) {
    discard(stage);
    return restoreSnapshot(world, bytes, options);
  }
  for (const body of solver.bodies) solver.separate(body);
  reviveEntities(world, saved);
  world.gravity.set(saved.gravity);
  engine.gravity.set(saved.lastGravity);
  engine.dt = saved.dt;
  for (const body of stage.bodies.values()) body.apply();
  loadFrames(world, saved.frames);
  for (const plugin of stage.plugins) plugin.applyColliders?.();
  loadCouplings(world, saved);
  for (const body of stage.bodies.values()) body.finish();
  loadSleep(world, saved);
  events.length = 0;
  for (const event of saved.events) events.push(event);
  for (const plugin of stage.plugins) plugin.apply?.();
  return { exact: saved.solver === WARM_STATE && [...stage.bodies.values()].every(({ solid }) => solid.state) };
}
