import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { enableDragging } from "@pliant/babylon";
import type { Material } from "@pliant/core-mesh";
import { type Entity, getMaterial, getPinned, setMaterial } from "@pliant/ecs";
import { embedPoints, interpolate } from "@pliant/mesh-coupling";
import { query } from "bitecs";
import { chosenMaterial, type Settings } from "./settings.ts";
import { addStudio, createScene, type Studio } from "./studio.ts";
import type { BuildRequest, Built, Subject } from "./subject.ts";

/** A subject while it plays. Disposing of its scene ends it. */
export interface Run extends Built, Studio {
  readonly subject: Subject;
  readonly scene: Scene;
  readonly bodies: readonly Entity[];
  /** The materials that the subject gave, before the panel changed them. A whole body's comes before its regions'. */
  readonly given: readonly { body: Entity; material: Material; region?: string }[];
}

export async function startRun(engine: Engine, subject: Subject, request: Omit<BuildRequest, "scene">): Promise<Run> {
  const scene = createScene(engine);
  try {
    const built = await subject.build({ ...request, scene });
    const { world } = built;
    const bodies = Array.from(query(world, [world.components.SoftBody]));
    const given = bodies.flatMap((body) =>
      [undefined, ...world.components.SoftBody[body].mesh.regions.map(({ name }) => name)].flatMap((region) => {
        const material = getMaterial(world, body, region);
        return material ? [{ body, material, region }] : [];
      }),
    );
    enableDragging(world);
    const studio = addStudio(scene, built);
    await scene.whenReadyAsync();
    request.signal.throwIfAborted();
    return { ...built, ...studio, subject, scene, bodies, given };
  } catch (error) {
    scene.dispose();
    throw error;
  }
}

export function applyMaterials({ world, given }: Run, settings: Settings): void {
  for (const { body, material, region } of given) setMaterial(world, body, chosenMaterial(material, settings), region);
}

/** Whether the soft bodies are all that moves, so that their nodes are the whole state. */
function isSelfContained({ world }: Run): boolean {
  const { Attachment, Rigid, Pose } = world.components;
  const isFixed = (entity: Entity): boolean => Rigid[entity] !== undefined && !Rigid[entity].mass;
  return query(world, [Attachment]).length === 0 && Array.from(query(world, [Pose])).every(isFixed);
}

/** Lets a subject that was built anew go on from where it was, on a mesh of any resolution, if that can be done. */
export function carryMotion(from: Run, to: Run): void {
  if (!isSelfContained(from)) return;
  const [before, after] = [from.world.components, to.world.components];
  to.bodies.forEach((body, index) => {
    const old = from.bodies[index];
    const weights = embedPoints(before.SoftBody[old].mesh, after.SoftBody[body].mesh.positions);
    const pinned = new Set(getPinned(to.world, body));
    for (const field of ["Position", "Velocity"] as const) {
      interpolate(weights, before[field][old]).forEach((value, i) => {
        if (!pinned.has(Math.floor(i / 3))) after[field][body][i] = value;
      });
    }
  });
}
