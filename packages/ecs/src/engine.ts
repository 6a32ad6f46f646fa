import { ContactSolver, type RigidParty } from "@pliant/contact";
import { RestLibrary } from "@pliant/integrators/internal";
import type { Threads } from "@pliant/kernels";
import type { Body } from "./body/body.ts";
import type { Link } from "./body/link.ts";
import type { Entity, SoftEvent } from "./components.ts";
import type { Plugin } from "./plugin.ts";
import type { SoftWorld } from "./world.ts";

/** What a plugin for a rigid engine works with. */
export interface ContactAccess {
  /** The plugin adds its colliders to this, and keeps them up to date in the `collide` phase. */
  readonly solver: ContactSolver;
  /** The plugin enters here each entity that it moves, so that attachments pull on it. */
  readonly rigidParties: Map<Entity, RigidParty>;
  /** Called once a step's contacts are found, before they are solved. They may add to `solver.mirrored` only. */
  readonly beforeSolve: (() => void)[];
}

/** All that a world holds out of its users' sight. */
export class Engine implements ContactAccess {
  readonly threads: Threads;
  readonly library: RestLibrary;
  readonly solver: ContactSolver;
  readonly rigidParties = new Map<Entity, RigidParty>();
  readonly beforeSolve: (() => void)[] = [];
  readonly bodies: (Body | undefined)[] = [];
  readonly links: Link[] = [];
  readonly plugins: Plugin[] = [];
  readonly events: SoftEvent[] = [];
  /** Stops each of the engine's bitECS observers. */
  readonly unsubscribers: (() => void)[] = [];
  /** Gravity as the last step had it. */
  readonly gravity = new Float64Array(3);
  /** The last step's length, for which new bodies are factored. */
  dt: number;
  /** The phase that is running, if any. */
  phase: string | undefined;

  constructor(threads: Threads) {
    // Set here, the field holds a number as it came, so passing it on allocates nothing.
    this.dt = 1 / 60;
    this.threads = threads;
    this.library = new RestLibrary(threads.kernels);
    this.solver = new ContactSolver(this.library.kernels, ({ id }) => this.bodies[id]?.prepare(this.dt, this.gravity));
  }
}

export const engines = new WeakMap<object, Engine>();

export function engineOf(world: SoftWorld): Engine {
  const engine = engines.get(world);
  if (!engine)
    throw new TypeError(
      "This is not a live soft world. Await createSoftWorld, and do not use a world after disposeWorld.",
    );
  return engine;
}

export function bodyOf(world: SoftWorld, entity: Entity): Body {
  const body = engineOf(world).bodies[entity];
  if (!body) throw new RangeError(`Entity ${entity} is not a soft body of this world. It may have been removed.`);
  return body;
}

/** For plugins that bring rigid shapes into the world. */
export function contactAccess(world: SoftWorld): ContactAccess {
  return engineOf(world);
}
