import type { Rgb } from "./layer.ts";

function inPascals(stress: number): string {
  const thousands = Math.max(0, Math.min(3, Math.floor(Math.log10(stress) / 3)));
  return `${+(stress / 1000 ** thousands).toPrecision(3)} ${["", "k", "M", "G"][thousands]}Pa`;
}

export interface Legend {
  setTop(stress: number): void;
  remove(): void;
}

/** Adds a colour bar to an element of the page, whose font and text colour it takes. */
export function createLegend(container: HTMLElement, colors: readonly Rgb[]): Legend {
  const add = (parent: HTMLElement, style: string, text = ""): HTMLElement => {
    const element = parent.appendChild(container.ownerDocument.createElement("div"));
    element.style.cssText = style;
    element.textContent = text;
    return element;
  };
  const stops = colors.map((color) => `rgb(${color.map((channel) => Math.round(255 * channel))})`);
  const legend = add(container, "min-width: 12em");
  legend.className = "pliant-legend";
  add(legend, "", "Von Mises stress");
  add(legend, `height: 0.7em; margin: 0.3em 0; border-radius: 0.2em; background: linear-gradient(to right, ${stops})`);
  const ticks = add(legend, "display: flex; justify-content: space-between");
  const [, middle, top] = ["0", "", ""].map((text) => add(ticks, "", text));
  return {
    setTop(stress) {
      middle.textContent = inPascals(stress / 2);
      top.textContent = inPascals(stress);
    },
    remove: () => legend.remove(),
  };
}
