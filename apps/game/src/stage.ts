import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { getClock } from "@pliant/babylon";
import { addPlugin } from "@pliant/ecs";
import type { Level } from "./levels/level.ts";
import { createGame } from "./rules/game.ts";
import type { Cue, Game, Intent } from "./rules/state.ts";
import { createView } from "./view/view.ts";

export interface Show {
  readonly level: Level;
  readonly readIntent: (game: Game) => Intent;
  readonly onCue?: (cue: Cue, game: Game) => void;
  /** Where the camera looks. Default: it follows the player. */
  readonly focus?: Vector3;
}

/** Holds the one level that is on the canvas. */
export class Stage {
  readonly #engine: AbstractEngine;
  #current: { readonly game: Game; readonly scene: Scene } | undefined;

  constructor(engine: AbstractEngine) {
    this.#engine = engine;
  }

  get game(): Game | undefined {
    return this.#current?.game;
  }

  set paused(paused: boolean) {
    if (this.#current) getClock(this.#current.game).paused = paused;
  }

  /** The last level stays until the new one can be drawn, which also keeps the shaders that they share. */
  async open({ level, readIntent, onCue, focus }: Show): Promise<void> {
    const game = await createGame(level, readIntent);
    const scene = createView(this.#engine, game, focus);
    addPlugin(game, {
      name: "cues",
      systems: {
        output() {
          for (const cue of game.cues) onCue?.(cue, game);
        },
      },
    });
    await scene.whenReadyAsync();
    this.#current?.scene.dispose();
    this.#current = { game, scene };
  }

  render(): void {
    this.#current?.scene.render();
  }
}
