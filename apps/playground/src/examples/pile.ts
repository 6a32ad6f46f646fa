import { CreateTorus } from "@babylonjs/core/Meshes/Builders/torusBuilder.js";
import { addRigidMesh, makeSoft } from "@pliant/babylon";
import { ballMesh, boxMesh, torusMesh } from "@pliant/meshing";
import { BRIGHT, paint } from "../models/paint.ts";
import { blob, block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function pile({ scene, world, tune, cells }: Bench): Promise<void> {
  for (const side of [-0.55, 0.55]) {
    addRigidMesh(world, block(scene, "steel", [1.18, 0.3, 0.08], [0, 0.15, side]), { shape: "box" });
    addRigidMesh(world, block(scene, "steel", [0.08, 0.3, 1.18], [side, 0.15, 0]), { shape: "box" });
  }

  const options = tune({ material: { young: 4e4, poisson: 0.42, density: 800, damping: 0.01 }, tets: 300 });
  const { tets } = options;
  const ring = CreateTorus("ring", { diameter: 0.36, thickness: 0.18, tessellation: 32 }, scene);
  const shapes = [
    { model: ring, mesh: torusMesh({ radius: 0.18, tubeRadius: 0.09, tets }) },
    { model: blob(scene, "rose", 0.38), mesh: ballMesh({ radius: 0.19, tets }) },
    { model: block(scene, "rose", [0.3, 0.3, 0.3]), mesh: boxMesh({ size: [0.3, 0.3, 0.3], cells: cells(3, 3, 3) }) },
  ];

  // Clones share one binding and one factorisation.
  for (let i = 0; i < 12; i++) {
    const { model, mesh } = shapes[i % 3];
    const clone = paint(model.clone(`${model.name} ${i + 1}`), BRIGHT[i % 5]);
    clone.position.set(0.26 * Math.cos(2.4 * i), 0.35 + 0.24 * i, 0.26 * Math.sin(2.4 * i));
    clone.rotation.set(0.4 * Math.sin(i), i, 0.3);
    await makeSoft(world, clone, { ...options, mesh });
  }
  for (const { model } of shapes) model.dispose();
}
