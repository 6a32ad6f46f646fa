/** An element of the page, checked to be of its kind. */
export function element<Kind extends HTMLElement = HTMLElement>(id: string, kind?: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found && (!kind || found instanceof kind)) return found as Kind;
  throw new Error(`The page has no element "${id}" of the right kind.`);
}

/** Adds an element. Its text is never read as markup. */
export function append<Tag extends keyof HTMLElementTagNameMap>(
  parent: HTMLElement,
  tag: Tag,
  text = "",
): HTMLElementTagNameMap[Tag] {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

/** @param choices Texts by value. */
export function fillSelect(id: string, choices: Iterable<readonly [string, string]>): HTMLSelectElement {
  const select = element(id, HTMLSelectElement);
  select.replaceChildren(...Array.from(choices, ([value, text]) => new Option(text, value)));
  return select;
}

export const isPressed = (button: HTMLElement): boolean => button.ariaPressed === "true";

export function setPressed(button: HTMLElement, pressed: boolean): void {
  button.ariaPressed = `${pressed}`;
}
