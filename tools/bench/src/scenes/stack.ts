import { block, meanAlong, nodesWhere } from "./geometry.ts";
import { DT, FLOOR, GRAVITY, materialOf, type Scene } from "./scene.ts";

const SLABS = 5;
const THICKNESS = 0.2;

/** Slabs of unlike resolution stand on one another. A column's own weight shortens it by ρ g h² / 2E. */
export function stackScene(): Scene {
  const material = materialOf(1e6);
  const bodies = Array.from({ length: SLABS }, (_, n) => {
    const origin = [0.013 * (n % 2), 0.01 + (THICKNESS + 0.01) * n, 0.017 * (n % 3)] as const;
    return { mesh: block([3 + (n % 3), 2, 3 + (n % 2)], [0.6, THICKNESS, 0.6], origin), material, pinned: [] };
  });
  return {
    bodies,
    walls: [FLOOR],
    play(step, positionsOf) {
      for (let i = 0; i < Math.round(5 / DT); i++) step();
      const [{ mesh }, positions] = [bodies[SLABS - 1], positionsOf(SLABS - 1)];
      const all = nodesWhere(mesh);
      const top = nodesWhere(mesh, ([, y]) => y > (THICKNESS + 0.01) * SLABS - 0.01);
      const moved = [0, 2].map((axis) => meanAlong(axis, positions, all) - meanAlong(axis, mesh.positions, all));
      const height = THICKNESS * SLABS;
      const expected = height - (material.density * GRAVITY * height ** 2) / (2 * material.young);
      return [
        { name: "height (m)", error: meanAlong(1, positions, top) - expected, limit: 0.03 },
        { name: "drift (m)", error: Math.hypot(...moved), limit: 0.02 },
      ];
    },
  };
}
