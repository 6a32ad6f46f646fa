// bitECS cannot make an entity with a given id, so this works on its index of ids.
import { $internal, addEntity, entityExists, getAllEntities, type InternalWorld } from "bitecs";
import type { Entity } from "../components.ts";
import { engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import type { SavedWorld } from "./format.ts";
import { demand } from "./pattern.ts";

type EntityIndex = InternalWorld[typeof $internal]["entityIndex"];

export const entityIndexOf = (world: SoftWorld): EntityIndex =>
  (world as unknown as InternalWorld)[$internal].entityIndex;

/** Throws unless the world is between steps and has its ids to itself. */
export function checkReady(world: SoftWorld): void {
  const { phase } = engineOf(world);
  demand(!phase, `a step is in its "${phase}" phase. Wait until it has returned.`);
  demand(
    getAllEntities(world).length === entityIndexOf(world).aliveCount,
    "the world shares its entity index with another bitECS world. Give it one of its own.",
  );
}

/** Makes the saved entities that are missing, and has new ones get the ids that they got after the snapshot. */
export function reviveEntities(world: SoftWorld, { entities, alive }: SavedWorld): void {
  const index = entityIndexOf(world);
  const list = (ids: readonly Entity[]): void => {
    index.dense.length = index.sparse.length = 0;
    for (const id of ids) index.sparse[id] = index.dense.push(id) - 1;
  };
  const ids = Array.from(entities);
  const missing = ids.slice(0, alive).filter((id) => !entityExists(world, id));
  list([...index.dense.slice(0, index.aliveCount), ...missing]);
  for (const _ of missing) addEntity(world);
  list(ids);
  index.maxId = ids.length;
}
