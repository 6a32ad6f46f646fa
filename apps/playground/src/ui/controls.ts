// The body's settings, and the buttons that pause, slow and restart.
import { getClock } from "@pliant/babylon";
import type { IntegratorName } from "@pliant/cli/scene";
import type { ElasticLaw } from "@pliant/core-mesh";
import { materials } from "@pliant/fem-materials";
import type { Player } from "../run/player.ts";
import type { Settings } from "../run/settings.ts";
import { element, fillSelect, isPressed, setPressed } from "./elements.ts";

const LAW_NAMES: Record<ElasticLaw, string> = {
  "stable-neo-hookean": "Stable neo-Hookean",
  "neo-hookean": "Neo-Hookean",
  corotational: "Corotational",
  stvk: "St. Venant–Kirchhoff",
  linear: "Linear",
};

const INTEGRATOR_NAMES: Record<IntegratorName, string> = {
  "real-time": "Real-time",
  "backward-euler": "Backward Euler",
  newmark: "Newmark",
  "central-differences": "Central differences",
  "symplectic-euler": "Symplectic Euler",
  verlet: "Verlet",
};

const AS_GIVEN = ["", "As given"] as const;

function wireSettings(player: Player): void {
  const named = Object.entries(materials).map(
    ([key, { name }]) => [key, name[0].toUpperCase() + name.slice(1)] as const,
  );
  const material = fillSelect("material", [AS_GIVEN, ...named]);
  const law = fillSelect("law", [AS_GIVEN, ...Object.entries(LAW_NAMES)]);
  const integrator = fillSelect("integrator", [AS_GIVEN, ...Object.entries(INTEGRATOR_NAMES)]);
  const resolution = fillSelect(
    "resolution",
    [0.25, 0.5, 1, 2, 4, 8].map((factor) => [`${factor}`, factor === 1 ? "As given" : `× ${factor} tets`]),
  );
  const stiffness = element("stiffness", HTMLInputElement);

  const read = (): Settings => ({
    material: (material.value || undefined) as Settings["material"],
    law: (law.value || undefined) as Settings["law"],
    integrator: (integrator.value || undefined) as Settings["integrator"],
    resolution: Number(resolution.value),
    stiffness: 10 ** stiffness.valueAsNumber,
  });
  const showStiffness = (): void => {
    element("stiffness-value").textContent = `× ${+read().stiffness.toPrecision(2)}`;
  };
  stiffness.oninput = showStiffness;
  for (const input of [material, law, integrator, resolution, stiffness]) input.onchange = () => player.change(read());

  // Once work ends, the panel shows what is playing, which after a failure is not what was asked for.
  player.onProgress.add((progress) => {
    if (progress) return;
    const { settings } = player;
    material.value = settings.material ?? "";
    law.value = settings.law ?? "";
    integrator.value = settings.integrator ?? "";
    resolution.value = `${settings.resolution}`;
    stiffness.valueAsNumber = Math.log10(settings.stiffness);
    showStiffness();
  });
}

function wireTransport(player: Player): void {
  const [pause, slow] = [element("pause"), element("slow")];
  const apply = (): void => {
    if (player.run)
      Object.assign(getClock(player.run.world), { paused: isPressed(pause), speed: isPressed(slow) ? 0.2 : 1 });
  };
  for (const button of [pause, slow]) {
    button.onclick = () => {
      setPressed(button, !isPressed(button));
      apply();
    };
  }
  element("restart").onclick = () => player.restart();
  player.onStart.add(apply);
  player.onError.add(() => player.run && setPressed(pause, getClock(player.run.world).paused));
}

export function wireControls(player: Player): void {
  wireSettings(player);
  wireTransport(player);
}
