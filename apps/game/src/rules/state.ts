// All that the rules know: their components, and what there is one of in a level.
import type { Entity, SoftWorld } from "@pliant/ecs";
import type { Level, Marker, Piece, Point, Press } from "../levels/level.ts";

/** What the player asks for in a step. */
export interface Intent {
  /** From -1 for left to 1 for right. */
  readonly move: number;
  readonly jump: boolean;
  readonly melt: boolean;
}

/** Each is a bitECS component, indexed by entity. */
export interface GameComponents {
  /** What the entity was made from, which is all that a renderer needs to give it a look. */
  readonly Piece: Piece[];
  readonly Cherry: Marker[];
  /** A checkpoint that the player has yet to reach. */
  readonly Checkpoint: Marker[];
  readonly Goal: Marker[];
  readonly Press: Press[];
  /** Where the centre of a loose thing started. */
  readonly Home: Point[];
}

export interface Player {
  readonly body: Entity;
  /** Of the centre of mass, after the last step. */
  position: [number, number, number];
  velocity: [number, number, number];
  /** The upward speed that the last step added, in m/s. */
  lift: number;
  soft: boolean;
  /** What it stands on. */
  ground: Entity | undefined;
  /** Seconds since it last stood on something. */
  airTime: number;
  /** Seconds since it last jumped. */
  sinceJump: number;
  /** Seconds for which a press of jump still counts. */
  jumpWish: number;
  /** Seconds until a jelly that burst comes back. 0 while it is whole. */
  returnsIn: number;
  /** Set it to go back to the checkpoint. */
  givesUp: boolean;
  /** Why and when it last burst. */
  mishap: { readonly cause: Mishap; readonly time: number } | undefined;
  /** The ground that it comes back on. */
  checkpoint: Point;
}

export type Mishap = "cocoa" | "press" | "fall" | "gave-up";

/** Something that happened, for the eyes and ears. */
export type Cue =
  | { readonly type: "jump" | "melt" | "set" | "burst" | "return" | "finish" }
  | { readonly type: "land"; readonly speed: number }
  | { readonly type: "cherry" | "checkpoint" | "slam"; readonly entity: Entity; readonly at: Point };

export interface GameState {
  readonly components: GameComponents;
  readonly level: Level;
  intent: Intent;
  /** Simulated seconds, which run on after the finish. */
  time: number;
  /** The time at which the player reached the goal. */
  finishTime: number | undefined;
  cherries: number;
  /** What happened in the last step. */
  readonly cues: Cue[];
}

/** One level in play. */
export type Game = SoftWorld & GameState & { readonly player: Player };
