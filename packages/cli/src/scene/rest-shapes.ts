import { boundarySurface, elementMaterials, type Material, type Region, type VolumeMesh } from "@pliant/core-mesh";
import { materials } from "@pliant/fem-materials";
import type { RenderSurface } from "@pliant/io";
import type { Scene } from "@pliant/io/scene";
import { ballMesh, boxMesh, capsuleMesh, cylinderMesh, meshSurfaceAsync, torusMesh } from "@pliant/meshing";
import { scaled, scaleFactor } from "../model/extent.ts";
import { clearMaterials } from "../model/materials.ts";
import type { BuildContext } from "./build-context.ts";
import { turnMaterial, turnMesh, turnSurface } from "./rotation.ts";

type BodySpec = Scene["bodies"][number];

const DEFAULT_TETS = 3000;

/** A body before it is moved to its position. */
export interface RestShape {
  readonly mesh: VolumeMesh;
  readonly material?: Material;
  readonly render?: RenderSurface;
}

async function makeShape({ name, mesh: spec }: BodySpec, context: BuildContext): Promise<RestShape> {
  if (spec.shape === "box") return { mesh: boxMesh(spec) };
  if (spec.shape === "ball") return { mesh: ballMesh(spec) };
  if (spec.shape === "torus") return { mesh: torusMesh(spec) };
  if (!("file" in spec)) return { mesh: (spec.shape === "capsule" ? capsuleMesh : cylinderMesh)(spec) };

  const { mesh, material, surface, render } = await context.model(spec.file);
  const factor = scaleFactor((mesh ?? surface)?.positions ?? [], spec);
  const drawn = { material, render: render && scaled(render, factor) };
  if (mesh && spec.tets === undefined) return { ...drawn, mesh: scaled(mesh, factor) };
  const { signal, onProgress } = context.options;
  const options = {
    tets: spec.tets ?? DEFAULT_TETS,
    signal,
    onProgress: (fraction: number) => onProgress?.(name, fraction),
  };
  return {
    ...drawn,
    mesh: await meshSurfaceAsync(scaled(surface ?? boundarySurface(mesh as VolumeMesh), factor), options),
  };
}

function materialOf(scene: Scene, use: string | Material): Material {
  if (typeof use !== "string") return use;
  const known: Readonly<Record<string, Material>> = Object.hasOwn(scene.materials, use) ? scene.materials : materials;
  if (!Object.hasOwn(known, use)) throw new RangeError(`there is no material "${use}".`);
  return { name: use, ...known[use] };
}

/** A region with this material, which goes last so that it wins. */
function regionFor(mesh: VolumeMesh, name: string, material: Material): Region {
  const elements = mesh.regions.find((region) => region.name === name)?.elements ?? mesh.elementSets.get(name);
  if (elements) return { name, elements, material };
  const known = [...mesh.regions.map((region) => region.name), ...mesh.elementSets.keys()];
  throw new RangeError(
    `the mesh has no such region or element set. It has: ${known.slice(0, 20).join(", ") || "none"}.`,
  );
}

async function dress(
  scene: Scene,
  spec: BodySpec,
  path: string,
  shape: RestShape,
  context: BuildContext,
): Promise<RestShape | undefined> {
  const bare = spec.material === undefined ? shape.mesh : clearMaterials(shape.mesh);
  const regions = bare.regions.filter(({ name }) => !Object.hasOwn(spec.regions ?? {}, name));
  let isWhole = true;
  for (const [name, use] of Object.entries(spec.regions ?? {})) {
    const region = await context.attempt(`${path}.regions[${JSON.stringify(name)}]`, () =>
      regionFor(bare, name, materialOf(scene, use)),
    );
    if (region) regions.push(region);
    else isWhole = false;
  }
  if (!isWhole) return undefined;
  return context.attempt(`${path}.material`, () => {
    const mesh = turnMesh({ ...bare, regions }, spec.rotation);
    const material = turnMaterial(
      spec.material === undefined ? shape.material : materialOf(scene, spec.material),
      spec.rotation,
    );
    elementMaterials(mesh, material);
    return { mesh, material, render: shape.render && turnSurface(shape.render, spec.rotation) };
  });
}

/** The rest shape of each body, or nothing where it cannot be made. Bodies that differ only in place share one. */
export async function makeRestShapes(scene: Scene, context: BuildContext): Promise<(RestShape | undefined)[]> {
  const shapes = new Map<string, RestShape | undefined>();
  const dressed = new Map<string, RestShape | undefined>();
  const result: (RestShape | undefined)[] = [];
  for (const [i, spec] of scene.bodies.entries()) {
    const shapeKey = JSON.stringify(spec.mesh);
    if (!shapes.has(shapeKey))
      shapes.set(shapeKey, await context.attempt(`bodies[${i}].mesh`, () => makeShape(spec, context)));
    const shape = shapes.get(shapeKey);
    const key = JSON.stringify([spec.mesh, spec.material, spec.regions, spec.rotation]);
    if (!dressed.has(key)) dressed.set(key, shape && (await dress(scene, spec, `bodies[${i}]`, shape, context)));
    result.push(dressed.get(key));
  }
  return result;
}
