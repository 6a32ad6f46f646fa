import type { Scene } from "../scenes/scene.ts";

export interface Simulation {
  /** Advances by `DT`. */
  step(this: void): void;
  /** In world space, in the order of the body's mesh. */
  positionsOf(this: void, body: number): Float64Array;
  dispose(): void;
}

/** Pliant or a peer, with its settings. */
export interface Engine {
  readonly name: string;
  readonly setting: string;
  /** Why it cannot run a scene, if it cannot. */
  lacks?(scene: Scene): string | undefined;
  create(scene: Scene): Promise<Simulation>;
}
