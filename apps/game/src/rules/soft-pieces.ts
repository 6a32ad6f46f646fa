// The soft bodies of a level.
import { createTetMesh, type ElasticMaterial, type TetMesh } from "@pliant/core-mesh";
import { addSoftBody, type Entity, type SoftWorld } from "@pliant/ecs";
import { ballMesh, boxMesh, cylinderMesh } from "@pliant/meshing";
import type { Jelly, Point, Sheet } from "../levels/level.ts";
import { settingsFor } from "./consistency.ts";
import { FIRM, RADIUS } from "./tuning.ts";

/** Of a rubber sheet, in metres. */
export const SHEET = { thickness: 0.3, depth: 2.2 };
/** The width of a mould's top, as a share of its base. */
export const MOULD_TAPER = 0.78;

const MATERIALS: Record<Sheet["kind"] | Jelly["kind"], ElasticMaterial> = {
  bridge: { young: 1.2e6, poisson: 0.35, density: 200, damping: 0.02 },
  trampoline: { young: 3e6, poisson: 0.35, density: 120, damping: 0.001 },
  mould: { young: 5e4, poisson: 0.4, density: 200, damping: 0.006 },
  drop: { young: 2.5e4, poisson: 0.42, density: 350, damping: 0.008 },
};

export function addPlayerBody(world: SoftWorld, [x, y]: Point): Entity {
  return addSoftBody(world, {
    mesh: ballMesh({ radius: RADIUS, tets: 750, center: [x, y + 3 * RADIUS, 0] }),
    material: FIRM.material,
    canSleep: false,
    ...settingsFor(FIRM),
  });
}

export function addSheet(world: SoftWorld, { kind, at: [left, top], length }: Sheet): Entity {
  const mesh = boxMesh({
    size: [length, SHEET.thickness, SHEET.depth],
    cells: [2 * Math.round(length), 1, 2],
    center: [left + length / 2, top - SHEET.thickness / 2, 0],
  });
  return addSoftBody(world, {
    mesh,
    material: MATERIALS[kind],
    pinned: (x) => x < left + 0.01 || x > left + length - 0.01,
    friction: 0.8,
  });
}

/** A cylinder that narrows towards its top. */
function mouldMesh({ at: [x, y], width, height }: Jelly): TetMesh {
  const { positions, elements } = cylinderMesh({ radius: width / 2, height, tets: 380 });
  const tapered = positions.slice();
  for (let i = 0; i < positions.length; i += 3) {
    const up = positions[i + 1] / height + 0.5;
    const scale = 1 + (MOULD_TAPER - 1) * up;
    tapered.set([x + scale * positions[i], y + up * height, scale * positions[i + 2]], i);
  }
  return createTetMesh(tapered, elements);
}

export function addMould(world: SoftWorld, jelly: Jelly): Entity {
  return addSoftBody(world, {
    mesh: mouldMesh(jelly),
    material: MATERIALS.mould,
    pinned: (_, y) => y < jelly.at[1] + 0.01,
    friction: 0.8,
  });
}

export function addDrop(world: SoftWorld, { at: [x, y], width }: Jelly): Entity {
  return addSoftBody(world, {
    mesh: ballMesh({ radius: width / 2, tets: 160, center: [x, y + width / 2, 0] }),
    material: MATERIALS.drop,
    drag: 0.5,
  });
}
