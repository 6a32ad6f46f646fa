import { WARM_STATE } from "@pliant/kernels";
import { engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { saveBody, saveMesh } from "./bodies.ts";
import { pack } from "./container.ts";
import { checkCouplings, saveCouplings } from "./couplings.ts";
import { checkReady, entityIndexOf } from "./entities.ts";
import { checkWorld, type SavedWorld, type SnapshotOptions } from "./format.ts";
import { saveFrames } from "./frames.ts";
import { refusing } from "./refusal.ts";

/**
 * The whole world as bytes, between steps: its entities, bodies, attachments and contacts, and what its plugins save,
 * such as Rapier's world. Throws a `SnapshotError` if something in it cannot be stored.
 */
export function takeSnapshot(world: SoftWorld, options: SnapshotOptions = {}): Uint8Array<ArrayBuffer> {
  const engine = engineOf(world);
  return refusing("No snapshot can be taken", () => {
    checkReady(world);
    // Plugins come first, since they may take up changes that remove entities and end contacts.
    const plugins = engine.plugins.map((plugin) => [
      plugin.name,
      refusing(`plugin "${plugin.name}"`, () => plugin.save?.(world)),
    ]);
    const { dense, aliveCount } = entityIndexOf(world);
    const { SoftBody } = world.components;
    const { bodies } = engine.solver;
    const meshes = [...new Set(bodies.map(({ id }) => SoftBody[id].mesh))];
    const saved: SavedWorld = {
      solver: WARM_STATE,
      entities: Uint32Array.from(dense),
      alive: aliveCount,
      gravity: world.gravity,
      lastGravity: engine.gravity,
      dt: engine.dt,
      meshes: meshes.map(saveMesh),
      bodies: bodies.map(({ id }) => saveBody(world, id, meshes.indexOf(SoftBody[id].mesh), options)),
      frames: saveFrames(world),
      ...saveCouplings(world),
      events: engine.events,
      plugins: Object.fromEntries(plugins),
    };
    checkWorld(saved);
    checkCouplings(saved, (entity) => engine.bodies[entity]);
    return pack(saved);
  });
}
