// A level is plain data. Play happens in the plane z = 0, with x to the right and y up, in metres.

export type Point = readonly [x: number, y: number];

/** Fixed ground. The outline is convex, and runs anticlockwise. */
export interface Terrain {
  readonly kind: "cake" | "chocolate";
  readonly outline: readonly Point[];
}

export interface Crate {
  readonly kind: "crate";
  /** The middle of its base. */
  readonly at: Point;
  readonly size: number;
  /** In kg. The player weighs about 500. */
  readonly mass: number;
}

export interface SeeSaw {
  readonly kind: "see-saw";
  /** The pivot. */
  readonly at: Point;
  readonly length: number;
  /** The angle that it returns to when nothing is on it, in radians anticlockwise. */
  readonly rest: number;
}

export interface Press {
  readonly kind: "press";
  /** The middle of the floor under it. */
  readonly at: Point;
  readonly width: number;
  /** How far into its stroke it starts, from 0 to 1. */
  readonly phase: number;
}

/** A rubber sheet, pinned at both ends. */
export interface Sheet {
  readonly kind: "bridge" | "trampoline";
  /** The left end of its top. */
  readonly at: Point;
  readonly length: number;
}

export type Flavour = "berry" | "orange" | "lemon" | "grape";

/** Another jelly. A mould is stuck to the ground, and a drop is a loose ball as wide as it is high. */
export interface Jelly {
  readonly kind: "mould" | "drop";
  /** The middle of its base. */
  readonly at: Point;
  readonly width: number;
  readonly height: number;
  readonly flavour: Flavour;
}

/** A cherry floats at its point. A checkpoint and the goal stand on theirs. */
export interface Marker {
  readonly kind: "cherry" | "checkpoint" | "goal";
  readonly at: Point;
}

export type Piece = Terrain | Crate | SeeSaw | Press | Sheet | Jelly | Marker;

/** Shown while the player is between two values of x. `{move}`, `{jump}` and `{melt}` stand for the controls. */
export interface Hint {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export interface Level {
  /** Names the level in saved progress, so it never changes. */
  readonly id: string;
  readonly name: string;
  readonly theme: "vanilla" | "peach" | "mint" | "blueberry" | "lemon" | "dusk";
  /** The ground under the player at the start. */
  readonly start: Point;
  /** The height of the hot cocoa that lies under everything. */
  readonly cocoa: number;
  readonly pieces: readonly Piece[];
  readonly hints: readonly Hint[];
}
