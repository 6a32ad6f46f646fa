import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { makeSoft } from "@pliant/babylon";
import { createCoil } from "../models/coil.ts";
import type { Bench } from "../run/bench.ts";

export async function selfCollision({ scene, world, tune, label }: Bench): Promise<void> {
  const material = { young: 6e5, poisson: 0.3, density: 1000, damping: 0.02 };

  for (const selfCollision of [true, false]) {
    const x = selfCollision ? -0.55 : 0.55;
    const coil = createCoil(scene, selfCollision ? "mint" : "rose");
    coil.position.set(x, 0.1, 0);
    await makeSoft(world, coil, tune({ material, selfCollision, friction: 1, tets: 1200 }));
    label(new Vector3(x, -0.06, 0.45), `selfCollision: ${selfCollision}`);
  }
}
