import { createSolverKernels } from "@pliant/kernels";
import { buildRestSystem, planRestSystem } from "../../src/realtime/rest-system/index.ts";

export const kernels = createSolverKernels();
const CUBE_TETS = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

export function random(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
}

/** A grid of cubes of side `cell`, six tets to a cube. `jitter` moves each node by up to that part of a cell. */
export function grid(cells, { cell = 0.04, jitter = 0, keep = () => true, flatten = 1 } = {}) {
  const [positions, tets, ids, next] = [[], [], new Map(), random(7)];
  for (let cube = 0; cube < cells[0] * cells[1] * cells[2]; cube++) {
    const at = [Math.floor(cube / cells[1] / cells[2]), Math.floor(cube / cells[2]) % cells[1], cube % cells[2]];
    if (!keep(...at)) continue;
    for (const corner of CUBE_TETS) {
      const ijk = at.map((index, axis) => index + ((corner >> axis) & 1));
      const key = (ijk[0] * 1000 + ijk[1]) * 1000 + ijk[2];
      if (!ids.has(key)) {
        ids.set(key, ids.size);
        const point = ijk.map((index, axis) => cell * (index - cells[axis] / 2 + jitter * next()));
        positions.push(point[0], point[1], point[2] * flatten);
      }
      tets.push(ids.get(key));
    }
  }
  return { positions: Float64Array.from(positions), tets: Uint32Array.from(tets), left: cell * (0.5 - cells[0] / 2) };
}

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function finish(generator) {
  for (;;) {
    const { done, value } = generator.next();
    if (done) return value;
  }
}

/** The problem in solver order, with A applied tet by tet as the divergence of Hooke's stress in float64. */
export function problem(mesh, { young = () => 1e6, poisson = 0.4, clamped = true } = {}) {
  const plan = planRestSystem(kernels, mesh.positions, mesh.tets);
  const count = plan.order.length;
  const rank = new Uint32Array(count);
  for (const [place, node] of plan.order.entries()) rank[node] = place;
  const points = Array.from(plan.order, (node) => [...mesh.positions.subarray(3 * node, 3 * node + 3)]);
  const inertia = new Float64Array(count);
  const elements = Array.from({ length: mesh.tets.length / 4 }, (_, tet) => {
    const nodes = Array.from(mesh.tets.subarray(4 * tet, 4 * tet + 4), (node) => rank[node]);
    const [a, b, c] = [1, 2, 3].map((corner) => points[nodes[corner]].map((x, i) => x - points[nodes[0]][i]));
    const volume = dot(cross(a, b), c) / 6;
    const gradients = [cross(b, c), cross(c, a), cross(a, b)].map((normal) => normal.map((x) => x / (6 * volume)));
    gradients.unshift([0, 1, 2].map((i) => -gradients[0][i] - gradients[1][i] - gradients[2][i]));
    for (const node of nodes) inertia[node] += ((1000 * volume) / 4) * 90 ** 2;
    return { nodes, volume, gradients };
  });
  const mu = Float64Array.from(elements, ({ nodes }) => young(...points[nodes[0]]) / (2 * (1 + poisson)));
  const lambda = mu.map((value) => (2 * value * poisson) / (1 - 2 * poisson));
  const pinned = Uint8Array.from(points, ([x]) => +(clamped && x < mesh.left));
  const multiply = (u) => {
    const force = u.map((value, i) => inertia[Math.floor(i / 3)] * value);
    const strain = new Float64Array(9);
    for (const [tet, { nodes, volume, gradients }] of elements.entries()) {
      strain.fill(0);
      for (let c = 0; c < 4; c++) {
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++) strain[3 * i + j] += u[3 * nodes[c] + i] * gradients[c][j];
      }
      const pressure = lambda[tet] * (strain[0] + strain[4] + strain[8]);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const stress = mu[tet] * (strain[3 * i + j] + strain[3 * j + i]) + (i === j ? pressure : 0);
          for (let c = 0; c < 4; c++) force[3 * nodes[c] + i] += volume * stress * gradients[c][j];
        }
      }
    }
    return force.map((value, i) => (pinned[Math.floor(i / 3)] ? 0 : value));
  };
  const field = (at) => Float64Array.from(points.flatMap((point, node) => (pinned[node] ? [0, 0, 0] : at(...point))));
  return { plan, count, points, elements, coefficients: { mu, lambda, inertia, pinned }, multiply, field };
}

export function applyPadded(system, padded) {
  const { heap, functions } = kernels;
  const [vector, scratch] = [heap.store(padded), heap.allocate(system.scratchBytes)];
  heap.u8.fill(255, scratch, scratch + system.scratchBytes);
  functions.applyInverse(system.address, vector, scratch);
  const result = heap.f32.slice(vector / 4, vector / 4 + padded.length);
  heap.free(vector);
  heap.free(scratch);
  return result;
}

export function apply(system, vector) {
  const padded = new Float32Array((4 * vector.length) / 3).map((_, i) => (i % 4 === 3 ? 0 : vector[i - (i >> 2)]));
  return Float64Array.from(applyPadded(system, padded).filter((_, i) => i % 4 !== 3));
}

/** The error of P A u against u in the energy norm. */
export function energyError({ multiply }, system, u) {
  const force = multiply(u);
  const error = apply(system, force).map((value, i) => value - u[i]);
  return Math.sqrt(dot(error, multiply(error)) / dot(u, force));
}

export const build = ({ plan, coefficients }) => finish(buildRestSystem(kernels, plan, coefficients));
export const noise = ({ field }, next = random(3)) => field(() => [next(), next(), next()]);
