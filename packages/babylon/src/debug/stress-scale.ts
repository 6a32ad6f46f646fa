import type { Entity } from "@pliant/ecs";
import type { Rgb } from "./layer.ts";
import { createLegend, type Legend } from "./legend.ts";

/** From low to high. Lightness rises all the way, so that the order survives colour blindness. */
const STOPS: readonly Rgb[] = [
  [0.16, 0.2, 0.55],
  [0.5, 0.24, 0.66],
  [0.87, 0.31, 0.48],
  [0.99, 0.6, 0.24],
  [0.99, 0.94, 0.45],
];

/** @param share Of the top of the scale. */
function stressColor(share: number): Rgb {
  const place = (STOPS.length - 1) * Math.min(share || 0, 1);
  const below = Math.min(Math.floor(place), STOPS.length - 2);
  const mix = (channel: number): number =>
    STOPS[below][channel] + (place - below) * (STOPS[below + 1][channel] - STOPS[below][channel]);
  return [mix(0), mix(1), mix(2)];
}

/** Keeps the top of a scale while the peak is from a quarter of it to all of it, so that the legend holds still. */
function nextTop(top: number, peak: number): number {
  if (peak <= top && peak >= top / 4) return top;
  const decade = 10 ** Math.floor(Math.log10(Math.max(peak, 1)));
  return decade * ([1, 2, 5].find((round) => round * decade >= peak) ?? 10);
}

/** One scale of colours for some bodies. Its legend goes with the last of them. */
export class StressScale {
  /** In Pa. */
  top: number;
  readonly #isFixed: boolean;
  readonly #peaks: Map<Entity, number>;
  readonly #legend: Legend | undefined;

  constructor(bodies: readonly Entity[], top: number | undefined, container: HTMLElement | undefined) {
    this.top = top ?? 1;
    this.#isFixed = top !== undefined;
    this.#peaks = new Map(bodies.map((body) => [body, 0]));
    this.#legend = container && bodies.length > 0 ? createLegend(container, STOPS) : undefined;
    this.#legend?.setTop(this.top);
  }

  colorsOf(body: Entity, stress: Float64Array): (element: number) => Rgb {
    this.#peaks.set(
      body,
      stress.reduce((peak, value) => Math.max(peak, value)),
    );
    const top = this.#isFixed ? this.top : nextTop(this.top, Math.max(...this.#peaks.values()));
    if (top !== this.top) this.#legend?.setTop(top);
    this.top = top;
    return (element) => stressColor(stress[element] / top);
  }

  forget(body: Entity): void {
    this.#peaks.delete(body);
    if (this.#peaks.size === 0) this.#legend?.remove();
  }
}
