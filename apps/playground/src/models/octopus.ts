import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateTube } from "@babylonjs/core/Meshes/Builders/tubeBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { paint } from "./paint.ts";
import { blob } from "./shapes.ts";

const [ARMS, JOINTS] = [6, 32];

/** An octopus with its arms spread. Its origin is the middle of its head, whose top is 0.25 m above. */
export function createOctopus(scene: Scene): Mesh {
  const head = blob(scene, "violet", [0.46, 0.5, 0.46]);
  head.name = "octopus";
  for (const side of [-1, 1]) {
    blob(scene, "cream", [0.12, 0.14, 0.07], [0.085 * side, -0.01, 0.2]).parent = head;
    blob(scene, "ink", [0.06, 0.075, 0.04], [0.08 * side, -0.02, 0.228]).parent = head;
  }
  for (let arm = 0; arm < ARMS; arm++) {
    const angle = (2 * Math.PI * (arm + 0.5)) / ARMS;
    const path = Array.from({ length: JOINTS + 1 }, (_, joint) => {
      const along = joint / JOINTS;
      const reach = 0.07 + 0.62 * along;
      return new Vector3(reach * Math.sin(angle), -0.13 - 0.2 * Math.sin(2.5 * along), reach * Math.cos(angle));
    });
    const radiusFunction = (joint: number): number => 0.085 - (0.05 * joint) / JOINTS;
    paint(CreateTube("arm", { path, radiusFunction, tessellation: 16 }, scene), "violet").parent = head;
    blob(scene, "violet", 2 * radiusFunction(JOINTS), path[JOINTS].asArray()).parent = head;
  }
  return head;
}
