import { cofactor3x3, multiplyTranspose3x3, polarRotation } from "@pliant/linalg";
import { createQuadrature } from "@pliant/quadrature";
import { addIdentity, type ElementAssembler } from "../assembly/element-assembler.ts";
import type { Solid } from "../assembly/solid.ts";

/** Adds `scale (a × b)` to three entries of `out`. Each vector is an array and an offset. */
function addCross(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  scale: number,
  out: Float64Array,
  k: number,
): void {
  out[k] += scale * (a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1]);
  out[k + 1] += scale * (a[i + 2] * b[j] - a[i] * b[j + 2]);
  out[k + 2] += scale * (a[i] * b[j + 1] - a[i + 1] * b[j]);
}

/** Shape gradients `[element][corner][axis]` of the tet on four chosen corners of each hex, and 0 at the others. */
function cornerTetGradients({ mesh }: Solid, chosen: readonly number[]): Float64Array {
  const valid = chosen.length === 4 && chosen.every((corner) => Number.isInteger(corner) && corner >= 0 && corner < 8);
  const cube = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
  const edges = new Float64Array(9).map(
    (_, i) => cube[3 * chosen[1 + Math.floor(i / 3)] + (i % 3)] - cube[3 * chosen[0] + (i % 3)],
  );
  const winding = valid ? cofactor3x3(edges, new Float64Array(9)) : 0;
  if (winding === 0)
    throw new RangeError(`rotationCorners must be four corners from 0 to 7 that span a tet, got ${chosen}.`);
  const corners = winding > 0 ? chosen : [chosen[1], chosen[0], chosen[2], chosen[3]];
  const place = (i: number): number => 8 * (i >> 2) + corners[i & 3];
  const elements = new Uint32Array(4 * mesh.elementCount).map((_, i) => mesh.elements[place(i)]);
  const { shapeGradients } = createQuadrature("tet4", { positions: mesh.positions, elements });
  const gradients = new Float64Array(24 * mesh.elementCount);
  for (let i = 0; i < elements.length; i++) gradients.set(shapeGradients.subarray(3 * i, 3 * i + 3), 3 * place(i));
  return gradients;
}

/** Shape gradients `[element][corner][axis]`, averaged over the volume of each element. */
function meanGradients({ quadrature }: Solid): Float64Array {
  const { shapeGradients, volumes, pointsPerElement: points, nodesPerElement, elementCount } = quadrature;
  if (points === 1) return shapeGradients;
  const size = 3 * nodesPerElement;
  return new Float64Array(size * elementCount).map((_, at) => {
    const first = points * Math.floor(at / size);
    let [sum, volume] = [0, 0];
    for (let sample = first; sample < first + points; sample++) {
      sum += volumes[sample] * shapeGradients[size * sample + (at % size)];
      volume += volumes[sample];
    }
    return sum / volume;
  });
}

/**
 * The one rotation R of a corotational element, the closest to F = R S, and how it follows the corners.
 * Moving them by δ turns it by w = W δ = G⁻¹ Σ (R gₐ) × δₐ, where G = tr(S) I - F Rᵀ and g is the shape gradient.
 */
export class ElementRotation {
  /** R. */
  readonly matrix = new Float64Array(9);
  /** F, which for a tet is that of the whole element. */
  readonly deformation = new Float64Array(9);
  private readonly solid: Solid;
  private readonly corners: number;
  private readonly gradients: Float64Array;
  /** y: the corners, from the first one. */
  private readonly arms: Float64Array;
  /** The three rows of W. */
  private readonly spin: Float64Array;
  /** The three columns of Z, for which Z w = w × y, and of B below. */
  private readonly turns: Float64Array;
  private readonly coupling: Float64Array;
  private readonly square = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly vector = new Float64Array(3);
  private readonly axes = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

  constructor(solid: Solid, hexCorners?: readonly number[]) {
    this.solid = solid;
    this.corners = solid.quadrature.nodesPerElement;
    this.gradients =
      hexCorners && solid.mesh.kind === "hex" ? cornerTetGradients(solid, hexCorners) : meanGradients(solid);
    this.arms = new Float64Array(3 * this.corners);
    this.spin = new Float64Array(9 * this.corners);
    this.turns = new Float64Array(9 * this.corners);
    this.coupling = new Float64Array(9 * this.corners);
  }

  /** Finds F and R. */
  load(element: number, displacements: Float64Array, assembler: ElementAssembler): void {
    assembler.gradientFrom(this.gradients, 3 * this.corners * element, element, displacements, this.deformation);
    addIdentity(this.deformation);
    polarRotation(this.deformation, this.matrix);
  }

  /** Finds y and W. W is 0 where the element is so inverted that R is not unique. */
  differentiate(element: number, displacements: Float64Array): void {
    const { corners, gradients: g, matrix: r, square, inverse, vector, arms, spin } = this;
    const { elements, positions } = this.solid.mesh;
    const size = 3 * corners;
    multiplyTranspose3x3(this.deformation, r, square);
    addIdentity(square, -(square[0] + square[4] + square[8]));
    const determinant = cofactor3x3(square, inverse);
    const scale = determinant < -1e-9 ? 1 / determinant : 0;
    spin.fill(0);
    const origin = 3 * elements[corners * element];
    for (let a = 0; a < corners; a++) {
      const node = 3 * elements[corners * element + a];
      const at = size * element + 3 * a;
      for (let i = 0; i < 3; i++) {
        arms[3 * a + i] =
          positions[node + i] - positions[origin + i] + (displacements[node + i] - displacements[origin + i]);
        vector[i] = r[3 * i] * g[at] + r[3 * i + 1] * g[at + 1] + r[3 * i + 2] * g[at + 2];
      }
      for (let i = 0; i < 3; i++) addCross(inverse, 3 * i, vector, 0, -scale, spin, size * i + 3 * a);
    }
  }

  /** Turns the force f = R K₀ z into the gradient of the energy, f - Wᵀ Σ y × f, which has no net torque. */
  balance(force: Float64Array): void {
    const { arms, spin, vector: torque } = this;
    const size = force.length;
    torque.fill(0);
    for (let a = 0; a < size; a += 3) addCross(arms, a, force, a, 1, torque, 0);
    for (let i = 0; i < size; i++)
      force[i] -= spin[i] * torque[0] + spin[size + i] * torque[1] + spin[2 * size + i] * torque[2];
  }

  /**
   * Turns K = R K₀ Rᵀ into the Hessian of the energy, given the balanced force f. To second order the energy gains
   * (δ - Z w)ᵀ K (δ - Z w) / 2 + Σ fₐ · (w × (w × yₐ) / 2 - w × δₐ), so the Hessian is K + B W + Wᵀ Bᵀ + Wᵀ Q W,
   * with B w = -K Z w - f × w and Q = Zᵀ K Z + Σ (sym(f yᵀ) - (f · y) I).
   */
  completeStiffness(force: Float64Array, stiffness: Float64Array): void {
    const { corners, arms, spin, turns, coupling, axes, square: q } = this;
    const size = 3 * corners;
    turns.fill(0);
    for (let axis = 0; axis < 3; axis++) {
      for (let a = 0; a < size; a += 3) addCross(axes, 3 * axis, arms, a, 1, turns, size * axis + a);
    }
    this.resistTurns(stiffness);
    let work = 0;
    for (let i = 0; i < size; i++) work += force[i] * arms[i];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        let sum = i === j ? -work : 0;
        for (let n = 0; n < size; n++) sum -= turns[size * i + n] * coupling[size * j + n];
        for (let a = 0; a < size; a += 3) sum += (force[a + i] * arms[a + j] + force[a + j] * arms[a + i]) / 2;
        q[3 * i + j] = sum;
      }
    }
    // Half of Wᵀ Q joins B, which leaves K + B W + Wᵀ Bᵀ.
    for (let axis = 0; axis < 3; axis++) {
      const column = size * axis;
      for (let a = 0; a < size; a += 3) addCross(force, a, axes, 3 * axis, -1, coupling, column + a);
      for (let n = 0; n < size; n++) {
        coupling[column + n] +=
          (spin[n] * q[axis] + spin[size + n] * q[3 + axis] + spin[2 * size + n] * q[6 + axis]) / 2;
      }
    }
    this.addCoupling(stiffness);
  }

  /** Sets B to -K Z. */
  private resistTurns(stiffness: Float64Array): void {
    const { corners, turns: z, coupling } = this;
    const size = 3 * corners;
    for (let a = 0; a < corners; a++) {
      for (let i = 0; i < 3; i++) {
        let first = 0;
        let second = 0;
        let third = 0;
        // The first corner has no arm. Blocks below the diagonal are read as the transposes of those above.
        for (let b = 1; b < corners; b++) {
          const stride = b < a ? 3 : 1;
          let at = b < a ? 9 * (corners * b + a) + i : 9 * (corners * a + b) + 3 * i;
          for (let k = 3 * b; k < 3 * b + 3; k++, at += stride) {
            first -= stiffness[at] * z[k];
            second -= stiffness[at] * z[size + k];
            third -= stiffness[at] * z[2 * size + k];
          }
        }
        coupling[3 * a + i] = first;
        coupling[size + 3 * a + i] = second;
        coupling[2 * size + 3 * a + i] = third;
      }
    }
  }

  /** Adds B W + Wᵀ Bᵀ. */
  private addCoupling(stiffness: Float64Array): void {
    const { corners, spin: w, coupling: b } = this;
    const size = 3 * corners;
    for (let corner = 0; corner < corners; corner++) {
      for (let i = 0; i < 3; i++) {
        const row = 3 * corner + i;
        const bx = b[row];
        const by = b[size + row];
        const bz = b[2 * size + row];
        const wx = w[row];
        const wy = w[size + row];
        const wz = w[2 * size + row];
        for (let other = corner; other < corners; other++) {
          for (let k = 3 * other, at = 9 * (corners * corner + other) + 3 * i; k < 3 * other + 3; k++, at++) {
            stiffness[at] +=
              bx * w[k] + by * w[size + k] + bz * w[2 * size + k] + wx * b[k] + wy * b[size + k] + wz * b[2 * size + k];
          }
        }
      }
    }
  }
}
