import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import RAPIER from "@dimforge/rapier3d-compat";
import { babylonPlugin, createSurfaceMesh, drawRigid, drawSoft, getClock } from "@pliant/babylon";
import { createSceneWorld, readScene, type SceneWorld } from "@pliant/cli/scene";
import { addPlugin, getBounds } from "@pliant/ecs";
import type { Scene as SceneFile } from "@pliant/io/scene";
import { entityOf } from "@pliant/rapier";
import { BRIGHT, paint } from "../models/paint.ts";
import { refineCells, type Settings } from "../run/settings.ts";
import type { BuildRequest, Built, Framing, Subject } from "../run/subject.ts";
import { dracoDecoder } from "./draco.ts";
import { drawCollider } from "./draw-collider.ts";
import { surfaceOf } from "./surface-of.ts";

type MeshSpec = SceneFile["bodies"][number]["mesh"];
type ColliderSpec = SceneFile["colliders"][number];

/** @param count The elements that the mesh has as the file stands. */
function refined(mesh: MeshSpec, count: number, resolution: number): MeshSpec {
  if (resolution === 1) return mesh;
  if (mesh.shape !== "box") return { ...mesh, tets: Math.ceil(count * resolution) };
  const [x, y, z] = mesh.size;
  const cells = mesh.cells ?? mesh.size.map((side) => side * Math.cbrt(count / (6 * x * y * z)));
  return { ...mesh, cells: refineCells(cells, resolution) };
}

function tuned(file: SceneFile, counts: readonly number[], { resolution, integrator }: Settings): SceneFile {
  const bodies = file.bodies.map((body, i) => ({
    ...body,
    mesh: refined(body.mesh, counts[i] ?? 1000, resolution),
    integrator: integrator ?? body.integrator,
  }));
  return { ...file, bodies };
}

/** The studio's own floor stands in for such a plane. */
const isFloor = ({ shape, rotation, velocity }: ColliderSpec): boolean =>
  shape === "plane" && !rotation.some(Boolean) && !velocity;

function framingOf({ world, bodies }: SceneWorld, floor: number | undefined): Framing {
  const bounds = bodies.map(({ entity }) => getBounds(world, entity));
  const min = bounds.map((box) => Vector3.FromArray(box.min)).reduce((a, b) => a.minimizeInPlace(b));
  const max = bounds.map((box) => Vector3.FromArray(box.max)).reduce((a, b) => a.maximizeInPlace(b));
  min.y = Math.min(min.y, floor ?? min.y);
  const size = 1.4 * Vector3.Distance(min, max);
  return { center: Vector3.Center(min, max).asArray(), width: size, height: 0.9 * size, angles: [0.45, 0.12] };
}

/** A file says nothing of the time past its duration, in which a press would go on through the floor. */
function stopDrivesAfter(duration: number, { world, colliders }: SceneWorld): void {
  const driven = colliders.map((collider) => collider.parent()).filter((body) => body?.isKinematic());
  const still = { x: 0, y: 0, z: 0 };
  const input = (): void => {
    if (getClock(world).time < duration) return;
    for (const body of driven.splice(0)) body?.setLinvel(still, true);
  };
  addPlugin(world, { name: "duration", systems: { input } });
}

function draw({ scene }: BuildRequest, file: SceneFile, built: SceneWorld): Built {
  const { world, bodies, colliders, warnings } = built;
  const ground = file.colliders.find(isFloor);
  const framing = framingOf(built, ground?.position[1]);
  for (const [i, body] of bodies.entries())
    drawSoft(
      world,
      body.entity,
      paint(createSurfaceMesh(body.name, surfaceOf(body), scene), BRIGHT[i % BRIGHT.length]),
    );
  for (const [i, collider] of colliders.entries()) {
    if (file.colliders[i] === ground) continue;
    const mesh = drawCollider(scene, file.colliders[i], collider, 2 * framing.width);
    drawRigid(world, entityOf(world, collider.parent() ?? collider), mesh);
  }
  return { world, warnings, framing, floor: ground?.position[1] };
}

export async function openScene(main: File, dropped: readonly File[]): Promise<Subject> {
  const { name } = main;
  const bytes = new Uint8Array(await main.arrayBuffer());
  const file = readScene(bytes, { name });
  const files = new Map<string, ArrayBuffer>();
  for (const each of dropped) files.set(each.name, await each.arrayBuffer());
  let counts: number[] = [];
  return {
    title: name,
    about: file.description ?? "",
    source: { name, text: new TextDecoder().decode(bytes) },
    async build(request) {
      const { scene, settings, signal } = request;
      const maxSteps = Math.ceil(file.stepsPerSecond / 15);
      const built = await createSceneWorld(RAPIER, tuned(file, counts, settings), {
        name,
        files,
        signal,
        dracoDecoder,
        onProgress: (_, fraction) => request.onProgress(fraction),
        plugins: [babylonPlugin(scene, { timeStep: 1 / file.stepsPerSecond, maxSteps, budget: 1 / 60 })],
      });
      scene.onDisposeObservable.add(built.dispose);
      if (settings.resolution === 1) counts = built.bodies.map(({ mesh }) => mesh.elementCount);
      stopDrivesAfter(file.duration, built);
      return draw(request, file, built);
    },
  };
}
