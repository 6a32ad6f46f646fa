import RAPIER from "@dimforge/rapier3d-simd-compat";
import type { ElasticMaterial } from "@pliant/core-mesh";
import { createStableNeoHookeanModel, gravityLoad, lumpedMass } from "@pliant/fem-materials";
import { backwardEuler } from "@pliant/integrators";
import { RealtimeBody, RestLibrary } from "@pliant/integrators/internal";
import { boxMesh } from "@pliant/meshing";
import { cpuTime, type Figure, medianTime, type Suite } from "../suite.ts";

const DT = 1 / 60;
const WARM_STEPS = 10;
const STEPS = 120;
const PASSES = 200;

const mesh = boxMesh({ size: [1, 0.25, 0.25], cells: [24, 6, 6] });
const nodes = Array.from({ length: mesh.nodeCount }, (_, node) => node);
const pinned = nodes.filter((node) => mesh.positions[3 * node] < -0.499);
const tip = nodes.filter((node) => mesh.positions[3 * node] > 0.499);

interface Cantilever {
  step(): void;
  /** How far a node has fallen, in metres. */
  drop(node: number): number;
}

function ours(material: ElasticMaterial): Cantilever {
  const integrator = backwardEuler()({ mesh, material, pinned });
  const weight = gravityLoad(mesh, material);
  return {
    step() {
      if (!integrator.step(DT, weight).converged) throw new Error("A backward Euler step did not converge.");
    },
    drop: (node) => -integrator.displacements[3 * node + 1],
  };
}

/** One substep, and enough iterations for its linear solver to converge. */
function rapier(material: ElasticMaterial): Cantilever {
  const world = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
  world.numSolverIterations = 1;
  world.integrationParameters.softBodiesFemMaxLinearIterations = 2000;
  const moduli = { youngModulus: material.young, poissonRatio: material.poisson };
  const body = world.createSoftBody(
    new RAPIER.SoftBodyDesc(Float32Array.from(mesh.positions))
      .setCells(mesh.elements)
      .setMasses(Float32Array.from(lumpedMass(mesh, material)))
      .setPinnedParticles(pinned)
      .setMaterial(Object.assign(new RAPIER.SoftBodyMaterial(), moduli))
      .setCellModel(RAPIER.SoftBodyCellModel.Corotational)
      .setSolver(RAPIER.SoftBodySolver.Fem)
      .setCanSleep(false),
  );
  return {
    step: () => world.step(),
    drop: (node) => mesh.positions[3 * node + 1] - body.particlePositions()[3 * node + 1],
  };
}

/** Milliseconds to a step while the beam falls from rest and swings, and where its tip is then. */
function measure(create: () => Cantilever): { time: number; sag: number } {
  const warm = create();
  for (let i = 0; i < WARM_STEPS; i++) warm.step();
  const beam = create();
  const time = cpuTime(() => {
    for (let i = 0; i < STEPS; i++) beam.step();
  });
  return { time: time / STEPS, sag: tip.reduce((sum, node) => sum + beam.drop(node), 0) / tip.length };
}

function stepAgainstRapier(young: number): Figure {
  const material: ElasticMaterial = { young, poisson: 0.3, density: 1000, law: "corotational" };
  const [own, peer] = [ours, rapier].map((create) => measure(() => create(material)));
  const show = ({ time, sag }: typeof own): string => `${time.toFixed(1)} ms (sag ${sag.toPrecision(3)} m)`;
  return {
    name: `backward Euler / Rapier FEM, ${mesh.elementCount} tets, E = ${young.toExponential()}`,
    value: own.time / peer.time,
    atMost: 1,
    detail: `${show(own)} against ${show(peer)}`,
  };
}

/** The SIMD pass also works out the viscous force, which the float64 one leaves out. */
function forceAgainstSimd(): Figure {
  const material: ElasticMaterial = { young: 1e6, poisson: 0.4, density: 1000 };
  const bent = mesh.positions.map((_, i) => (i % 3 === 1 ? -0.2 * (mesh.positions[i - 1] + 0.5) ** 2 : 0));
  const model = createStableNeoHookeanModel(mesh, material);
  const force = new Float64Array(bent.length);
  const body = new RealtimeBody(new RestLibrary(), { mesh, material }, DT);
  body.positions.set(mesh.positions.map((rest, i) => rest + bent[i]));
  body.takeWrites();
  body.prepare(DT);
  const [plain, simd] = [
    () => model.force(bent, force),
    () => body.kernels.functions.forcePass(body.record.address, 1),
  ].map((pass) => {
    const milliseconds = medianTime(() => {
      for (let i = 0; i < PASSES; i++) pass();
    });
    return (1e6 * milliseconds) / PASSES / mesh.elementCount;
  });
  const gap = Math.abs(body.record.elasticEnergy / model.energy(bent) - 1);
  return {
    name: `stable neo-Hookean force, float64 / SIMD, ${mesh.elementCount} tets`,
    value: plain / simd,
    atMost: 15,
    wrong: !(gap < 1e-4),
    detail: `${plain.toFixed(1)} ns a tet against ${simd.toFixed(1)}; the energies differ by ${gap.toExponential(0)}`,
  };
}

export const run: Suite = async () => {
  await RAPIER.init();
  return [forceAgainstSimd(), ...[1e6, 1e7, 1e9].map(stepAgainstRapier)];
};
