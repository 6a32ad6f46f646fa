// Fills in the screens that show results.
import type { Level } from "../levels/level.ts";
import { cherryCount, LEVELS } from "../levels/levels.ts";
import type { Best, Progress } from "../progress.ts";
import { formatTime } from "./format-time.ts";
import { element, showScreen } from "./screens.ts";

export function showLevels(progress: Progress, choose: (level: Level) => void): void {
  const template = element("level-entry") as HTMLTemplateElement;
  const entries = LEVELS.map((level, index) => {
    const entry = template.content.children[0].cloneNode(true) as HTMLElement;
    const [name, result] = entry.querySelectorAll("b, small");
    const best = progress.bestOf(level.id);
    name.textContent = `${index + 1}. ${level.name}`;
    result.textContent = `${best?.cherries ?? 0} / ${cherryCount(level)} · ${best ? formatTime(best.time) : "no time yet"}`;
    entry.addEventListener("click", () => choose(level));
    return entry;
  });
  element("level-list").replaceChildren(...entries);
  showScreen("levels");
}

/** `before` is the best that stood before this run. */
export function fillResult(level: Level, run: Best, before: Best | undefined): void {
  element("result-time").textContent = formatTime(run.time);
  element("result-cherries").textContent = `${run.cherries} / ${cherryCount(level)}`;
  element("result-best").textContent =
    before && before.time <= run.time ? `Your best is ${formatTime(before.time)}` : "A new best time!";
}

export function fillTotals(progress: Progress): void {
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const bests = LEVELS.flatMap(({ id }) => progress.bestOf(id) ?? []);
  element("totals").textContent = [
    `${bests.length} of ${LEVELS.length} levels in ${formatTime(sum(bests.map(({ time }) => time)))}`,
    `${sum(bests.map(({ cherries }) => cherries))} of ${sum(LEVELS.map(cherryCount))} cherries`,
  ].join("\n");
}

export function labelSoundButtons(muted: boolean): void {
  for (const button of document.querySelectorAll("[data-do=sound]"))
    button.textContent = muted ? "Sound off" : "Sound on";
}
