import type { Action, Command, Controls } from "./controls.ts";

// By `code`, which is a key's place, so that WASD is in the same place on every layout.
const ACTIONS: Readonly<Partial<Record<string, Action>>> = {
  ArrowLeft: "left",
  KeyA: "left",
  ArrowRight: "right",
  KeyD: "right",
  Space: "jump",
  ArrowUp: "jump",
  KeyW: "jump",
  ArrowDown: "melt",
  KeyS: "melt",
  ShiftLeft: "melt",
  ShiftRight: "melt",
};

const COMMANDS: Readonly<Partial<Record<string, Command>>> = {
  Escape: "pause",
  KeyP: "pause",
  KeyR: "restart",
  ArrowLeft: "previous",
  ArrowUp: "previous",
  ArrowRight: "next",
  ArrowDown: "next",
};

export function listenToKeyboard(target: EventTarget, controls: Controls): void {
  target.addEventListener("keydown", (event) => {
    const { code, repeat, ctrlKey, metaKey, altKey } = event as KeyboardEvent;
    if (ctrlKey || metaKey || altKey) return;
    const [action, command] = [ACTIONS[code], COMMANDS[code]];
    if (action) controls.hold("keyboard", code, action);
    // A jump key that is still held when a menu opens must not press its first button.
    if (repeat && action) event.preventDefault();
    if (command && !repeat) controls.onCommand(command);
  });
  target.addEventListener("keyup", (event) => controls.release("keyboard", (event as KeyboardEvent).code));
  // A key that is let go in another window sends nothing to this one.
  target.addEventListener("blur", () => controls.releaseAll());
}
