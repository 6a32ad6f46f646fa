import type { SoftWorld } from "./world.ts";

/** The phases of a step, in order. */
export const PHASES = ["input", "forces", "collide", "solve", "output"] as const;

/**
 * - `input`: write state and move targets.
 * - `forces`: add to `Force`.
 * - `collide`: tell the contact solver about rigid shapes. The search for contacts ends the phase.
 * - `solve`: the solve ends the phase, and writes components and events.
 * - `output`: read them.
 */
export type Phase = (typeof PHASES)[number];

/** `dt` is the step's length in seconds. */
export type System = (world: SoftWorld, dt: number) => void;

/** A feature of a world. Within a phase, systems run in the order in which their plugins were added. */
export interface Plugin {
  readonly name: string;
  /** Added to `world.components`. */
  readonly components?: Readonly<Record<string, object>>;
  readonly systems?: Readonly<Partial<Record<Phase, System>>>;
  /** Called when the plugin joins a world. */
  setup?(world: SoftWorld): void;
  /** Called when the world is disposed of, after its soft bodies are gone. */
  dispose?(world: SoftWorld): void;
}
