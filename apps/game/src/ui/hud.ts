// The timer, the cherry count and the hints.
import type { Device } from "../input/controls.ts";
import { cherryCount } from "../levels/levels.ts";
import type { Game, Mishap } from "../rules/state.ts";
import { formatTime } from "./format-time.ts";
import { element } from "./screens.ts";

const BUTTONS: Readonly<Record<Device, Readonly<Record<string, string>>>> = {
  keyboard: { move: "← →", jump: "Space", melt: "↓" },
  touch: { move: "‹ ›", jump: "Jump", melt: "Melt" },
  gamepad: { move: "the stick", jump: "A", melt: "B" },
};

const ADVICE: Readonly<Record<Mishap, string>> = {
  cocoa: "Too hot! Jelly and cocoa do not mix",
  press: "Pop! Hold {melt} until you are clear of the press",
  fall: "Splat! Hold {melt} on the way down",
  "gave-up": "",
};

/** Seconds for which the level's name shows, and advice after a mishap. */
const NAME_TIME = 1.6;
const ADVICE_TIME = 3;

function write(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function hintFor({ level, player, time, finishTime }: Game): string {
  if (finishTime !== undefined) return "";
  if (player.mishap && time - player.mishap.time < ADVICE_TIME) return ADVICE[player.mishap.cause];
  const [x] = player.position;
  return level.hints.find(({ from, to }) => x >= from && x < to)?.text ?? "";
}

function showHint(text: string, device: Device): void {
  // Splitting on a group leaves the buttons' names at the odd places.
  const parts = text.split(/\{(\w+)\}/).map((part, i) => (i % 2 ? BUTTONS[device][part] : part));
  if (element("hint").textContent === parts.join("")) return;
  const key = (textContent: string): HTMLElement => Object.assign(document.createElement("kbd"), { textContent });
  element("hint").replaceChildren(...parts.map((part, i) => (i % 2 ? key(part) : part)));
  element("hint").normalize();
}

export function updateHud(game: Game, device: Device): void {
  document.body.dataset.device = device;
  write("timer", formatTime(game.finishTime ?? game.time));
  write("cherries", `${game.cherries} / ${cherryCount(game.level)}`);
  write("level-name", game.level.name);
  element("level-name").classList.toggle("shown", game.time < NAME_TIME);
  showHint(hintFor(game), device);
}
