// The numbers that decide how the jelly feels.
import type { ElasticMaterial } from "@pliant/core-mesh";

/** In m/s². Twice Earth's, or a jelly a metre wide would seem to float. */
export const GRAVITY = 20;

/** Of the player at rest, in metres. */
export const RADIUS = 0.5;

/** Sizes across the plane of play, in metres. What hangs overhead is shallow, so that the jelly shows beneath it. */
export const DEPTH = { cake: 3.4, chocolate: 1.5, press: 1.7 };

export interface Consistency {
  readonly material: ElasticMaterial;
  readonly friction: number;
  /** Air drag in 1/s. */
  readonly drag: number;
  /** The speed that steering aims for, in m/s. */
  readonly speed: number;
  /** The most that steering accelerates, in m/s². */
  readonly push: number;
  /** The speed of a jump from rest, in m/s. */
  readonly jump: number;
}

export const FIRM: Consistency = {
  material: { young: 1.1e5, poisson: 0.45, density: 1000, damping: 0.005 },
  friction: 0.6,
  drag: 0,
  speed: 5.5,
  push: 20,
  jump: 8.8,
};

export const SOFT: Consistency = {
  material: { young: 7e3, poisson: 0.48, density: 1000, damping: 0.1 },
  friction: 0.03,
  drag: 0.9,
  speed: 4,
  push: 9,
  jump: 5.5,
};

/** A firm jelly that meets hard ground faster than this bursts. In m/s: a fall of about 7 m. */
export const BURST_SPEED = 16.5;

/** A firm jelly bursts when a press bears on it with this many times its weight. */
export const BURST_LOAD = 4;
