import { type BodySettings, setBodySettings, setMaterial } from "@pliant/ecs";
import type { Game, Player } from "./state.ts";
import { type Consistency, FIRM, SOFT } from "./tuning.ts";

export const consistencyOf = (player: Player): Consistency => (player.soft ? SOFT : FIRM);

/** The lower friction of two counts, so that a soft jelly slips on anything. */
export const settingsFor = ({ friction, drag }: Consistency): BodySettings => ({ friction, drag, frictionRule: "min" });

/** Melts and sets the jelly. Only its material changes: slumping, oozing and springing back all follow from that. */
export function changeConsistency(game: Game): void {
  const { player, intent } = game;
  if (intent.melt === player.soft) return;
  player.soft = intent.melt;
  const consistency = consistencyOf(player);
  setMaterial(game, player.body, consistency.material);
  setBodySettings(game, player.body, settingsFor(consistency));
  game.cues.push({ type: player.soft ? "melt" : "set" });
}
