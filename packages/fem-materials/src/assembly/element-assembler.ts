import { type BlockSparseMatrix, multiplyTranspose3x3 } from "@pliant/linalg";
import type { Quadrature } from "@pliant/quadrature";
import type { Elasticity } from "../materials/elasticity.ts";
import type { Solid } from "./solid.ts";

/**
 * Sums the force and stiffness of one element over its points, and adds them to those of the mesh.
 * Gradients and stresses are row-major, with the row along the displacement: H(i, j) = ∂uᵢ/∂Xⱼ.
 */
export class ElementAssembler {
  readonly corners: number;
  readonly points: number;
  /** `[corner][axis]`. */
  readonly force: Float64Array;
  /** `[a][b][3][3]` for corners `a ≤ b`. The rest is unused. */
  readonly stiffness: Float64Array;
  private readonly nodes: Uint32Array;
  private readonly gradients: Float64Array;
  private readonly volumes: Float64Array;
  private readonly blocks: Uint32Array;
  private readonly pushed: Float64Array;
  private readonly metric = new Float64Array(9);
  private readonly moduli = new Float64Array(81);
  private readonly partial = new Float64Array(81);

  constructor(solid: Solid, quadrature: Quadrature = solid.quadrature) {
    this.corners = quadrature.nodesPerElement;
    this.points = quadrature.pointsPerElement;
    this.nodes = quadrature.elements;
    this.gradients = quadrature.shapeGradients;
    this.volumes = quadrature.volumes;
    this.blocks = solid.blocks;
    this.force = new Float64Array(3 * this.corners);
    this.pushed = new Float64Array(3 * this.corners);
    this.stiffness = new Float64Array(9 * this.corners ** 2);
  }

  volume(element: number, point: number): number {
    return this.volumes[this.points * element + point];
  }

  /** Writes the gradient of a nodal field. */
  gradient(element: number, point: number, field: Float64Array, out: Float64Array): void {
    this.gradientFrom(this.gradients, 3 * this.corners * (this.points * element + point), element, field, out);
  }

  /** The same, with the shape gradients that start at `first`. */
  gradientFrom(gradients: Float64Array, first: number, element: number, field: Float64Array, out: Float64Array): void {
    const { corners, nodes } = this;
    // Differences from the first corner keep a translation from costing digits.
    const origin = 3 * nodes[corners * element];
    for (let i = 0; i < 3; i++) {
      const base = field[origin + i];
      let x = 0;
      let y = 0;
      let z = 0;
      for (let a = 1; a < corners; a++) {
        const value = field[3 * nodes[corners * element + a] + i] - base;
        x += value * gradients[first + 3 * a];
        y += value * gradients[first + 3 * a + 1];
        z += value * gradients[first + 3 * a + 2];
      }
      out[3 * i] = x;
      out[3 * i + 1] = y;
      out[3 * i + 2] = z;
    }
  }

  /** Adds `scale V P gₐ` to each corner's force, where g is the shape gradient. */
  addStress(element: number, point: number, p: Float64Array, scale = 1): void {
    const { corners, gradients, force } = this;
    const first = 3 * corners * (this.points * element + point);
    const weight = scale * this.volume(element, point);
    for (let a = 0; a < 3 * corners; a += 3) {
      const x = weight * gradients[first + a];
      const y = weight * gradients[first + a + 1];
      const z = weight * gradients[first + a + 2];
      force[a] += p[0] * x + p[1] * y + p[2] * z;
      force[a + 1] += p[3] * x + p[4] * y + p[5] * z;
      force[a + 2] += p[6] * x + p[7] * y + p[8] * z;
    }
  }

  /** Adds Kₐᵦ(i, k) = `scale V gₐ(j) A(i, j, k, l) gᵦ(l)`, where A = ∂P/∂F. */
  addTangent(element: number, point: number, tangent: Float64Array, scale = 1): void {
    const { corners, gradients: g, stiffness, partial } = this;
    const first = 3 * corners * (this.points * element + point);
    const weight = scale * this.volume(element, point);
    for (let a = 0; a < corners; a++) {
      const x = weight * g[first + 3 * a];
      const y = weight * g[first + 3 * a + 1];
      const z = weight * g[first + 3 * a + 2];
      for (let i = 0; i < 3; i++) {
        for (let kl = 0, at = 27 * i; kl < 9; kl++, at++) {
          partial[9 * i + kl] = x * tangent[at] + y * tangent[at + 9] + z * tangent[at + 18];
        }
      }
      for (let b = a; b < corners; b++) {
        const block = 9 * (corners * a + b);
        const bx = g[first + 3 * b];
        const by = g[first + 3 * b + 1];
        const bz = g[first + 3 * b + 2];
        for (let ik = 0; ik < 9; ik++) {
          stiffness[block + ik] += partial[3 * ik] * bx + partial[3 * ik + 1] * by + partial[3 * ik + 2] * bz;
        }
      }
    }
  }

  /** Adds `scale Q Kₐᵦ Qᵀ`, where K is the stiffness of small strain. */
  addElasticity(element: number, point: number, elasticity: Elasticity, q: Float64Array, scale = 1): void {
    if (elasticity.tensor) {
      this.pushModuli(elasticity.tensor, q);
      this.addTangent(element, point, this.moduli, scale);
      return;
    }
    // With p = Q g, the block is V (λ pₐ pᵦᵀ + μ pᵦ pₐᵀ + μ (gₐ · gᵦ) Q Qᵀ).
    const { corners, gradients: g, stiffness, pushed: p, metric } = this;
    const first = 3 * corners * (this.points * element + point);
    const weight = scale * this.volume(element, point);
    const mu = weight * elasticity.mu;
    const lambda = weight * elasticity.lambda;
    multiplyTranspose3x3(q, q, metric);
    for (let a = 0; a < 3 * corners; a += 3) {
      const at = first + a;
      for (let i = 0; i < 3; i++) p[a + i] = q[3 * i] * g[at] + q[3 * i + 1] * g[at + 1] + q[3 * i + 2] * g[at + 2];
    }
    for (let a = 0; a < 3 * corners; a += 3) {
      for (let b = a; b < 3 * corners; b += 3) {
        const block = 3 * (corners * a + b);
        const overlap =
          mu *
          (g[first + a] * g[first + b] + g[first + a + 1] * g[first + b + 1] + g[first + a + 2] * g[first + b + 2]);
        for (let i = 0; i < 3; i++) {
          const along = lambda * p[a + i];
          const across = mu * p[b + i];
          const at = block + 3 * i;
          stiffness[at] += along * p[b] + across * p[a] + overlap * metric[3 * i];
          stiffness[at + 1] += along * p[b + 1] + across * p[a + 1] + overlap * metric[3 * i + 1];
          stiffness[at + 2] += along * p[b + 2] + across * p[a + 2] + overlap * metric[3 * i + 2];
        }
      }
    }
  }

  /** Adds `scale V (gₐ · S gᵦ) I`: the stiffness that a stress S has by turning with the element. */
  addStressStiffness(element: number, point: number, s: Float64Array, scale = 1): void {
    const { corners, gradients: g, stiffness } = this;
    const first = 3 * corners * (this.points * element + point);
    const weight = scale * this.volume(element, point);
    for (let a = 0, at = first; a < corners; a++, at += 3) {
      const x = weight * (s[0] * g[at] + s[1] * g[at + 1] + s[2] * g[at + 2]);
      const y = weight * (s[3] * g[at] + s[4] * g[at + 1] + s[5] * g[at + 2]);
      const z = weight * (s[6] * g[at] + s[7] * g[at + 1] + s[8] * g[at + 2]);
      for (let b = a; b < corners; b++) {
        const entry = x * g[first + 3 * b] + y * g[first + 3 * b + 1] + z * g[first + 3 * b + 2];
        const block = 9 * (corners * a + b);
        stiffness[block] += entry;
        stiffness[block + 4] += entry;
        stiffness[block + 8] += entry;
      }
    }
  }

  /** Adds the element's force to that of the mesh, if there is one. */
  scatterForce(element: number, out: Float64Array | undefined): void {
    if (!out) return;
    const { corners, nodes, force } = this;
    for (let a = 0; a < corners; a++) {
      const node = 3 * nodes[corners * element + a];
      out[node] += force[3 * a];
      out[node + 1] += force[3 * a + 1];
      out[node + 2] += force[3 * a + 2];
    }
  }

  /** The same, and clears it for the next element. */
  flushForce(element: number, out: Float64Array | undefined): void {
    const { force } = this;
    this.scatterForce(element, out);
    for (let i = 0; i < force.length; i++) force[i] = 0;
  }

  /** Moves the element's stiffness into that of the mesh. */
  flushStiffness(element: number, { values }: BlockSparseMatrix): void {
    const { corners, blocks, stiffness } = this;
    const first = corners * corners * element;
    for (let a = 0; a < corners; a++) {
      for (let b = a; b < corners; b++) {
        const upper = 9 * blocks[first + corners * a + b];
        const lower = 9 * blocks[first + corners * b + a];
        for (let i = 0, at = 9 * (corners * a + b); i < 3; i++, at += 3) {
          const x = stiffness[at];
          const y = stiffness[at + 1];
          const z = stiffness[at + 2];
          stiffness[at] = stiffness[at + 1] = stiffness[at + 2] = 0;
          values[upper + 3 * i] += x;
          values[upper + 3 * i + 1] += y;
          values[upper + 3 * i + 2] += z;
          if (a === b) continue;
          values[lower + i] += x;
          values[lower + i + 3] += y;
          values[lower + i + 6] += z;
        }
      }
    }
  }

  /** moduli(i, j, k, l) = Q(i, m) Q(k, n) C(m, j, n, l). */
  private pushModuli(c: Float64Array, q: Float64Array): void {
    const { moduli, partial } = this;
    for (let i = 0; i < 9; i += 3) {
      for (let j = 0; j < 27; j++) partial[9 * i + j] = q[i] * c[j] + q[i + 1] * c[j + 27] + q[i + 2] * c[j + 54];
    }
    for (let ij = 0; ij < 81; ij += 9) {
      for (let k = 0; k < 9; k += 3) {
        for (let at = ij; at < ij + 3; at++) {
          moduli[at + k] = q[k] * partial[at] + q[k + 1] * partial[at + 3] + q[k + 2] * partial[at + 6];
        }
      }
    }
  }
}

/** Adds `scale` times the identity, which by default turns a displacement gradient into a deformation gradient. */
export function addIdentity(m: Float64Array, scale = 1): void {
  m[0] += scale;
  m[4] += scale;
  m[8] += scale;
}
