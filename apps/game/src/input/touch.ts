import type { Action, Controls } from "./controls.ts";

/** Reads the on-screen buttons in `pad`, each of which names its action in `data-action`. */
export function listenToTouch(pad: HTMLElement, controls: Controls): void {
  const buttons = [...pad.querySelectorAll<HTMLElement>("[data-action]")];
  const actionOf = (button: HTMLElement): Action => button.dataset.action as Action;

  // The button is found anew on each move, so that a thumb can slide from one to the next.
  const track = ({ type, pointerId, clientX, clientY, buttons: pressed }: PointerEvent): void => {
    const under = pressed && type !== "pointercancel" ? document.elementsFromPoint(clientX, clientY) : [];
    const button = buttons.find((candidate) => under.includes(candidate));
    if (button) controls.hold("touch", pointerId, actionOf(button));
    else controls.release("touch", pointerId);
    for (const each of buttons) each.classList.toggle("held", controls.strengthOf(actionOf(each)) > 0);
  };
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
    window.addEventListener(type, track);
  }
  window.addEventListener("pointerdown", ({ pointerType }) => {
    if (pointerType === "touch") controls.device = "touch";
  });
  pad.addEventListener("contextmenu", (event) => event.preventDefault());
  if (matchMedia("(pointer: coarse)").matches) controls.device = "touch";
}
