import "uplot/dist/uPlot.min.css";
import uPlot from "uplot";
import { append } from "./elements.ts";

/** The simulated seconds in view. */
const SPAN = 6;
const HEIGHT = 74;

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });

/** Lines against simulated time, which scroll. */
export class Plot {
  readonly #chart: uPlot;
  readonly #columns: [number[], ...number[][]];

  /** @param colors By the name of each line. */
  constructor(figure: HTMLElement, colors: Readonly<Record<string, string>>) {
    const lines = Object.entries(colors);
    for (const [name, color] of lines.length > 1 ? lines : [])
      append(figure.querySelector("figcaption") ?? figure, "span", name).style.color = color;
    this.#columns = [[], ...lines.map(() => [])];
    const options: uPlot.Options = {
      width: figure.clientWidth,
      height: HEIGHT,
      padding: [6, 0, 6, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, first) => [first, first + SPAN] },
        y: { range: (_, least, most) => [Math.min(0, least), Math.max(1e-6, 1.05 * most)] },
      },
      axes: [
        { show: false },
        {
          size: 38,
          space: 20,
          font: "10px system-ui, sans-serif",
          stroke: "#9a9cb8",
          ticks: { show: false },
          grid: { stroke: "#2d2e45", width: 1 },
          values: (_, ticks) => ticks.map(compact.format),
        },
      ],
      series: [{}, ...lines.map(([, stroke]) => ({ stroke, width: 1.5, points: { show: false } }))],
    };
    this.#chart = new uPlot(options, this.#columns, figure);
    new ResizeObserver(() => this.#chart.setSize({ width: figure.clientWidth, height: HEIGHT })).observe(figure);
  }

  add(time: number, values: readonly number[]): void {
    for (const [column, value] of [time, ...values].entries()) this.#columns[column].push(value);
    while (time - this.#columns[0][0] > SPAN) for (const column of this.#columns) column.shift();
    this.#chart.setData(this.#columns);
  }

  clear(): void {
    for (const column of this.#columns) column.length = 0;
    this.#chart.setData(this.#columns);
  }
}
