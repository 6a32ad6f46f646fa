import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { makeSoft } from "@pliant/babylon";
import { addPlugin } from "@pliant/ecs";
import { vibrationModes } from "@pliant/integrators";
import { boxMesh } from "@pliant/meshing";
import { BRIGHT } from "../models/paint.ts";
import { block } from "../models/shapes.ts";
import type { Bench } from "../run/bench.ts";

export async function modes({ scene, world, cells, label, chosen }: Bench): Promise<void> {
  const size = [0.07, 1, 0.3] as const;
  const mesh = boxMesh({ size, cells: cells(3, 36, 3) });
  const material = { young: 1e7, poisson: 0, density: 1000 };
  const pinned = [...Array(mesh.nodeCount).keys()].filter((node) => mesh.positions[3 * node + 1] < -0.499);
  const { frequencies, shapes } = vibrationModes({ mesh, material: chosen(material), pinned }, 5);

  for (const [i, shape] of shapes.entries()) {
    const x = 0.55 * (i - 2);
    // A body that is not enabled is never stepped, and stays wherever its nodes are written.
    const blade = block(scene, BRIGHT[i], size, [x, 0.5, 0]);
    const { entity } = await makeSoft(world, blade, { mesh, material, pinned, enabled: false });
    const nodes = world.components.Position[entity];
    const rest = nodes.slice();
    const amplitude = 0.14 / shape.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    let phase = 0;
    const sway = (_: unknown, dt: number): void => {
      phase += (3 + i) * dt;
      const reach = amplitude * Math.sin(phase);
      for (let n = 0; n < nodes.length; n++) nodes[n] = rest[n] + reach * shape[n];
    };
    addPlugin(world, { name: `mode ${i}`, systems: { output: sway } });
    label(new Vector3(x, -0.06, 0.2), `${frequencies[i].toPrecision(3)} Hz`);
  }
}
