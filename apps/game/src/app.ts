// The way from screen to screen: title, levels, play, pause, result and ending.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Command, Controls } from "./input/controls.ts";
import type { Level } from "./levels/level.ts";
import { LEVELS } from "./levels/levels.ts";
import { showOff, titleStage } from "./levels/title-stage.ts";
import type { Progress } from "./progress.ts";
import type { Cue, Game } from "./rules/state.ts";
import { tonesFor } from "./sound/effects.ts";
import type { Synth } from "./sound/synth.ts";
import type { Show, Stage } from "./stage.ts";
import { updateHud } from "./ui/hud.ts";
import { fillResult, fillTotals, labelSoundButtons, showLevels } from "./ui/menus.ts";
import { currentScreen, moveFocus, pressFocused, type Screen, showFailure, showScreen } from "./ui/screens.ts";

/** Seconds of celebration between the finish and the result. */
const CHEER = 1.3;

export class App {
  readonly #stage: Stage;
  readonly #controls: Controls;
  readonly #progress: Progress;
  readonly #synth: Synth;
  #level = LEVELS[0];

  /** What each button does, by its `data-do`. */
  readonly actions: Readonly<Record<string, () => void>> = {
    play: () => this.#play(LEVELS.find(({ id }) => !this.#progress.bestOf(id)) ?? LEVELS[0]),
    levels: () => showLevels(this.#progress, (level) => this.#play(level)),
    title: () => this.#showOff("title", "vanilla"),
    pause: () => this.#pause(true),
    resume: () => this.#pause(false),
    restart: () => this.#play(this.#level),
    checkpoint: () => {
      if (this.#stage.game) this.#stage.game.player.givesUp = true;
      this.#pause(false);
    },
    next: () => {
      const next = LEVELS.at(LEVELS.indexOf(this.#level) + 1);
      fillTotals(this.#progress);
      if (next) this.#play(next);
      else this.#showOff("ending", "dusk");
    },
    sound: () => this.#mute(!this.#synth.muted),
  };

  constructor(stage: Stage, controls: Controls, progress: Progress, synth: Synth) {
    this.#stage = stage;
    this.#controls = controls;
    this.#progress = progress;
    this.#synth = synth;
    this.#mute(progress.muted);
  }

  obey(command: Command): void {
    const screen = currentScreen();
    const inLevel = screen === "playing" || screen === "paused" || screen === "finished";
    if (command === "restart" && inLevel) this.actions.restart();
    else if (command === "pause" && screen === "levels") this.actions.title();
    else if (command === "pause") this.#pause(screen === "playing");
    else if (command === "confirm") pressFocused();
    else if (command !== "restart") moveFocus(command === "next" ? 1 : -1);
  }

  /** Call it once a frame. */
  update(): void {
    const { game } = this.#stage;
    if (!game || currentScreen() !== "playing") return;
    updateHud(game, this.#controls.device);
    if (game.finishTime !== undefined && game.time > game.finishTime + CHEER) showScreen("finished");
  }

  #play(level: Level): void {
    this.#level = level;
    this.#open("playing", {
      level,
      readIntent: this.#controls.readIntent,
      onCue: (cue, game) => this.#onCue(cue, game),
    });
  }

  #showOff(screen: Screen, theme: Level["theme"]): void {
    this.#open(screen, { level: { ...titleStage, theme }, readIntent: showOff, focus: new Vector3(0, 1.05, 0) });
  }

  /** The loading screen has no buttons and takes no commands, so only one level ever loads at a time. */
  #open(screen: Screen, show: Show): void {
    this.#stage.paused = true;
    showScreen("loading");
    this.#stage.open(show).then(() => {
      this.#controls.forgetTaps();
      showScreen(screen);
    }, showFailure);
  }

  #pause(paused: boolean): void {
    if (currentScreen() !== (paused ? "playing" : "paused")) return;
    this.#stage.paused = paused;
    this.#controls.forgetTaps();
    showScreen(paused ? "paused" : "playing");
  }

  #onCue(cue: Cue, game: Game): void {
    for (const tone of tonesFor(cue, game)) this.#synth.play(tone);
    if (cue.type !== "finish") return;
    const run = { time: game.time, cherries: game.cherries };
    fillResult(game.level, run, this.#progress.bestOf(game.level.id));
    this.#progress.record(game.level.id, run);
  }

  #mute(muted: boolean): void {
    this.#synth.muted = muted;
    if (muted !== this.#progress.muted) this.#progress.muted = muted;
    labelSoundButtons(muted);
  }
}
