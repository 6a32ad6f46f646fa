import type { Cue, Game } from "../rules/state.ts";
import { pitch, type Tone } from "./synth.ts";

const arpeggio = (notes: readonly number[], gap: number): Tone[] =>
  notes.map((note, i) => ({ from: pitch(note), seconds: 0.45, volume: 0.16, delay: gap * i, wave: "triangle" }));

/** What a cue sounds like. */
export function tonesFor(cue: Cue, { player, cherries }: Game): Tone[] {
  switch (cue.type) {
    case "jump":
      return [{ from: 190, to: 520, seconds: 0.26, volume: 0.22, wobble: 0.14 }];
    case "land": {
      const from = player.soft ? 130 : 210;
      return [{ from, to: from / 2.4, seconds: 0.24, volume: Math.min(0.4, 0.035 * cue.speed), wobble: 0.2 }];
    }
    case "melt":
      return [{ from: 480, to: 130, seconds: 0.45, volume: 0.18, wobble: 0.12 }];
    case "set":
      return [{ from: 220, to: 660, seconds: 0.14, volume: 0.14, wave: "triangle" }];
    case "burst":
      return [700, 430, 560, 260, 170].map((from, i) => ({
        from,
        to: from / 4,
        seconds: 0.18,
        volume: 0.25,
        delay: 0.035 * i,
      }));
    case "return":
      return [{ from: 300, to: 900, seconds: 0.16, volume: 0.16 }];
    case "slam": {
      const volume = 0.4 - 0.035 * Math.abs(cue.at[0] - player.position[0]);
      return volume > 0 ? [{ from: 110, to: 38, seconds: 0.3, volume, wave: "triangle" }] : [];
    }
    case "cherry":
      return arpeggio([10 + 2 * cherries, 17 + 2 * cherries], 0.07);
    case "checkpoint":
      return arpeggio([7, 12, 16], 0.08);
    case "finish":
      return arpeggio([0, 4, 7, 12, 16, 19, 24], 0.09);
  }
}
