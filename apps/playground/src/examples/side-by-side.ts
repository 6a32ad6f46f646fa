import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { addRigidMesh, makeSoft } from "@pliant/babylon";
import { materials } from "@pliant/fem-materials";
import { boxMesh } from "@pliant/meshing";
import { BRIGHT } from "../models/paint.ts";
import { block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function sideBySide({ scene, world, tune, cells, label, chosen }: Bench): Promise<void> {
  const size = [0.48, 0.32, 0.48] as const;
  const mesh = boxMesh({ size, cells: cells(5, 3, 5) });
  const { foam, jelly, flesh, rubber } = materials;

  for (const [i, material] of [foam, jelly, flesh, rubber].entries()) {
    const x = 0.7 * (i - 1.5);
    await makeSoft(world, block(scene, BRIGHT[i], size, [x, 0.16, 0]), tune({ mesh, material }));
    addRigidMesh(world, block(scene, "steel", [0.52, 0.08, 0.52], [x, 0.5, 0]), { shape: "box", mass: 130 });
    label(new Vector3(x, -0.06, 0.4), () => chosen(material).name ?? "");
  }
}
