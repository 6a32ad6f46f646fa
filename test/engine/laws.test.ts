// Every law, force model, integrator and kind of mesh in one world.
import { elementVolumes } from "@pliant/core-mesh";
import {
  addTarget,
  attach,
  getBounds,
  getContacts,
  getEnergies,
  getMass,
  getRotation,
  getStrain,
  getStress,
  getVelocity,
  pin,
  setMaterial,
  unpin,
} from "@pliant/ecs";
import {
  createCorotationalModel,
  createForceModel,
  createIsotropicModel,
  createMassSpringModel,
  lumpedMass,
  neoHookeanLaw,
} from "@pliant/fem-materials";
import { backwardEuler, centralDifferences, newmark, realtime, symplecticEuler, verlet } from "@pliant/integrators";
import { boxHexMesh, boxMesh } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import {
  cross,
  dot,
  expectNear,
  expectWithin,
  face,
  largest,
  meanAt,
  minus,
  plus,
  pointOf,
  pointsOf,
  random,
  rotate,
  times,
  total,
} from "./measure.ts";
import { block, createScene, elastic, G, tilted, ZERO } from "./scene.ts";

const YOUNG = 2e5;
const plain = elastic(YOUNG, { poisson: 0, damping: 0.01 });
const MATERIALS = {
  ...Object.fromEntries(
    ["stable-neo-hookean", "corotational", "stvk", "neo-hookean", "linear"].map((law) => [law, { ...plain, law }]),
  ),
  "mooney-rivlin": {
    law: "mooney-rivlin",
    mu10: 0.15 * YOUNG,
    mu01: 0.1 * YOUNG,
    v1: YOUNG / 6,
    density: 1000,
    damping: 0.01,
  },
  orthotropic: {
    law: "orthotropic",
    youngs: [3 * YOUNG, YOUNG, 2 * YOUNG],
    poissons: ZERO,
    shears: [1e5, 8e4, 6e4],
    density: 1000,
    damping: 0.01,
  },
};

/** An integrator as a user would write one: symplectic Euler in 60 substeps, with the material's viscosity. */
function ownIntegrator({ mesh, material, pinned }) {
  const model = createForceModel(mesh, material);
  const masses = lumpedMass(mesh, material);
  const [displacements, velocities, inner, viscous] = [0, 1, 2, 3].map(() => new Float64Array(3 * mesh.nodeCount));
  const held = new Set(Array.from(pinned));
  return {
    displacements,
    velocities,
    step(dt, forces) {
      for (let n = 0; n < 60; n++) {
        model.force(displacements, inner);
        model.viscosity.force(displacements, velocities, viscous);
        for (let i = 0; i < inner.length; i++) {
          const node = Math.floor(i / 3);
          if (!held.has(node)) velocities[i] += ((dt / 60) * (forces[i] - inner[i] - viscous[i])) / masses[node];
          displacements[i] += (dt / 60) * velocities[i];
        }
      }
      return { iterations: 60, converged: true };
    },
  };
}

const withModel = (create, options) =>
  backwardEuler({ forceModel: (mesh, material) => create(mesh, material, options) });
const BODIES = [
  ...Object.entries(MATERIALS).map(([name, material]) => [name, { material }]),
  ["hexes", { make: boxHexMesh }],
  ["hexes on backward Euler", { make: boxHexMesh, integrator: backwardEuler() }],
  ["backward Euler", { integrator: backwardEuler() }],
  ["Newmark", { integrator: newmark() }],
  ["Newmark with consistent mass", { integrator: newmark({ mass: "consistent" }) }],
  ["central differences", { integrator: centralDifferences() }],
  ["symplectic Euler", { integrator: symplecticEuler() }],
  ["Verlet", { integrator: verlet() }],
  ["the stand-alone real-time integrator", { integrator: realtime() }],
  ["a user's integrator", { integrator: ownIntegrator }],
  ["a corotational force model", { integrator: withModel(createCorotationalModel, { warp: "approximate" }) }],
  ["a user's law", { integrator: withModel(createIsotropicModel, { law: { ...neoHookeanLaw(plain) } }) }],
  ["springs", { integrator: withModel(createMassSpringModel), continuum: false }],
];

describe.each(BODIES)("%s", (_, { material = plain, make = boxMesh, integrator, continuum = true }) => {
  test("lands on the floor, which bears its weight", async () => {
    const { world, add, run, floor, events } = await createScene();
    floor();
    const body = add(block(0.2, 2, [0, 0.05, 0], make), material, { integrator });
    expect(Math.min(...run(2, () => getBounds(world, body).min[1]))).toBeGreaterThan(-2e-3);
    expectNear(getVelocity(world, body), ZERO, 2e-3);
    expectWithin(getMass(world, body), 8, 1e-9);
    expectWithin(total(getContacts(world, body).map(({ force }) => force))[1], 8 * G, 0.02);
    expect(events.filter(({ type }) => type === "failure")).toEqual([]);
  });

  test("slides as Coulomb says", async () => {
    const gravity = tilted(25);
    const { world, add, run, floor } = await createScene({ gravity });
    floor(0.25);
    const body = add(block([0.3, 0.1, 0.3], [2, 1, 2], [0, 0.001, 0], make), material, { integrator, friction: 0.25 });
    run(1);
    expectWithin(getVelocity(world, body)[0], gravity[0] + 0.25 * gravity[1], 0.05);
  });

  test("hangs from an attachment, stretched by ρgL² / 2E", async () => {
    const { world, add, run, Position } = await createScene();
    const mesh = block([0.1, 0.4, 0.1], [1, 4, 1], ZERO, make);
    const body = add(mesh, material, { integrator });
    attach(world, body, addTarget(world), { nodes: face(mesh, 1, 1) });
    run(2);
    expectNear(meanAt(Position[body], face(mesh, 1, 1)), [0, 0.4, 0], 1e-4);
    expectWithin(
      -meanAt(Position[body], face(mesh, 1, -1))[1],
      (1000 * G * 0.16) / (2 * YOUNG),
      continuum ? 0.05 : 0.5,
    );
  });
});

test("bodies on unlike integrators stand on each other", async () => {
  const { world, add, run, floor } = await createScene();
  floor();
  const bodies = [backwardEuler(), undefined, newmark()].map((integrator, n) =>
    add(block([0.4 - 0.05 * n, 0.1, 0.4 - 0.05 * n], [2, 1, 2], [0, 0.002 + 0.105 * n, 0]), elastic(1e6), {
      integrator,
    }),
  );
  run(2);
  expectNear(
    bodies.map((body) => getBounds(world, body).min[1]),
    [0, 0.1, 0.2],
    3e-3,
  );
});

test("a body on a float64 integrator takes new pins and a new material while it runs", async () => {
  const { world, add, run, Position } = await createScene();
  const mesh = block([0.1, 0.4, 0.1], [1, 4, 1]);
  const body = add(mesh, plain, { integrator: backwardEuler() });
  pin(world, body, face(mesh, 1, 1));
  run(0.5);
  setMaterial(world, body, { ...plain, young: 4 * YOUNG });
  run(1.5);
  expectWithin(-meanAt(Position[body], face(mesh, 1, -1))[1], (1000 * G * 0.16) / (8 * YOUNG), 0.05);
  unpin(world, body);
  run(0.5);
  expectWithin(getVelocity(world, body)[1], -0.5 * G, 0.01);
});

/** The nodal forces in balance with a Cauchy stress in each tet: a third of the traction on each face. */
function forcesOf(mesh, positions, stress) {
  const forces = pointsOf(positions).map(() => ZERO);
  for (let tet = 0; tet < mesh.elementCount; tet++) {
    const nodes = [...mesh.elements.subarray(4 * tet, 4 * tet + 4)];
    const [xx, yy, zz, xy, yz, zx] = stress.subarray(6 * tet, 6 * tet + 6);
    for (const node of nodes) {
      const [a, b, c] = nodes.filter((other) => other !== node).map((other) => pointOf(positions, other));
      const area = cross(minus(b, a), minus(c, a));
      const inward = times(area, Math.sign(dot(area, minus(pointOf(positions, node), a))) / 6);
      forces[node] = plus(
        forces[node],
        [
          [xx, xy, zx],
          [xy, yy, yz],
          [zx, yz, zz],
        ].map((row) => dot(row, inward)),
      );
    }
  }
  return forces.flat();
}

test.each(Object.entries(MATERIALS))(
  "the SIMD kernel for %s gives its float64 twin's energy and forces",
  async (name, base) => {
    const material =
      name === "orthotropic"
        ? { ...base, poissons: [0.3, 0.2, 0.1] }
        : name === "mooney-rivlin"
          ? { ...base, v1: YOUNG }
          : { ...base, poisson: 0.4 };
    const { world, add, Position } = await createScene();
    const mesh = block(1, [3, 2, 2]);
    const [body, twin, draw] = [add(mesh, material), createForceModel(mesh, material), random(11)];
    let trials = 0;
    while (trials < 20) {
      const stretches = ZERO.map(() => draw.magnitude(0.55, 2));
      const [axes, turn] = [draw.rotation(), draw.rotation()];
      const positions = Float64Array.from(
        pointsOf(mesh.positions).flatMap((point) =>
          rotate(
            turn,
            rotate(axes, plus(point, draw.vector(0.06))).map((value, i) => value * stretches[i]),
          ),
        ),
      );
      // Below half its volume, a tet of the real-time integrator meets a further pressure.
      if (elementVolumes(mesh, positions).some((volume, tet) => volume < 0.5 * elementVolumes(mesh)[tet])) continue;
      trials++;
      Position[body].set(positions);
      // The real-time linear law works in a frame that turns with the body, and its Cauchy stress is not symmetric.
      const back =
        name === "linear" ? times(getRotation(world, body), -1).with(3, getRotation(world, body)[3]) : [0, 0, 0, 1];
      const displacements = Float64Array.from(
        minus(
          pointsOf(positions).flatMap((point) => rotate(back, point)),
          mesh.positions,
        ),
      );
      expectWithin(getEnergies(world, body).elastic, twin.energy(displacements), 1e-4);
      if (name === "linear") continue;
      const expected = twin.force(displacements);
      expectNear(forcesOf(mesh, positions, getStress(world, body)), expected, 1e-3 * largest(expected));
    }
  },
);

test.each([boxMesh, boxHexMesh])(
  "strain and stress of a stretched and turned box are those of the stretch (%#)",
  async (make) => {
    const { world, add, Position } = await createScene();
    const mesh = block(1, 2, ZERO, make);
    const body = add(mesh, elastic(1e6, { poisson: 0, law: "stvk" }));
    Position[body].set(pointsOf(mesh.positions).flatMap(([x, y, z]) => [-y, 1.2 * x, z]));
    const each = (tensor) => Array.from({ length: mesh.elementCount }, () => tensor).flat();
    expectNear(getStrain(world, body), each([0.22, 0, 0, 0, 0, 0]), 1e-5);
    expectNear(getStress(world, body), each([0, 1.2 * 0.22e6, 0, 0, 0, 0]), 10);
  },
);
