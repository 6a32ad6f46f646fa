import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { addRigidMesh, getClock, makeSoft } from "@pliant/babylon";
import { createOctopus } from "../models/octopus.ts";
import { blob, block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function attachments({ scene, world, tune }: Bench): Promise<void> {
  const model = createOctopus(scene);
  model.position.y = 1.15;
  const material = { young: 1.2e5, poisson: 0.42, density: 1000 };
  const octopus = await makeSoft(world, model, tune({ material, tets: 1300 }));

  // Its crown is held by a node that we move.
  block(scene, "steel", [1.7, 0.04, 0.04], [0, 1.44, 0]);
  const trolley = block(scene, "amber", [0.2, 0.14, 0.16], [0, 1.44, 0]);
  octopus.attach(trolley, { nodes: (_, y) => y > 1.32 });
  scene.onBeforeAnimationsObservable.add(() => {
    const { time } = getClock(world);
    trolley.position.x = 0.5 * Math.min(time / 2, 1) * Math.sin(2.2 * time);
  });

  // One arm holds a rigid ball, and feels its weight.
  const ball = blob(scene, "rose", 0.16, [0.77, 0.91, 0]);
  addRigidMesh(world, ball, { mass: 1.5 });
  octopus.attach(ball, { nodes: { center: new Vector3(0.69, 0.9, 0), radius: 0.1 } });
}
