import type { Action, Command, Controls } from "./controls.ts";

/** What is read of a gamepad in the standard mapping. */
export interface Pad {
  readonly axes: readonly number[];
  readonly buttons: readonly { readonly pressed: boolean }[];
}

/** How far a stick must lean to count, so that a worn one does not creep. */
const DEAD_ZONE = 0.2;

const button =
  (...indices: number[]) =>
  (pad: Pad): number =>
    Number(indices.some((index) => pad.buttons[index]?.pressed));

const lean = (pad: Pad, axis: number, sign: number): number =>
  Math.max(0, (sign * (pad.axes[axis] ?? 0) - DEAD_ZONE) / (1 - DEAD_ZONE));

const ACTIONS: readonly [Action, (pad: Pad) => number][] = [
  ["left", (pad) => button(14)(pad) || lean(pad, 0, -1)],
  ["right", (pad) => button(15)(pad) || lean(pad, 0, 1)],
  ["jump", button(0)],
  ["melt", button(1, 2, 6, 7, 13)],
];

const COMMANDS: readonly [Command, (pad: Pad) => number][] = [
  ["pause", button(9)],
  ["restart", button(8)],
  ["confirm", button(0)],
  ["previous", (pad) => button(12, 14)(pad) || Math.round(Math.max(lean(pad, 0, -1), lean(pad, 1, -1)))],
  ["next", (pad) => button(13, 15)(pad) || Math.round(Math.max(lean(pad, 0, 1), lean(pad, 1, 1)))],
];

/** Gamepads send no events, so call the returned function once a frame with all of them. */
export function gamepadReader(controls: Controls): (pads: readonly (Pad | null)[]) => void {
  const down = new Set<Command>();
  return (pads) => {
    const strongest = (read: (pad: Pad) => number): number => Math.max(0, ...pads.map((pad) => (pad ? read(pad) : 0)));
    for (const [action, read] of ACTIONS) {
      const strength = strongest(read);
      if (strength > 0) controls.hold("gamepad", action, action, strength);
      else controls.release("gamepad", action);
    }
    for (const [command, read] of COMMANDS) {
      if (strongest(read) === 0) down.delete(command);
      else if (!down.has(command)) {
        down.add(command);
        controls.onCommand(command);
      }
    }
  };
}
