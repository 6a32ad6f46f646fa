import { Threads } from "@pliant/kernels";
import { $internal, createWorld, removeEntity, type World } from "bitecs";
import { checkVector } from "./checks.ts";
import { checkField, claimComponents, retireComponents } from "./claims.ts";
import type { SoftComponents, SoftEvent, Vector } from "./components.ts";
import { Engine, engineOf, engines } from "./engine.ts";
import { PHASES, type Plugin } from "./plugin.ts";
import { softBodies } from "./soft-bodies.ts";

/** A bitECS world with soft bodies in it. */
export type SoftWorld = World<{
  /** Pliant's own, and those of the plugins. */
  readonly components: SoftComponents;
  /** In m/s². Write to it at any time. */
  readonly gravity: Float64Array;
  /** What happened in the last step. The next step empties it. */
  readonly events: readonly SoftEvent[];
}>;

/** What `createSoftWorld` takes. All of it is optional. */
export interface SoftWorldOptions<Base extends object = object> {
  /** In m/s². Default: [0, -9.81, 0]. */
  readonly gravity?: Vector;
  /** Added in this order. Default: none. */
  readonly plugins?: readonly Plugin[];
  /** A bitECS world to extend. Its own `components` object, if it has one, gets ours too. Default: a new one. */
  readonly world?: Base;
  /**
   * How many threads share a step, from 1 to 12. The results are the same to the bit. More than one needs Node or a
   * cross-origin isolated page; `getThreads` tells how many there are. Default: 1.
   */
  readonly threads?: number;
}

/** Makes an empty world with a WebAssembly memory of its own. Free it with `disposeWorld`. */
export async function createSoftWorld<Base extends object = object>(
  options: SoftWorldOptions<Base> = {},
): Promise<SoftWorld & Base> {
  const threads = await Threads.start(options.threads ?? 1);
  try {
    return extendWorld(options, threads);
  } catch (error) {
    threads.stop();
    throw error;
  }
}

function extendWorld<Base extends object>(options: SoftWorldOptions<Base>, threads: Threads): SoftWorld & Base {
  const { gravity = [0, -9.81, 0], plugins = [], world: base = createWorld() } = options;
  checkVector(gravity, "gravity");
  if (!base || !($internal in Object(base)))
    throw new TypeError("world must be a bitECS world. Make one with createWorld(), or leave it out.");
  if (!Array.isArray(plugins))
    throw new TypeError("plugins must be an array, such as [rapierPlugin(RAPIER, rigidWorld)].");
  if (engines.has(base)) throw new TypeError("This bitECS world has soft bodies already. Use it as it is.");
  for (const field of ["gravity", "events"]) checkField(base, field);
  const own: SoftComponents = {
    Position: [],
    Velocity: [],
    Force: [],
    SoftBody: [],
    Pose: [],
    Rigid: [],
    Attachment: [],
  };
  const components = (base as { components?: object }).components ?? {};
  const engine = new Engine(threads);
  claimComponents(components, own, "Pliant");
  const world = Object.assign(base, {
    components,
    gravity: Float64Array.from(gravity),
    events: engine.events,
  }) as unknown as SoftWorld & Base;
  engines.set(world, engine);
  try {
    addPlugin(world, { ...softBodies, components: { ...own } });
    for (const plugin of plugins) addPlugin(world, plugin);
  } catch (error) {
    disposeWorld(world);
    throw error;
  }
  return world;
}

/** How many threads share the world's steps, and why that is fewer than were asked for, if it is. */
export function getThreads(world: SoftWorld): { count: number; warning?: string } {
  const { count, warning } = engineOf(world).threads;
  return warning ? { count, warning } : { count };
}

/** Adds a plugin, whose systems run after those of the plugins before it. */
export function addPlugin(world: SoftWorld, plugin: Plugin): void {
  const { plugins } = engineOf(world);
  if (typeof plugin?.name !== "string" || typeof plugin === "function") {
    throw new TypeError("A plugin is an object with a name. If you have a function that makes one, call it.");
  }
  if (plugins.some(({ name }) => name === plugin.name))
    throw new TypeError(`The world has a plugin named "${plugin.name}" already.`);
  const unknown = Object.keys(plugin.systems ?? {}).find((phase) => !(PHASES as readonly string[]).includes(phase));
  if (unknown)
    throw new TypeError(`Plugin "${plugin.name}" has a system for "${unknown}". The phases are ${PHASES.join(", ")}.`);
  const added = Object.keys(plugin.components ?? {}).filter((name) => !(name in world.components));
  claimComponents(world.components, plugin.components ?? {}, `Plugin "${plugin.name}"`);
  try {
    plugin.setup?.(world);
  } catch (error) {
    for (const name of added) Reflect.deleteProperty(world.components, name);
    throw error;
  }
  // The soft bodies' own systems stay last, so that they see all that the others did.
  plugins.splice(Math.max(0, plugins.length - 1), 0, plugin);
}

const mayAddLoads = ({ systems }: Plugin): boolean => !!(systems?.input ?? systems?.forces);

/**
 * Advances the world by `dt` seconds, from 1e-6 to 1. A fixed step, such as 1 / 60, is the fastest.
 * If it throws over a bad write, that write is undone and nothing has moved, so it can be called again.
 */
export function step(world: SoftWorld, dt: number): void {
  const engine = engineOf(world);
  if (!(typeof dt === "number" && dt >= 1e-6 && dt <= 1)) {
    throw new RangeError(
      `dt must be between 1e-6 and 1 seconds, got ${dt}. Try 1 / 60, and divide milliseconds by 1000.`,
    );
  }
  if (engine.phase)
    throw new Error(
      `step was called from a system in the "${engine.phase}" phase. Call it once the step has returned.`,
    );
  checkVector(world.gravity, "world.gravity");
  if (engine.events.length > 0) engine.events.length = 0;
  const { bodies } = engine.solver;
  const loadsChange = engine.plugins.some(mayAddLoads);
  for (let i = 0; loadsChange && i < bodies.length; i++) engine.bodies[bodies[i].id]?.keepForces();
  try {
    for (let index = 0; index < PHASES.length; index++) {
      const phase = PHASES[index];
      engine.phase = phase;
      for (let n = 0; n < engine.plugins.length; n++) engine.plugins[n].systems?.[phase]?.(world, dt);
    }
  } catch (error) {
    if (loadsChange && engine.phase !== "output") for (const { id } of bodies) engine.bodies[id]?.restoreForces();
    throw error;
  } finally {
    engine.phase = undefined;
  }
}

/**
 * Removes the entities that Pliant made, and frees all that the world and its plugins hold. The bitECS world keeps
 * its other entities, and can be handed to `createSoftWorld` again. A second call does nothing.
 */
export function disposeWorld(world: SoftWorld): void {
  const engine = engines.get(world);
  if (!engine) return;
  const { SoftBody, Pose } = world.components;
  for (const entity of [...Object.keys(SoftBody), ...Object.keys(Pose)]) removeEntity(world, Number(entity));
  const errors: unknown[] = [];
  for (const plugin of engine.plugins.splice(0)) {
    try {
      plugin.dispose?.(world);
    } catch (error) {
      errors.push(error);
    }
    retireComponents(plugin.components ?? {});
  }
  for (const unsubscribe of engine.unsubscribers) unsubscribe();
  retireComponents([world.gravity, world.events]);
  engine.threads.stop();
  engines.delete(world);
  if (errors.length > 0) throw errors[0];
}
