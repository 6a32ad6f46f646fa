import { makeSoft } from "@pliant/babylon";
import { createPudding } from "../models/pudding.ts";
import type { Bench } from "../run/bench.ts";

export async function jelly({ scene, world, tune }: Bench): Promise<void> {
  const pudding = createPudding(scene); // Nine ordinary meshes.
  pudding.position.y = 0.7;
  pudding.rotation.set(0.12, 0, 0.25);

  // One call fills them with tets, binds them and keeps them drawn.
  const material = { young: 2.5e4, poisson: 0.45, density: 1000 };
  await makeSoft(world, pudding, tune({ material, tets: 1200 }));
}
