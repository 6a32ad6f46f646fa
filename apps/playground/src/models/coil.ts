import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateTube } from "@babylonjs/core/Meshes/Builders/tubeBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type ColorName, paint } from "./paint.ts";
import { blob } from "./shapes.ts";

const [TURNS, JOINTS] = [4, 192];
const [RADIUS, THICKNESS, HEIGHT] = [0.28, 0.12, 0.85];

/** An upright spring. It starts at the height of its origin, and its first turn lies nearly flat. */
export function createCoil(scene: Scene, color: ColorName): Mesh {
  const path = Array.from({ length: JOINTS + 1 }, (_, joint) => {
    const along = joint / JOINTS;
    const angle = 2 * Math.PI * TURNS * along;
    const rise = along - Math.sin(2 * Math.PI * along) / 16;
    return new Vector3(RADIUS * Math.sin(angle), HEIGHT * rise, RADIUS * Math.cos(angle));
  });
  const coil = paint(CreateTube("coil", { path, radius: THICKNESS / 2, tessellation: 16 }, scene), color);
  for (const end of [path[0], path[JOINTS]]) blob(scene, color, THICKNESS, end.asArray()).parent = coil;
  return coil;
}
