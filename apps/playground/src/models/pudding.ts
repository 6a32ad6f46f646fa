import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { createSurfaceMesh } from "@pliant/babylon";
import { paint } from "./paint.ts";
import { blob } from "./shapes.ts";

const [AROUND, RINGS, FLUTES] = [168, 96, 12];
const HEIGHT = 0.62;

const smoothstep = (x: number): number => (x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x));

/** The radius and the height of the mould, from the middle of its base at 0 to that of its top at 1. */
function profile(along: number): [number, number] {
  if (along < 0.08) return [(0.47 * along) / 0.08, 0];
  const rise = Math.min((along - 0.08) / 0.72, 1);
  const tiers = 0.085 * (smoothstep((rise - 0.3) / 0.14) + smoothstep((rise - 0.64) / 0.14));
  const foot = 0.03 * Math.sin((Math.PI / 2) * Math.min(rise / 0.06, 1));
  const radius = 0.47 + foot - 0.08 * rise - tiers;
  const turn = (Math.PI / 2) * Math.max(0, (along - 0.8) / 0.2);
  return [radius * Math.cos(turn), (HEIGHT - 0.07) * rise + 0.07 * Math.sin(turn) ** 0.8];
}

/** A fluted jelly, a metre across, with cream and a cherry on top. Its origin is the middle of its base. */
export function createPudding(scene: Scene): Mesh {
  const positions: number[] = [];
  const triangles: number[] = [];
  for (let ring = 0; ring <= RINGS; ring++) {
    const [radius, y] = profile(ring / RINGS);
    for (let step = 0; step < AROUND; step++) {
      const angle = (2 * Math.PI * step) / AROUND;
      const fluted = radius * (0.88 + 0.12 * Math.hypot(Math.cos((FLUTES * angle) / 2), 0.15));
      positions.push(fluted * Math.sin(angle), y, fluted * Math.cos(angle));
      const [here, next] = [ring * AROUND + step, ring * AROUND + ((step + 1) % AROUND)];
      if (ring < RINGS) triangles.push(here, next, next + AROUND, here, next + AROUND, here + AROUND);
    }
  }
  const pudding = paint(createSurfaceMesh("pudding", { positions, triangles }, scene), "amber");
  for (let dollop = 0; dollop < 7; dollop++) {
    const angle = (2 * Math.PI * dollop) / 7;
    blob(scene, "cream", [0.11, 0.09, 0.11], [0.09 * Math.sin(angle), HEIGHT + 0.01, 0.09 * Math.cos(angle)]).parent =
      pudding;
  }
  blob(scene, "rose", 0.151, [0, HEIGHT + 0.085, 0]).parent = pudding;
  return pudding;
}
