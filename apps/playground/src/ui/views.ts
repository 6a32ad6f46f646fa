// The debug views and their cutting plane.
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { type DebugView, entityOfNode, showDebug } from "@pliant/babylon";
import { getBounds } from "@pliant/ecs";
import type { Player } from "../run/player.ts";
import type { Run } from "../run/run.ts";
import { append, element, isPressed, setPressed } from "./elements.ts";

const VIEWS = {
  elements: "Tets",
  stress: "Stress",
  wireframe: "Wireframe",
  boundary: "Boundary",
  pins: "Pins",
  contacts: "Contacts",
} as const;

type Chosen = Partial<Record<keyof typeof VIEWS, boolean>>;

function fadeSurfaces({ scene, world, bodies }: Run, { elements, stress, wireframe, boundary }: Chosen): void {
  for (const mesh of scene.meshes.filter((each) => bodies.includes(entityOfNode(world, each) ?? -1))) {
    mesh.visibility = wireframe || boundary ? 0.3 : 1;
    mesh.setEnabled(!elements && !stress);
  }
}

/** Puts the plane `share` of the way through the bodies, from the front. */
function moveCut(cut: Plane, { world, bodies }: Run, share: number): void {
  const depths =
    share > 0 ? bodies.map((body) => getBounds(world, body)).flatMap(({ min, max }) => [min[2], max[2]]) : [];
  const [back, front] = [Math.min(...depths), Math.max(...depths)];
  cut.d = share > 0 ? share * (front - back) - front : -Number.MAX_VALUE;
}

export function wireViews(player: Player): void {
  const slider = element("cut", HTMLInputElement);
  const cut = new Plane(0, 0, 1, 0);
  const buttons = new Map(
    Object.entries(VIEWS).map(([view, text]) => [view, append(element("views"), "button", text)]),
  );
  let shown: DebugView | undefined;

  const show = (): void => {
    const { run } = player;
    const chosen: Chosen = Object.fromEntries(Array.from(buttons, ([view, button]) => [view, isPressed(button)]));
    shown?.dispose();
    if (!run) return;
    moveCut(cut, run, slider.valueAsNumber);
    fadeSurfaces(run, chosen);
    shown = showDebug(run.world, run.bodies, { ...chosen, cut, legend: element("legend") });
    for (const mesh of shown.meshes) if (mesh.name === "debug elements") run.castShadow(mesh);
  };
  for (const button of buttons.values()) {
    setPressed(button, false);
    button.onclick = () => {
      setPressed(button, !isPressed(button));
      show();
    };
  }
  slider.oninput = () => {
    // Only elements can be cut.
    const [elements, stress] = buttons.values();
    if (!isPressed(elements) && !isPressed(stress)) elements.click();
    if (player.run) moveCut(cut, player.run, slider.valueAsNumber);
  };
  player.onStart.add(show);
}
