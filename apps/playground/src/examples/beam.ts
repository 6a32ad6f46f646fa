import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { makeSoft } from "@pliant/babylon";
import { selectNodes } from "@pliant/ecs";
import { lameParameters } from "@pliant/fem-materials";
import { boxMesh } from "@pliant/meshing";
import { blob, block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function beam({ scene, world, tune, cells, label, chosen }: Bench): Promise<void> {
  const [L, h, y] = [1.2, 0.16, 0.6];
  const material = { young: 8e6, poisson: 0, density: 1000, damping: 0.05 };
  const mesh = boxMesh({ size: [L, h, h], cells: cells(48, 7, 2) });
  const bar = block(scene, "mint", [L, h, h], [L / 2, y, 0]);
  const { entity } = await makeSoft(world, bar, tune({ mesh, material, pinned: (x) => x < 1e-4 }));
  block(scene, "steel", [0.2, 0.85, 0.4], [-0.08, 0.425, 0]);

  // Timoshenko's sag under a beam's own weight: bending, and then shear.
  const theory = (x: number): number => {
    const { mu, lambda } = lameParameters(chosen(material));
    const E = (mu * (3 * lambda + 2 * mu)) / (lambda + mu);
    const weight = 9.81 * chosen(material).density;
    return weight * ((x * x * (6 * L * L - 4 * L * x + x * x)) / (2 * E * h * h) + (0.6 * x * (2 * L - x)) / mu);
  };
  for (let x = L - L / 32; x > 0.03; x -= L / 16) {
    const dot = blob(scene, "ink", 0.018, [x, y, h / 2 + 0.01]);
    scene.onBeforeRenderObservable.add(() => (dot.position.y = y - theory(x)));
  }

  const tip = selectNodes(world, entity, (x) => x > L - 1e-4);
  const nodes = world.components.Position[entity];
  const sag = (): number => y - tip.reduce((sum, node) => sum + nodes[3 * node + 1], 0) / tip.length;
  const mm = (metres: number): string => `${(1000 * metres).toPrecision(3)} mm`;
  label(new Vector3(0.7, 0.2, 0), () => `Tip sag ${mm(sag())}, theory ${mm(theory(L))}`);
}
