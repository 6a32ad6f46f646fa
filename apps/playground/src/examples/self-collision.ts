import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { makeSoft } from "@pliant/babylon";
import { boxMesh } from "@pliant/meshing";
import { block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function selfCollision({ scene, world, tune, cells, label }: Bench): Promise<void> {
  const size = [0.07, 2.6, 0.4] as const;
  const mesh = boxMesh({ size, cells: cells(1, 52, 3) });
  const material = { young: 1.5e4, poisson: 0.3, density: 1000, damping: 0.02 };

  for (const selfCollision of [true, false]) {
    const x = selfCollision ? -0.65 : 0.65;
    const ribbon = block(scene, selfCollision ? "mint" : "rose", size, [x, 1.35, 0]);
    ribbon.rotation.z = 0.04;
    await makeSoft(world, ribbon, tune({ mesh, material, selfCollision, friction: 0.9, drag: 2.5 }));
    label(new Vector3(x, -0.06, 0.4), `selfCollision: ${selfCollision}`);
  }
}
