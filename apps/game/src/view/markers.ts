// The looks of cherries, checkpoints and the goal.
import type { Entity } from "@pliant/ecs";
import { hasComponent } from "bitecs";
import type { Marker } from "../levels/level.ts";
import type { Game } from "../rules/state.ts";
import { CHERRY, CREAM, INK } from "./palette.ts";
import { assemble, ball, part, range, rod, roundedBox } from "./shapes.ts";
import type { Studio } from "./studio.ts";

/** Called once a frame, with the frame's seconds. */
export type Animate = (dt: number) => void;

export function addCherry(studio: Studio, game: Game, entity: Entity, { at: [x, y] }: Marker): Animate {
  const mesh = assemble("cherry", studio.glossy, [
    part(ball([0.42, 0.38, 0.42], 8), CHERRY),
    part(rod(0.04, 0.32, 6), "#4c8f2f", [0.05, 0.3, 0], [0, 0, -0.35]),
    part(ball([0.24, 0.1, 0.04]), "#62c142", [0.2, 0.44, 0], [0, 0, 0.3]),
  ]);
  studio.shade(mesh).receiveShadows = false;
  return () => {
    mesh.setEnabled(hasComponent(game, entity, game.components.Cherry));
    mesh.position.set(x, y + 0.05 * Math.sin(3 * game.time + x), 0);
    mesh.rotation.set(0, 2 * game.time, 0.2);
  };
}

/** A candle, which lights when it is reached. */
export function addCheckpoint(studio: Studio, game: Game, entity: Entity, { at: [x, y] }: Marker): Animate {
  const stripes = range(7).map((i) => part(rod(0.24, 0.2), i % 2 ? CREAM : "#4fb3f7", [x, y + 0.1 + 0.2 * i, 1.1]));
  studio.shade(assemble("candle", studio.matte, [...stripes, part(rod(0.04, 0.2, 5), INK, [x, y + 1.45, 1.1])]));
  const flame = assemble("flame", studio.unlit, [
    part(ball([0.3, 0.52, 0.2]), "#ff9d1f", [0, 0.24, 0]),
    part(ball([0.16, 0.28, 0.2]), "#fff3a6", [0, 0.16, -0.05]),
  ]);
  flame.position.set(x, y + 1.48, 1.1);
  let size = 0;
  return (dt) => {
    if (!hasComponent(game, entity, game.components.Checkpoint)) size = Math.min(1, size + 5 * dt);
    flame.scaling.set(size, size * (1 + 0.1 * Math.sin(13 * game.time)), size);
    flame.rotation.z = 0.1 * Math.sin(7 * game.time);
  };
}

/** A plate under a chequered banner. */
export function addGoal(studio: Studio, { at: [x, y] }: Marker): void {
  const plate = range(3).map((i) =>
    part(rod(3 - 0.25 * i, 0.05 + 0.01 * i, 40), i % 2 ? "#4fb3f7" : "#ffffff", [x, y + 0.01, 0]),
  );
  const poles = [-1.6, 1.6].flatMap((dx) => [
    ...range(10).map((i) => part(rod(0.18, 0.33), i % 2 ? CREAM : CHERRY, [x + dx, y + 0.33 * (i + 0.5), 1.2])),
    part(ball(0.36), "#ffd23f", [x + dx, y + 3.4, 1.2]),
  ]);
  const banner = range(27).map((i) => {
    const at = [x + 0.335 * ((i % 9) - 4), y + 2.35 + 0.335 * Math.floor(i / 9), 1.2] as const;
    return part(roundedBox([0.335, 0.335, 0.08], 0.02), i % 2 ? CREAM : "#4a2340", at);
  });
  studio.shade(assemble("goal", studio.glossy, [...plate, ...poles, ...banner]));
}
