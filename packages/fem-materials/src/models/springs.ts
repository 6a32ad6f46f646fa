import { type BlockSparseMatrix, findBlock } from "@pliant/linalg";
import { defineForceModel, type ForceModel } from "../force-model.ts";

export interface Springs {
  /** Two nodes to a spring. */
  readonly nodes: Uint32Array;
  /** In N/m. */
  readonly stiffnesses: Float64Array;
  /** Of the dashpot beside each spring, in N s/m. */
  readonly dashpots: Float64Array;
}

/** The model of springs with the energy `k (length - rest length)² / 2`. */
export function springModel(positions: Float64Array, { nodes, stiffnesses, dashpots }: Springs): ForceModel {
  const nodeCount = positions.length / 3;
  const direction = new Float64Array(3);

  /** Finds a spring's direction and returns its length. One of no length pushes along its rest direction. */
  function measure(spring: number, displacements: Float64Array): number {
    const a = 3 * nodes[2 * spring];
    const b = 3 * nodes[2 * spring + 1];
    for (let i = 0; i < 3; i++)
      direction[i] = positions[b + i] - positions[a + i] + (displacements[b + i] - displacements[a + i]);
    const length = Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
    for (let i = 0; i < 3; i++) {
      direction[i] = length > 0 ? direction[i] / length : (positions[b + i] - positions[a + i]) / restLengths[spring];
    }
    return length;
  }

  function addTension(spring: number, tension: number, force: Float64Array): void {
    for (let i = 0; i < 3; i++) {
      force[3 * nodes[2 * spring] + i] -= tension * direction[i];
      force[3 * nodes[2 * spring + 1] + i] += tension * direction[i];
    }
  }

  function addBlocks(spring: number, along: number, across: number, matrix: BlockSparseMatrix): void {
    for (let pair = 0; pair < 4; pair++) {
      const row = nodes[2 * spring + (pair >> 1)];
      const column = nodes[2 * spring + (pair & 1)];
      const sign = row === column ? 1 : -1;
      for (let i = 0, at = 9 * findBlock(matrix, row, column); i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          matrix.values[at++] += sign * ((along - across) * direction[i] * direction[j] + (i === j ? across : 0));
        }
      }
    }
  }

  const rest = new Float64Array(positions.length);
  const restLengths: Float64Array = stiffnesses.map((_, spring) => measure(spring, rest));
  return defineForceModel({
    nodeCount,
    elements: nodes,
    nodesPerElement: 2,
    accumulate(displacements, force, stiffness) {
      let energy = 0;
      for (let spring = 0; spring < stiffnesses.length; spring++) {
        const length = measure(spring, displacements);
        const extension = length - restLengths[spring];
        const tension = stiffnesses[spring] * extension;
        energy += (tension * extension) / 2;
        if (force) addTension(spring, tension, force);
        if (stiffness) addBlocks(spring, stiffnesses[spring], length > 0 ? tension / length : 0, stiffness);
      }
      return energy;
    },
    viscosity: {
      force(displacements, velocities, out) {
        out.fill(0);
        for (let spring = 0; spring < dashpots.length; spring++) {
          measure(spring, displacements);
          let rate = 0;
          for (let i = 0; i < 3; i++) {
            rate += direction[i] * (velocities[3 * nodes[2 * spring + 1] + i] - velocities[3 * nodes[2 * spring] + i]);
          }
          addTension(spring, dashpots[spring] * rate, out);
        }
      },
      matrix(displacements, out) {
        out.values.fill(0);
        for (let spring = 0; spring < dashpots.length; spring++) {
          measure(spring, displacements);
          addBlocks(spring, dashpots[spring], 0, out);
        }
      },
    },
  });
}
