// The numbers and the plots.
import { getClock } from "@pliant/babylon";
import { elementVolumes } from "@pliant/core-mesh";
import { type Entity, getEnergies, getMass, getVolume, isSleeping } from "@pliant/ecs";
import { COLORS } from "../models/paint.ts";
import type { Player } from "../run/player.ts";
import type { Run } from "../run/run.ts";
import { append, element } from "./elements.ts";
import { Plot } from "./plot.ts";

/** Measuring energy costs about as much as a step, so it is done once in this many simulated seconds. */
const INTERVAL = 0.049;

const READINGS = { tets: "Elements", time: "Step time", steps: "Steps", volume: "Volume", speed: "Speed" };

type Fields = Record<keyof typeof READINGS, HTMLElement>;

function watch({ world, scene, bodies }: Run, fields: Fields, energyPlot: Plot, timePlot: Plot): void {
  const clock = getClock(world);
  const total = (measure: (body: Entity) => number): number => bodies.reduce((sum, body) => sum + measure(body), 0);
  const meshOf = (body: Entity) => world.components.SoftBody[body].mesh;
  const restVolume = total((body) => elementVolumes(meshOf(body)).reduce((sum, volume) => sum + volume));
  fields.tets.textContent = total((body) => meshOf(body).elementCount).toLocaleString("en");
  fields.time.textContent = "–";
  let measured = -Infinity;
  let duration = 0;
  scene.onAfterRenderObservable.add(() => {
    fields.steps.textContent = `${clock.steps}`;
    if (clock.time - measured < INTERVAL) return;
    measured = clock.time;
    const energies = bodies.map((body) => getEnergies(world, body));
    const [kinetic, elastic, gravity] = (["kinetic", "elastic", "gravitational"] as const).map((kind) =>
      energies.reduce((sum, energy) => sum + energy[kind], 0),
    );
    const speed = Math.sqrt((2 * kinetic) / total((body) => getMass(world, body)));
    const isAsleep = bodies.every((body) => isSleeping(world, body));
    fields.volume.textContent = `${((100 * total((body) => getVolume(world, body))) / restVolume).toFixed(1)}%`;
    fields.speed.textContent = isAsleep ? "asleep" : `${speed.toFixed(2)} m/s`;
    energyPlot.add(measured, [kinetic, elastic, gravity]);
    // The browser compiles the engines in the first step, which would flatten the rest of the plot.
    if (clock.steps < 2) return;
    duration += (duration ? 0.2 : 1) * (1000 * clock.stepDuration - duration);
    fields.time.textContent = `${duration.toFixed(1)} ms`;
    timePlot.add(measured, [1000 * clock.stepDuration]);
  });
}

export function wireReadings(player: Player): void {
  const entries = Object.entries(READINGS).map(([key, name]) => {
    const row = append(element("readings"), "div");
    append(row, "dt", name);
    return [key, Object.assign(append(row, "dd"), { id: `reading-${key}` })];
  });
  const energyPlot = new Plot(element("energy-plot"), {
    kinetic: COLORS.amber,
    elastic: COLORS.rose,
    gravity: COLORS.sky,
  });
  const timePlot = new Plot(element("time-plot"), { step: COLORS.mint });
  player.onStart.add((run) => {
    energyPlot.clear();
    timePlot.clear();
    watch(run, Object.fromEntries(entries), energyPlot, timePlot);
  });
}
