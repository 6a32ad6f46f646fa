// Gives a game a Babylon scene. The view reads the game's components, and writes none.
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { babylonPlugin, getClock } from "@pliant/babylon";
import { addPlugin, type Entity } from "@pliant/ecs";
import { query } from "bitecs";
import type { Game } from "../rules/state.ts";
import { addBackdrop } from "./backdrop.ts";
import { SideCamera } from "./camera.ts";
import { Confetti } from "./confetti.ts";
import { addJelly, addPlayer } from "./jellies.ts";
import { addCrate, addPress, addSeeSaw, addSheet } from "./machines.ts";
import { type Animate, addCheckpoint, addCherry, addGoal } from "./markers.ts";
import { THEMES } from "./palette.ts";
import { Studio } from "./studio.ts";
import { addCake, addChocolate } from "./terrain.ts";

/** The most seconds that one frame animates, as the world takes at most four steps in it. */
const LONGEST_FRAME = 4 / 60;

/** Returns what animates the look, if the plugin does not do it all. */
function addLook(studio: Studio, game: Game, entity: Entity): Animate | undefined {
  const piece = game.components.Piece[entity];
  switch (piece.kind) {
    case "cake":
      return void addCake(studio, piece);
    case "chocolate":
      return void addChocolate(studio, piece, game.level.cocoa);
    case "crate":
      return void addCrate(studio, game, entity, piece);
    case "see-saw":
      return void addSeeSaw(studio, game, entity, piece);
    case "press":
      return void addPress(studio, game, entity, piece);
    case "bridge":
    case "trampoline":
      return void addSheet(studio, game, entity, piece);
    case "goal":
      return void addGoal(studio, piece);
    case "mould":
    case "drop":
      return addJelly(studio, game, entity, piece);
    case "cherry":
      return addCherry(studio, game, entity, piece);
    case "checkpoint":
      return addCheckpoint(studio, game, entity, piece);
  }
}

/**
 * From now on each `scene.render()` steps the game too, and `scene.dispose()` frees it.
 * @param fixedFocus Where the camera looks. Default: it follows the player.
 */
export function createView(engine: AbstractEngine, game: Game, fixedFocus?: Vector3): Scene {
  const scene = new Scene(engine);
  scene.detachControl();
  addPlugin(game, babylonPlugin(scene));
  const studio = new Studio(scene, THEMES[game.level.theme]);
  addBackdrop(studio, game.level);
  const player = addPlayer(studio, game);
  const looks = [...query(game, [game.components.Piece])].flatMap((entity) => addLook(studio, game, entity) ?? []);
  const camera = new SideCamera(
    scene,
    fixedFocus ?? new Vector3(...game.player.position).addInPlaceFromFloats(1, 0, 0),
  );
  const confetti = new Confetti(studio);
  addPlugin(game, {
    name: "confetti",
    systems: {
      output() {
        for (const cue of game.cues) confetti.react(cue, game);
      },
    },
  });

  scene.onBeforeRenderObservable.add(() => {
    const dt = getClock(game).paused ? 0 : Math.min(engine.getDeltaTime() / 1000, LONGEST_FRAME);
    for (const animate of [player.animate, ...looks]) animate(dt);
    confetti.update(dt);
    const { returnsIn, velocity, ground } = game.player;
    if (fixedFocus) camera.aim();
    else camera.follow(player.mesh.position, returnsIn > 0 ? 0 : velocity[0], ground !== undefined, dt);
    studio.follow(camera.focus);
  });
  return scene;
}
