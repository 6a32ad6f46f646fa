export interface ClockOptions {
  /** The length of a step in seconds. Default: 1 / 60. */
  readonly timeStep?: number;
  /** The most steps in one frame. Time beyond them is dropped, so the world slows and never catches up. Default: 4. */
  readonly maxSteps?: number;
  /** A frame starts no further step once its steps have taken this many real seconds. Default: `timeStep`. */
  readonly budget?: number;
}

/** How the scene's frames step the world. */
export interface Clock {
  /** While true, frames draw the world but do not step it. You may still call `step` yourself. */
  paused: boolean;
  /** Simulated seconds in a real second: 0.25 is slow motion. */
  speed: number;
  /** The steps that the world has taken. */
  readonly steps: number;
  /** The simulated seconds so far. It runs evenly between steps, so animate by it. */
  readonly time: number;
  /** The real seconds that the frame loop's last step took. */
  readonly stepDuration: number;
}

/** A frame that is this share of a step short still takes it, so rounding never skips one. */
const SLACK = 1e-6;

/** Turns frames of any length into steps of one length. */
export class FixedClock implements Clock {
  paused = false;
  steps = 0;
  stepDuration = 0;
  readonly timeStep: number;
  /** How far the drawn state lies from the last step's start to its end. */
  blend = 1;
  /** While a frame steps the world: the share of that frame which has passed when the step ends. */
  share: number | undefined;
  readonly #maxSteps: number;
  readonly #budget: number;
  #speed = 1;
  #stepped = 0;
  /** In steps. */
  #owed = 0;

  constructor({ timeStep = 1 / 60, maxSteps = 4, budget = timeStep }: ClockOptions) {
    if (!(timeStep >= 1e-6 && timeStep <= 1))
      throw new RangeError(`timeStep must be between 1e-6 and 1 seconds, got ${timeStep}. Try 1 / 60.`);
    if (!(Number.isInteger(maxSteps) && maxSteps >= 1))
      throw new RangeError(`maxSteps must be a whole number from 1 up, got ${maxSteps}.`);
    if (!(budget >= 0)) throw new RangeError(`budget must be 0 or more seconds, got ${budget}.`);
    this.timeStep = timeStep;
    this.#maxSteps = maxSteps;
    this.#budget = budget;
  }

  get time(): number {
    return this.#stepped + this.#owed * this.timeStep;
  }

  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    if (!(speed >= 0 && speed < Infinity)) throw new RangeError(`speed must be finite and 0 or more, got ${speed}.`);
    this.#speed = speed;
  }

  /** Notes a step of the world, whoever took it. */
  count(dt: number): void {
    this.steps++;
    this.#stepped += dt;
    // A step that the user takes is shown in full.
    if (this.share === undefined) this.blend = 1;
  }

  /** Takes the steps that a frame of `seconds` is owed. `step` returns false if the world is gone. */
  advance(seconds: number, step: () => boolean): void {
    const gained = Math.min((seconds * this.#speed) / this.timeStep, this.#maxSteps);
    if (this.paused || !(gained > 0)) return;
    const due = Math.floor(this.#owed + gained + SLACK);
    this.#owed = Math.max(0, this.#owed + gained - due);
    this.blend = this.#owed;
    const start = performance.now();
    try {
      for (let left = due - 1, now = start; left >= 0 && now - start <= this.#budget * 1000; left--) {
        const before = now;
        this.share = Math.max(0, 1 - (this.#owed + left) / gained);
        if (!step()) return;
        now = performance.now();
        this.stepDuration = (now - before) / 1000;
        if (this.paused) return;
      }
    } finally {
      this.share = undefined;
    }
  }
}
