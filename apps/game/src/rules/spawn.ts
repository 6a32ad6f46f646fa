import type RAPIER from "@dimforge/rapier3d-compat";
import { type Entity, getCenterOfMass, type SoftWorld } from "@pliant/ecs";
import { addComponent, addEntity } from "bitecs";
import type { Piece, Point } from "../levels/level.ts";
import { addCrate, addPress, addSeeSaw, addTerrain } from "./rigid-pieces.ts";
import { addDrop, addMould, addPlayerBody, addSheet } from "./soft-pieces.ts";
import type { GameState, Player } from "./state.ts";

/** Makes the entity for one piece of a level. */
export function spawnPiece(world: SoftWorld & GameState, rigid: RAPIER.World, piece: Piece): void {
  const { Piece, Cherry, Checkpoint, Goal, Press, Home } = world.components;
  const give = <Value>(entity: Entity, component: Value[], value: NoInfer<Value>): Entity => {
    component[entity] = value;
    addComponent(world, entity, component);
    return entity;
  };
  const create = (): Entity => {
    switch (piece.kind) {
      case "cake":
      case "chocolate":
        return addTerrain(world, piece);
      case "crate":
        return give(addCrate(world, piece), Home, [piece.at[0], piece.at[1] + piece.size / 2]);
      case "see-saw":
        return addSeeSaw(world, rigid, piece);
      case "press":
        return give(addPress(world, piece), Press, piece);
      case "bridge":
      case "trampoline":
        return addSheet(world, piece);
      case "mould":
        return addMould(world, piece);
      case "drop":
        return give(addDrop(world, piece), Home, [piece.at[0], piece.at[1] + piece.height / 2]);
      case "cherry":
        return give(addEntity(world), Cherry, piece);
      case "checkpoint":
        return give(addEntity(world), Checkpoint, piece);
      case "goal":
        return give(addEntity(world), Goal, piece);
    }
  };
  give(create(), Piece, piece);
}

export function spawnPlayer(world: SoftWorld, start: Point): Player {
  const body = addPlayerBody(world, start);
  return {
    body,
    position: getCenterOfMass(world, body),
    velocity: [0, 0, 0],
    lift: 0,
    soft: false,
    ground: undefined,
    airTime: Infinity,
    sinceJump: Infinity,
    jumpWish: 0,
    returnsIn: 0,
    givesUp: false,
    mishap: undefined,
    checkpoint: start,
  };
}
