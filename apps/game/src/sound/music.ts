import { pitch, type Synth } from "./synth.ts";

/** Seconds for each of a bar's eight notes. */
const NOTE = 0.27;
/** How far ahead notes are queued, so that a slow frame does not break the beat. */
const LOOKAHEAD = 0.3;
/** A chord for each bar, in semitones above middle C. */
const CHORDS = [
  [0, 4, 7, 12],
  [-3, 4, 9, 12],
  [-7, 5, 9, 12],
  [-5, 2, 7, 11],
  [0, 4, 7, 16],
  [-8, 4, 7, 11],
  [-7, 5, 9, 14],
  [-5, 7, 11, 14],
];
/** Which note of the chord sounds when, over two bars. 0 is a rest. */
const FIGURE = [1, 0, 2, 3, 0, 2, 3, 0, 3, 0, 2, 1, 0, 2, 0, 0];

/** Call the returned function once a frame for as long as the tune is to go on. */
export function musicPlayer(synth: Synth): () => void {
  let count = 0;
  let due = 0;
  return () => {
    for (due = Math.max(due, synth.now); due < synth.now + LOOKAHEAD; due += NOTE, count++) {
      const chord = CHORDS[Math.floor(count / 8) % CHORDS.length];
      const voice = FIGURE[count % FIGURE.length];
      const delay = Math.max(0, due - synth.now);
      if (count % 4 === 0)
        synth.play({ from: pitch(chord[0] - 12), seconds: 0.7, volume: 0.08, delay, wave: "triangle" });
      if (voice > 0) synth.play({ from: pitch(chord[voice]), seconds: 0.5, volume: 0.05, delay });
    }
  };
}
