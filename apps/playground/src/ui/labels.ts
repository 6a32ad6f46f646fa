import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import type { Player } from "../run/player.ts";
import { append, element } from "./elements.ts";

const PERCENT = new Viewport(0, 0, 100, 100);

/** Keeps each of a run's labels over its place in the scene. */
export function wireLabels(player: Player): void {
  player.onStart.add(({ scene, labels = [] }) => {
    element("labels").replaceChildren();
    for (const { place, text } of labels) {
      const tag = append(element("labels"), "span");
      scene.onAfterRenderObservable.add(() => {
        const { x, y, z } = Vector3.Project(place, Matrix.IdentityReadOnly, scene.getTransformMatrix(), PERCENT);
        const words = typeof text === "string" ? text : text();
        if (tag.textContent !== words) tag.textContent = words;
        tag.hidden = z > 1;
        tag.style.left = `${x}%`;
        tag.style.top = `${y}%`;
      });
    }
  });
}
