// Where keyboard, touch and gamepad meet.
import type { Intent } from "../rules/state.ts";

export type Action = "left" | "right" | "jump" | "melt";

/** What a device asks of the menus. */
export type Command = "pause" | "restart" | "previous" | "next" | "confirm";

export type Device = "keyboard" | "touch" | "gamepad";

/** Gathers what is held on all devices into one intent a step. */
export class Controls {
  /** The device that was last used, for hints to name its buttons. */
  device: Device = "keyboard";
  onCommand: (command: Command) => void = () => {};
  /** By key, finger or button, so that letting go of one of two that do the same leaves the other held. */
  readonly #held = new Map<string, { action: Action; strength: number }>();
  /** Pressed since the last step. A tap shorter than a step counts all the same. */
  readonly #tapped = new Set<Action>();

  hold(device: Device, id: string | number, action: Action, strength = 1): void {
    const key = `${device} ${id}`;
    if (!this.#held.has(key)) this.#tapped.add(action);
    this.#held.set(key, { action, strength });
    this.device = device;
  }

  release(device: Device, id: string | number): void {
    this.#held.delete(`${device} ${id}`);
  }

  releaseAll(): void {
    this.#held.clear();
    this.forgetTaps();
  }

  /** For when play resumes, so that what was pressed in a menu does not move the jelly. */
  forgetTaps(): void {
    this.#tapped.clear();
  }

  /** How hard an action is held now, from 0 to 1. */
  strengthOf(action: Action): number {
    let most = 0;
    for (const held of this.#held.values()) if (held.action === action) most = Math.max(most, held.strength);
    return most;
  }

  readonly readIntent = (): Intent => {
    const read = (action: Action): number => this.strengthOf(action) || Number(this.#tapped.has(action));
    const intent = { move: read("right") - read("left"), jump: read("jump") > 0, melt: read("melt") > 0 };
    this.forgetTaps();
    return intent;
  };
}
