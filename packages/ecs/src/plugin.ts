import type { Entity } from "./components.ts";
import type { SoftWorld } from "./world.ts";

/** The phases of a step, in order. */
export const PHASES = ["input", "forces", "collide", "solve", "output"] as const;

/**
 * The parts of a step, in order. A system of any of them may add, remove and control bodies.
 *
 * - `input`: write state and move targets.
 * - `forces`: add to `Force`.
 * - `collide`: tell the contact solver about rigid shapes.
 * - `solve`: the last chance to write. At its end, contacts are found and the bodies move.
 * - `output`: read components and events.
 */
export type Phase = (typeof PHASES)[number];

/** `dt` is the step's length in seconds. */
export type System = (world: SoftWorld, dt: number) => void;

/** A plugin's part in restoring a snapshot that it has accepted. None of these may throw. */
export interface PendingRestore {
  /** For a rigid engine: called once entities, bodies and poses are back, and before attachments and contacts are. */
  applyColliders?(): void;
  /** Called once all of Pliant's own state is back. */
  apply?(): void;
  /** Called in place of the others if something else refuses the snapshot. */
  discard?(): void;
}

/** A feature of a world. Within a phase, systems run in the order in which their plugins were added. */
export interface Plugin {
  /** No two plugins of a world may share it. */
  readonly name: string;
  /** Added to `world.components`. */
  readonly components?: Readonly<Record<string, object>>;
  /** Each runs once in every step. */
  readonly systems?: Readonly<Partial<Record<Phase, System>>>;
  /** Called when the plugin joins a world. */
  setup?(world: SoftWorld): void;
  /** Returns its state for a snapshot: plain objects, arrays, typed arrays, numbers, strings, booleans and null. */
  save?(world: SoftWorld): unknown;
  /**
   * Checks what `save` returned, and changes nothing yet. If it throws, the snapshot is refused.
   *
   * @param saved It is `undefined` if the snapshot was taken without this plugin.
   * @param entities Those that the restored world will have.
   */
  restore?(world: SoftWorld, saved: unknown, entities: ReadonlySet<Entity>): PendingRestore;
  /** Called when the world is disposed of, after its soft bodies are gone. */
  dispose?(world: SoftWorld): void;
}
