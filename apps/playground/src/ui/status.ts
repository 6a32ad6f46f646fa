// What the page says over the scene: progress, warnings and errors.
import { addPlugin } from "@pliant/ecs";
import type { Player, Progress } from "../run/player.ts";
import { element } from "./elements.ts";

export function showProgress(progress: Progress | undefined): void {
  const bar = element("progress", HTMLProgressElement);
  element("busy").hidden = !progress;
  element("doing").textContent = progress?.doing ?? "";
  if (progress?.fraction === undefined) bar.removeAttribute("value");
  else bar.value = progress.fraction;
}

function showMessage(text: string, kind: "error" | "warning"): void {
  element("message").hidden = text === "";
  element("message").className = kind;
  element("message-text").textContent = text;
  element("dismiss").onclick = () => showMessage("", kind);
}

export function showError(error: unknown): void {
  showMessage(error instanceof Error ? error.message : `${error}`, "error");
}

export function wireMessages(player: Player): void {
  player.onError.add(showError);
  player.onStart.add(({ world, warnings = [] }) => {
    showMessage(warnings.join("\n"), "warning");
    const output = (): void => {
      for (const event of world.events)
        if (event.type === "failure") showMessage(`A body failed a step and was stopped. ${event.reason}`, "warning");
    };
    addPlugin(world, { name: "failures", systems: { output } });
  });
}
