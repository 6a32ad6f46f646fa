import { restoreSnapshot, takeSnapshot } from "@pliant/ecs";
import { pliant } from "../engines/pliant.ts";
import { tetCount } from "../scenes/scene.ts";
import { SCENES } from "../scenes/standard.ts";
import { cpuTime, medianTime, type Suite } from "../suite.ts";

const STEPS_BEFORE = 90;
const RUNS = 40;

export const run: Suite = async function* () {
  for (const name of ["stack", "pile", "rubber beam"] as const) {
    const scene = SCENES[name]();
    const { world, step, dispose } = await pliant().create(scene);
    for (let n = 0; n < STEPS_BEFORE; n++) step();
    const bytes = takeSnapshot(world);
    const stepping = medianTime(step, RUNS);
    const taking = medianTime(() => takeSnapshot(world), RUNS);
    const rollingBack = medianTime(() => restoreSnapshot(world, bytes), RUNS);
    const fresh = await pliant().create({ ...scene, bodies: [] });
    const loading = cpuTime(() => restoreSnapshot(fresh.world, bytes));
    const timed = { "a snapshot": taking, "a rollback": rollingBack, "restoring into a new world": loading };
    for (const [work, time] of Object.entries(timed)) {
      const detail = `${time.toFixed(2)} ms against ${stepping.toFixed(2)} ms`;
      yield { name: `${name}: steps that ${work} costs`, value: time / stepping, detail };
    }
    const detail = `${(bytes.length / 1000).toFixed(0)} kB for ${tetCount(scene)} tets`;
    yield { name: `${name}: bytes a tet`, value: bytes.length / tetCount(scene), detail };
    fresh.dispose();
    dispose();
  }
};
