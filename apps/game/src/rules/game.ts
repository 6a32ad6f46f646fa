// A level as a Pliant world. Nothing here or below draws, so it all runs in Node too.
import RAPIER from "@dimforge/rapier3d-compat";
import { addPlugin, createSoftWorld, type Plugin } from "@pliant/ecs";
import { rapierPlugin } from "@pliant/rapier";
import { createWorld } from "bitecs";
import type { Level } from "../levels/level.ts";
import { changeConsistency } from "./consistency.ts";
import { jump } from "./jumping.ts";
import { passCheckpoints, pickCherries, reachGoal } from "./markers.ts";
import { comeBack, dropSunkenJellies, watchForMishaps } from "./mishaps.ts";
import { movePresses } from "./presses.ts";
import { sense } from "./senses.ts";
import { spawnPiece, spawnPlayer } from "./spawn.ts";
import type { Game, GameState, Intent } from "./state.ts";
import { keepInLane, steer } from "./steering.ts";
import { GRAVITY } from "./tuning.ts";

const IDLE: Intent = { move: 0, jump: false, melt: false };

/** Past the goal, the jelly stops and jumps for joy. */
const celebrate = (seconds: number): Intent => ({ ...IDLE, jump: seconds < 0.6 });

function rulesPlugin(game: Game, readIntent: (game: Game) => Intent): Plugin {
  const isWhole = (): boolean => game.player.returnsIn === 0;
  return {
    name: "rules",
    systems: {
      input(_, dt) {
        game.cues.length = 0;
        game.time += dt;
        game.intent = game.finishTime === undefined ? readIntent(game) : celebrate(game.time - game.finishTime);
        movePresses(game, dt);
        changeConsistency(game);
        if (isWhole()) jump(game, dt);
        else comeBack(game, dt);
      },
      forces() {
        if (!isWhole()) return;
        steer(game);
        keepInLane(game);
      },
      output(_, dt) {
        dropSunkenJellies(game);
        if (!isWhole()) return;
        sense(game, dt);
        pickCherries(game);
        passCheckpoints(game);
        reachGoal(game);
        watchForMishaps(game);
      },
    },
  };
}

/** Builds a level. Advance it with Pliant's `step`, which calls `readIntent` once, and free it with `disposeWorld`. */
export async function createGame(level: Level, readIntent: (game: Game) => Intent): Promise<Game> {
  await RAPIER.init();
  const rigid = new RAPIER.World({ x: 0, y: -GRAVITY, z: 0 });
  const state: GameState = {
    components: { Piece: [], Cherry: [], Checkpoint: [], Goal: [], Press: [], Home: [] },
    level,
    intent: IDLE,
    time: 0,
    finishTime: undefined,
    cherries: 0,
    cues: [],
  };
  const world = await createSoftWorld({
    world: createWorld(state),
    gravity: [0, -GRAVITY, 0],
    plugins: [rapierPlugin(RAPIER, rigid), { name: "free-rapier", dispose: () => rigid.free() }],
  });
  for (const piece of level.pieces) spawnPiece(world, rigid, piece);
  const game = Object.assign(world, { player: spawnPlayer(world, level.start) });
  addPlugin(game, rulesPlugin(game, readIntent));
  return game;
}
