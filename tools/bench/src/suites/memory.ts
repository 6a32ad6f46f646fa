import { setImmediate } from "node:timers/promises";
import { GCProfiler, getHeapStatistics } from "node:v8";
import { addSoftBody } from "@pliant/ecs";
import { bodyOptions, type PliantEngine, pliant } from "../engines/pliant.ts";
import { BEAMS, type Beam, beamScene } from "../scenes/beam.ts";
import { nodesWhere } from "../scenes/geometry.ts";
import { type Scene, tetCount } from "../scenes/scene.ts";
import { SCENES } from "../scenes/standard.ts";
import type { Figure, Suite } from "../suite.ts";

const WARM_STEPS = 10_000;
const COUNTED_STEPS = 500;
const LEAST_TETS = 40_000;

// Node does not count WebAssembly's memories, so each is noted as it is made. None ever shrinks.
const memories: WebAssembly.Memory[] = [];
WebAssembly.Memory = class extends WebAssembly.Memory {
  constructor(descriptor: WebAssembly.MemoryDescriptor) {
    super(descriptor);
    memories.push(this);
  }
};

async function bytesHeld(): Promise<{ script: number; kernels: number }> {
  // Buffers are freed some time after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    globalThis.gc?.();
    await setImmediate();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const kernels = memories.reduce((bytes, { buffer }) => bytes + buffer.byteLength, 0);
  return { script: heapUsed + arrayBuffers, kernels };
}

/** What a world grows by when it gets the beam, with its mesh and with the room that factoring took. */
async function footprint(beam: Beam): Promise<Figure> {
  const scene = beamScene(beam);
  const tets = tetCount(scene);
  // A small beam goes into many worlds, or it would be lost in the heap's own ups and downs.
  const copies = Math.ceil(LEAST_TETS / tets);
  const simulations = [];
  while (simulations.length < copies) simulations.push(await pliant().create({ ...scene, bodies: [] }));
  const before = await bytesHeld();
  for (const { world, step } of simulations) {
    addSoftBody(world, bodyOptions(scene.bodies[0]));
    for (let i = 0; i < 3; i++) step();
  }
  const after = await bytesHeld();
  for (const { dispose } of simulations) dispose();
  const [script, kernels] = (["script", "kernels"] as const).map((kind) => (after[kind] - before[kind]) / copies);
  return {
    name: `kB a tet at ${tets} tets`,
    value: (script + kernels) / 1000 / tets,
    atMost: 2.5,
    detail: `${(kernels / 1e6).toFixed(2)} MB in WebAssembly, ${(script / 1e6).toFixed(2)} MB in JavaScript`,
  };
}

/** The bytes that `work` takes from the JavaScript heap, whether they are collected meanwhile or not. */
function bytesAllocated(work: () => void): number {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const grown = getHeapStatistics().used_heap_size - before;
  return profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    )
    .reduce((bytes, freed) => bytes + freed, grown);
}

async function garbage(name: string, engine: PliantEngine, scene: Scene, atMost?: number): Promise<Figure> {
  const { step, dispose } = await engine.create(scene);
  const steps = (count: number): number =>
    bytesAllocated(() => {
      for (let i = 0; i < count; i++) step();
    });
  steps(WARM_STEPS);
  // Taking the statistics allocates too. The least of three rounds leaves out code that is compiled late.
  const bytes = Math.min(...[1, 2, 3].map(() => steps(COUNTED_STEPS) - steps(0)));
  dispose();
  const detail = `${bytes} bytes in ${COUNTED_STEPS} steps, after ${WARM_STEPS}`;
  return { name: `bytes allocated in a warm step: ${name}`, value: Math.trunc(bytes / COUNTED_STEPS), atMost, detail };
}

export const run: Suite = async function* () {
  const alone = pliant({ plugins: () => [] });
  const stack = SCENES.stack();
  const [lowest, ...above] = stack.bodies;
  const held = { ...stack, bodies: [{ ...lowest, pinned: nodesWhere(lowest.mesh, ([, y]) => y < 0.02) }, ...above] };
  yield await garbage("a beam", alone, beamScene(BEAMS.small), 0);
  yield await garbage("a stack on a pinned slab", alone, held, 0);
  // Rapier's own bindings allocate in its step and in every query.
  yield await garbage("a stack, with Rapier", pliant(), stack);
  // By now the code is compiled, and does not count as a body's memory.
  for (const beam of [BEAMS.small, BEAMS.rubber, BEAMS.large, BEAMS.huge]) yield await footprint(beam);
};
