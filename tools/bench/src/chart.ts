import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { ROOT } from "../../workspace/commands.mjs";
import type { Result } from "./measure.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly result: Result;
  readonly label?: string;
}

export interface Chart {
  /** The name of its file in docs/images. */
  readonly name: string;
  readonly title: string;
  readonly x: string;
  readonly y: string;
  readonly points: readonly Point[];
  /** Marks below the points. */
  readonly marks?: readonly Plot.Markish[];
}

const COLOURS = { Pliant: "#c2185b", Rapier: "#1565c0", Jolt: "#8d6e00" };
export const engineOf = ({ result }: Point): string => result.engine.name;

/** Draws points on logarithmic axes, hollow where the answer was wrong. Returns the file's path in the repository. */
export function writeChart({ name, title, x, y, points, marks = [] }: Chart): string {
  const drawn = points.filter((point) => point.x > 0 && point.y > 0 && Number.isFinite(point.x * point.y));
  const axis = { type: "log", grid: true, inset: 28, tickFormat: "~f", ticks: 5 } as const;
  const heading = { frameAnchor: "top-left", textAnchor: "start", dx: -40 } as const;
  const legend = Object.keys(COLOURS).map((engine, i) =>
    Plot.text([engine], { frameAnchor: "top-right", dx: 60 * (i - 2), dy: -44, fill: () => engine, fontWeight: 600 }),
  );
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 440,
    marginTop: 70,
    marginLeft: 56,
    marginBottom: 44,
    x: { ...axis, label: x, insetRight: 60 },
    y: { ...axis, label: y, labelOffset: 44 },
    color: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) },
    marks: [
      Plot.text([title], { ...heading, dy: -62, fontSize: 14, fontWeight: 600 }),
      Plot.text(["A hollow point is a wrong answer."], { frameAnchor: "top-right", dy: -24 }),
      ...legend,
      ...marks,
      Plot.dot(drawn, { x: "x", y: "y", r: 5, stroke: engineOf, fill: "white" }),
      Plot.dot(
        drawn.filter(({ result }) => result.isRight),
        { x: "x", y: "y", r: 5, fill: engineOf },
      ),
      Plot.text(drawn, { x: "x", y: "y", text: "label", fill: engineOf, dy: -14, fontSize: 11 }),
    ],
  });
  svg.setAttribute("style", "background: white; color: #222; font-size: 12px");
  // Plot puts this label at the very top, where the title is.
  svg.querySelector('[aria-label="y-axis label"]')?.setAttribute("transform", "translate(-41,-24)");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  const path = `docs/images/${name}.svg`;
  mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  writeFileSync(join(ROOT, path), `${svg.outerHTML}\n`);
  return path;
}
