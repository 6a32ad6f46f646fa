import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { createSurfaceMesh } from "@pliant/babylon";
import { loadModel, type Model } from "@pliant/io";
import { paint } from "../models/paint.ts";
import { createBench } from "../run/bench.ts";
import type { Subject } from "../run/subject.ts";
import { dracoDecoder } from "./draco.ts";
import { dropModel } from "./drop-model.ts";
import text from "./drop-model.ts?raw";
import { surfaceOf } from "./surface-of.ts";

const TETS = 1500;

async function drawModel(
  scene: Scene,
  model: Model,
  files: readonly File[],
  warnings: string[],
): Promise<TransformNode> {
  const gltf = files.find(({ name }) => /\.gl(b|tf)$/i.test(name));
  if (gltf) {
    try {
      return await (await import("./gltf.ts")).loadGltf(scene, gltf, files);
    } catch (error) {
      warnings.push(`${gltf.name} is shown without its materials: ${error instanceof Error ? error.message : error}`);
    }
  }
  return paint(createSurfaceMesh(model.name.replace(/\.\w+$/, ""), surfaceOf(model), scene), "mint");
}

export async function openModel(files: readonly File[]): Promise<Subject> {
  const model = await loadModel(files, { dracoDecoder });
  const { mesh, material, pinned } = model;
  const regions = mesh?.regions.map(({ name }) => name) ?? [];
  const listed = [...regions.slice(0, 6), ...(regions.length > 6 ? ["…"] : [])].join(", ");
  return {
    title: model.name,
    about: `Scaled to a metre${pinned?.length ? ", and pinned" : ""}.${regions.length > 0 ? ` Regions: ${listed}.` : ""}`,
    source: { name: "drop-model.ts", text },
    async build(request) {
      const bench = await createBench(request);
      const warnings = [...model.warnings];
      const node = await drawModel(request.scene, model, files, warnings);
      const tets = mesh?.elementCount ?? TETS;
      const keepsMesh = request.settings.resolution === 1;
      if (!keepsMesh && (regions.length > 1 || pinned?.length))
        warnings.push("At this resolution the surface is meshed anew, without the file's regions and pins.");
      const first = material ?? mesh?.regions.find((region) => region.material)?.material;
      await dropModel(bench, node, keepsMesh ? { mesh, material, pinned, tets } : { material: first, tets });
      const top = node.getHierarchyBoundingVectors().max.y;
      const framing = { center: [0, top / 2 - 0.08, 0], width: 1.8, height: top + 0.75 } as const;
      return { world: bench.world, warnings, floor: 0, framing };
    },
  };
}
