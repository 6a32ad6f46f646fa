// Joins the game to the browser: the canvas, the devices and the frame loop.
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { App } from "./app.ts";
import { Controls } from "./input/controls.ts";
import { gamepadReader } from "./input/gamepad.ts";
import { listenToKeyboard } from "./input/keyboard.ts";
import { listenToTouch } from "./input/touch.ts";
import { Progress } from "./progress.ts";
import { musicPlayer } from "./sound/music.ts";
import { Synth } from "./sound/synth.ts";
import { Stage } from "./stage.ts";
import { currentScreen, element, showFailure } from "./ui/screens.ts";

/** More pixels than this to a CSS pixel cost a phone more than they show. */
const MOST_PIXEL_RATIO = 2;

export function start(canvas: HTMLCanvasElement): void {
  const engine = new Engine(canvas, true, { limitDeviceRatio: MOST_PIXEL_RATIO, stencil: false }, true);
  const stage = new Stage(engine);
  const controls = new Controls();
  const synth = new Synth();
  const app = new App(stage, controls, new Progress(() => localStorage), synth);
  // For the console, and for scripts that play: `wobble.game` is the world that is running.
  Object.assign(window, { wobble: stage });

  controls.onCommand = (command) => {
    if (navigator.userActivation?.hasBeenActive) synth.wake();
    app.obey(command);
  };
  listenToKeyboard(window, controls);
  listenToTouch(element("touch-pad"), controls);
  for (const button of document.querySelectorAll<HTMLElement>("[data-do]")) {
    button.addEventListener("click", () => app.actions[button.dataset.do ?? ""]());
  }
  window.addEventListener("click", () => synth.wake());
  window.addEventListener("resize", () => engine.resize());
  window.addEventListener("blur", app.actions.pause);
  document.addEventListener("visibilitychange", app.actions.pause);

  const readGamepads = gamepadReader(controls);
  const playMusic = musicPlayer(synth);
  engine.runRenderLoop(() => {
    try {
      // Browsers offer gamepads only to secure pages.
      readGamepads(navigator.getGamepads?.() ?? []);
      stage.render();
      app.update();
      if (currentScreen() !== "paused") playMusic();
    } catch (error) {
      engine.stopRenderLoop();
      showFailure(error);
      throw error;
    }
  });
  app.actions.title();
}
