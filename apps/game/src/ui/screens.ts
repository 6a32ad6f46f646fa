// The page's screens, of which one shows at a time, and moving between their buttons without a pointer.

export type Screen = "loading" | "title" | "levels" | "playing" | "paused" | "finished" | "ending" | "failed";

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no element with the id "${id}".`);
  return found;
}

export const currentScreen = (): Screen => document.body.dataset.screen as Screen;

const choices = (): HTMLElement[] => [
  ...element(currentScreen()).querySelectorAll<HTMLElement>(":is(button, a):not([tabindex='-1'])"),
];

export function showScreen(screen: Screen): void {
  element(currentScreen()).hidden = true;
  document.body.dataset.screen = screen;
  element(screen).hidden = false;
  choices()[0]?.focus();
}

export function moveFocus(by: 1 | -1): void {
  const all = choices();
  const focused = all.findIndex((choice) => choice.matches(":focus"));
  all.at((focused + by) % all.length)?.focus();
}

export function pressFocused(): void {
  choices()
    .find((choice) => choice.matches(":focus"))
    ?.click();
}

export function showFailure(error: unknown): void {
  element("failure").textContent = error instanceof Error ? error.message : String(error);
  showScreen("failed");
}
