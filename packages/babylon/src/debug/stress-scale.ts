import type { Rgb } from "./layer.ts";

/** From low to high. Lightness rises all the way, so that the order survives colour blindness. */
const STOPS: readonly Rgb[] = [
  [0.16, 0.2, 0.55],
  [0.5, 0.24, 0.66],
  [0.87, 0.31, 0.48],
  [0.99, 0.6, 0.24],
  [0.99, 0.94, 0.45],
];

/** @param share Of the top of the scale. */
export function stressColor(share: number): Rgb {
  const place = (STOPS.length - 1) * Math.min(share || 0, 1);
  const below = Math.min(Math.floor(place), STOPS.length - 2);
  const mix = (channel: number): number =>
    STOPS[below][channel] + (place - below) * (STOPS[below + 1][channel] - STOPS[below][channel]);
  return [mix(0), mix(1), mix(2)];
}

/** Keeps the top of a scale while the peak is from a quarter of it to all of it, so that the legend holds still. */
export function nextTop(top: number, peak: number): number {
  if (peak <= top && peak >= top / 4) return top;
  const decade = 10 ** Math.floor(Math.log10(Math.max(peak, 1)));
  return decade * ([1, 2, 5].find((round) => round * decade >= peak) ?? 10);
}

function inPascals(stress: number): string {
  const thousands = Math.max(0, Math.min(3, Math.floor(Math.log10(stress) / 3)));
  return `${+(stress / 1000 ** thousands).toPrecision(3)} ${["", "k", "M", "G"][thousands]}Pa`;
}

export interface Legend {
  setTop(stress: number): void;
  remove(): void;
}

/** Adds a colour bar to an element of the page, whose font and text colour it takes. */
export function createLegend(container: HTMLElement): Legend {
  const add = (parent: HTMLElement, style: string, text = ""): HTMLElement => {
    const element = parent.appendChild(container.ownerDocument.createElement("div"));
    element.style.cssText = style;
    element.textContent = text;
    return element;
  };
  const stops = STOPS.map((color) => `rgb(${color.map((channel) => Math.round(255 * channel))})`);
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
