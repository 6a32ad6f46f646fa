import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { checkMaterial, type Surface, type VolumeMesh } from "@pliant/core-mesh";
import {
  addSoftBody,
  type Entity,
  getCenterOfMass,
  pin,
  type SoftBodyOptions,
  type SoftWorld,
  teleport,
} from "@pliant/ecs";
import { removeEntity } from "bitecs";
import { checkUnclaimed, type Stage, stageOf, wed } from "../frame/stage.ts";
import { type Model, readModel } from "../surface/read-model.ts";
import { matrixOf, poseOf } from "../transforms/poses.ts";
import { worldMatrixOf } from "../transforms/world-matrix.ts";
import { checkOverlap, fitVolume } from "./fit-volume.ts";
import type { Lease, Rest } from "./rest-cache.ts";
import { checkSoftBody } from "./shown-body.ts";
import { createSoftMesh, type SoftMesh } from "./soft-mesh.ts";
import { SoftView } from "./soft-view.ts";
import { plainSelection, type SoftMeshSelection } from "./vectors.ts";

/** A prepared body from `@pliant/io` is such options as it is. */
export interface MakeSoftOptions extends Omit<SoftBodyOptions, "mesh" | "pinned"> {
  /** A volume mesh in the node's own space, which is scaled and placed with it. Default: the surface is meshed. */
  readonly mesh?: VolumeMesh;
  /** The surface that `mesh` was made for. Where the node's own is larger or smaller, `mesh` is scaled to match. */
  readonly render?: Surface;
  /** About how many tets to make, where there is no `mesh`. Default: 1000. */
  readonly tets?: number;
  /** Nodes that stay in place. Default: none. */
  readonly pinned?: SoftMeshSelection;
  /** Called with the fraction of the meshing that is done. */
  readonly onProgress?: (fraction: number) => void;
  /** Stops the work, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

function checkParts(stage: Stage, root: TransformNode, { parts }: Model): void {
  checkUnclaimed(stage, root);
  const alive = parts.filter(({ mesh }) => !mesh.isDisposed());
  if (alive.length === 0) throw new Error(`Every mesh of "${root.name}" has been disposed of.`);
  for (const { mesh } of alive) checkUnclaimed(stage, mesh);
}

function show(
  stage: Stage,
  entity: Entity,
  root: TransformNode,
  rootAtRest: Matrix,
  model: Model,
  { rest, release }: Lease<Rest>,
): SoftMesh {
  const view = new SoftView(stage, entity, root, rootAtRest, model, rest.binding);
  const claimed = [...view.parts.keys()].flatMap(({ mesh, part }) => [mesh, part.mesh]);
  for (const mesh of claimed) stage.entities.set(mesh, entity);
  stage.followers.add(view).add({
    entity,
    dispose() {
      for (const mesh of claimed) stage.entities.delete(mesh);
      release();
    },
  });
  wed(stage, entity, root);
  view.place();
  view.draw();
  return createSoftMesh(stage, view);
}

/** Settles as `work` does, unless a signal aborts first. */
function unlessAborted<Result>(work: Promise<Result>, signals: readonly AbortSignal[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    const settled = new AbortController();
    for (const signal of signals) signal.addEventListener("abort", () => reject(signal.reason), settled);
    work.then(resolve, reject).finally(() => settled.abort());
  });
}

/** Adds a body of the rest shape `mesh` where `root` now stands. */
function addBodyAt(world: SoftWorld, root: TransformNode, mesh: VolumeMesh, options: MakeSoftOptions): Entity {
  const pose = poseOf(worldMatrixOf(root));
  const entity = addSoftBody(world, { ...options, mesh, pinned: undefined });
  try {
    const center = Vector3.TransformCoordinates(Vector3.FromArray(getCenterOfMass(world, entity)), matrixOf(pose));
    teleport(world, entity, { position: center.asArray(), rotation: pose.subarray(3) });
    if (options.pinned !== undefined) pin(world, entity, plainSelection(options.pinned));
  } catch (error) {
    removeEntity(world, entity);
    throw error;
  }
  return entity;
}

/**
 * Makes one soft body of a mesh and all the meshes below it, in the place, size and pose that they are drawn in. The
 * page keeps running while it is meshed. After an error the scene and the world are as they were.
 */
export async function makeSoft(world: SoftWorld, node: TransformNode, options: MakeSoftOptions): Promise<SoftMesh> {
  const stage = stageOf(world);
  checkUnclaimed(stage, node);
  const { mesh: volume, render, material, tets = 1000, onProgress, signal } = options ?? {};
  signal?.throwIfAborted();
  if (material) checkMaterial(material);
  else if (!volume) throw new TypeError(`"${node.name}" needs a material, such as { material: materials.jelly }.`);
  if (volume && volume.kind !== "tet" && volume.kind !== "hex")
    throw new TypeError("mesh must be a volume mesh, as from createTetMesh. Leave it out to have one made.");

  // The rest shape has the node's scale but not its place or rotation, so that clones can share it.
  const placed = worldMatrixOf(node);
  const toRest = matrixOf(poseOf(placed)).invert();
  const stretch = placed.multiply(toRest).setTranslationFromFloats(0, 0, 0);
  const model = readModel(stage, node, toRest);
  const { surface } = model;
  checkParts(stage, node, model);
  const { rest: pending, release } = volume
    ? stage.rests.given(surface, volume, () => {
        const fitted = fitVolume(volume, stretch, surface, render);
        checkOverlap(node.name, surface, fitted, "Give the volume mesh in the node's own space.");
        return fitted;
      })
    : stage.rests.meshed(surface, tets, onProgress);
  try {
    const signals = [stage.life.signal, ...(signal ? [signal] : [])];
    const rest = await unlessAborted(Promise.resolve(pending), signals);
    for (const each of signals) each.throwIfAborted();
    checkParts(stage, node, model);
    return show(stage, addBodyAt(world, node, rest.mesh, options), node, stretch, model, { rest, release });
  } catch (error) {
    release();
    throw error;
  }
}

/**
 * Draws a soft body that exists already with a mesh and all the meshes below it. Place them around the body's rest
 * shape, the `mesh` that `addSoftBody` was given: they then jump to wherever the body is. A body may have several.
 */
export function drawSoft(world: SoftWorld, body: Entity, node: TransformNode): SoftMesh {
  const stage = stageOf(world);
  checkSoftBody(world, body);
  checkUnclaimed(stage, node);
  const { mesh } = world.components.SoftBody[body];
  const placed = worldMatrixOf(node);
  const model = readModel(stage, node, Matrix.Identity());
  checkParts(stage, node, model);
  checkOverlap(node.name, model.surface, mesh, "Place it around the mesh that addSoftBody was given.");
  return show(
    stage,
    body,
    node,
    placed,
    model,
    stage.rests.given(model.surface, mesh, () => mesh),
  );
}
