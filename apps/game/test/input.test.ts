import { expect, test } from "vitest";
import { Controls } from "../src/input/controls.ts";
import { gamepadReader } from "../src/input/gamepad.ts";
import { listenToKeyboard } from "../src/input/keyboard.ts";

function setUp() {
  const controls = new Controls();
  const commands = [];
  controls.onCommand = (command) => commands.push(command);
  const target = new EventTarget();
  listenToKeyboard(target, controls);
  const send = (type, code, more = {}) => target.dispatchEvent(Object.assign(new Event(type), { code, ...more }));
  return { controls, commands, send, readPads: gamepadReader(controls) };
}

const pad = (x, ...pressed) => ({
  axes: [x, 0],
  buttons: Array.from({ length: 16 }, (_, index) => ({ pressed: pressed.includes(index) })),
});

test("a tap between two steps counts once", () => {
  const { controls, send } = setUp();
  send("keydown", "Space");
  send("keyup", "Space");
  expect([controls.readIntent().jump, controls.readIntent().jump]).toEqual([true, false]);
});

test("letting go of one of two keys for an action leaves it held, until the window loses focus", () => {
  const { controls, send } = setUp();
  send("keydown", "KeyA");
  send("keydown", "ArrowLeft");
  controls.readIntent();
  send("keyup", "KeyA");
  expect(controls.readIntent().move).toBe(-1);
  send("blur");
  expect(controls.readIntent().move).toBe(0);
});

test("the browser's shortcuts and repeating keys give no command", () => {
  const { commands, send } = setUp();
  send("keydown", "KeyR", { ctrlKey: true });
  send("keydown", "Escape");
  send("keydown", "Escape", { repeat: true });
  expect(commands).toEqual(["pause"]);
});

test("a stick steers by degrees outside its dead zone, and an unplugged pad lets go", () => {
  const { controls, readPads } = setUp();
  readPads([null, pad(0.1)]);
  expect(controls.readIntent().move).toBe(0);
  expect(controls.device).toBe("keyboard");
  readPads([null, pad(-0.6, 0, 1)]);
  expect(controls.readIntent()).toEqual({ move: expect.closeTo(-0.5), jump: true, melt: true });
  expect(controls.device).toBe("gamepad");
  readPads([null, null]);
  expect(controls.readIntent()).toEqual({ move: 0, jump: false, melt: false });
});

test("a gamepad button gives one command for each press", () => {
  const { commands, readPads } = setUp();
  for (const pressed of [[9], [9], [], [9]]) readPads([pad(0, ...pressed)]);
  expect(commands).toEqual(["pause", "pause"]);
});
