/** A note that glides between two pitches in Hz, and dies away. */
export interface Tone {
  readonly from: number;
  readonly to?: number;
  readonly seconds: number;
  /** From 0 to 1. */
  readonly volume: number;
  /** Seconds from now. */
  readonly delay?: number;
  readonly wave?: OscillatorType;
  /** The depth of a vibrato, as a share of the pitch. */
  readonly wobble?: number;
}

/** The pitch so many semitones above middle C, in Hz. */
export const pitch = (semitones: number): number => 261.63 * 2 ** (semitones / 12);

/** Plays tones. It is silent until `wake`, which browsers allow only after a key press or a tap. */
export class Synth {
  muted = false;
  #context: AudioContext | undefined;

  wake(): void {
    if (typeof AudioContext === "undefined") return;
    this.#context ??= new AudioContext();
    void this.#context.resume();
  }

  /** Seconds on the audio clock. */
  get now(): number {
    return this.#context?.currentTime ?? 0;
  }

  play({ from, to = from, seconds, volume, delay = 0, wave = "sine", wobble = 0 }: Tone): void {
    const context = this.#context;
    if (this.muted || context?.state !== "running") return;
    const start = context.currentTime + delay;
    const end = start + seconds;
    const voice = new OscillatorNode(context, { type: wave });
    voice.frequency.setValueAtTime(from, start).exponentialRampToValueAtTime(to, end);
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain
      .setValueAtTime(0, start)
      .linearRampToValueAtTime(volume, start + 0.008)
      .exponentialRampToValueAtTime(0.001, end);
    voice.connect(envelope).connect(context.destination);
    const oscillators = [voice];
    if (wobble > 0) {
      const vibrato = new OscillatorNode(context, { frequency: 17 });
      vibrato.connect(new GainNode(context, { gain: wobble * from })).connect(voice.frequency);
      oscillators.push(vibrato);
    }
    for (const oscillator of oscillators) {
      oscillator.start(start);
      oscillator.stop(end);
    }
  }
}
