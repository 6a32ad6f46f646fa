import { getClock, makeSoft } from "@pliant/babylon";
import { createRabbit } from "../models/rabbit.ts";
import type { Bench } from "../run/bench.ts";

export async function character({ scene, world, tune }: Bench): Promise<void> {
  const { root, dance } = createRabbit(scene); // Any skinned model will do, such as one from glTF.
  const material = { young: 1.1e5, poisson: 0.4, density: 1000, damping: 0.002 };
  const rabbit = await makeSoft(world, root, tune({ material, tets: 1500 }));

  // The flesh of these bones follows them. Ears, arms, belly and tail are left to physics.
  rabbit.followSkeleton({ bones: ["hips", "head", "left foot", "right foot"] });
  scene.onBeforeAnimationsObservable.add(() => dance(getClock(world).time));
}
