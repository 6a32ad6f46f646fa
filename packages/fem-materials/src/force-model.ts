import { type BlockSparseMatrix, createBlockSparseMatrix } from "@pliant/linalg";

/** The friction inside a material: a force `D(u) v` that is linear in the velocities and blind to rigid motion. */
export interface Viscosity {
  /** Writes `D(u) v` in newtons. */
  force(displacements: Float64Array, velocities: Float64Array, out: Float64Array): void;
  /** Writes `D(u)` into a matrix from the model's `createMatrix`. */
  matrix(displacements: Float64Array, out: BlockSparseMatrix): void;
  /**
   * For an implicit step from the displacements `start`: writes the force of a strain rate that is `pace` (in 1/s) times
   * the change of strain, and that force's derivative. It returns their potential, which is zero after any rigid move.
   * Without this, integrators use `D(u) v`, which converges badly for a stiff body that spins.
   */
  overStep?(
    start: Float64Array,
    pace: number,
    displacements: Float64Array,
    force?: Float64Array,
    stiffness?: BlockSparseMatrix,
  ): number;
}

/**
 * Materials applied to a mesh. Displacements `u` are in metres from rest, `x0, y0, z0, x1, …`. The force is the
 * internal one, `f = +∂E/∂u`, and the stiffness is `K = ∂f/∂u`, so motion obeys `M a + D v + f(u) = load`.
 */
export interface ForceModel {
  readonly nodeCount: number;
  /** True if the stiffness is constant, and so does not turn with the body. */
  readonly linear: boolean;
  /** The damping of the model's own materials. A model without it is damped in proportion to its stiffness. */
  readonly viscosity?: Viscosity;
  /** A matrix of zeros with the pattern of the stiffness. */
  createMatrix(): BlockSparseMatrix;
  /** In joules. */
  energy(displacements: Float64Array): number;
  /** In newtons. */
  force(displacements: Float64Array, out?: Float64Array): Float64Array;
  /** In N/m. `out` must come from `createMatrix`. */
  stiffness(displacements: Float64Array, out?: BlockSparseMatrix): BlockSparseMatrix;
  /** Returns the energy, and in the same pass writes whichever of the force and the stiffness is given. */
  evaluate(displacements: Float64Array, force?: Float64Array, stiffness?: BlockSparseMatrix): number;
}

/** Returns an energy, and adds its force and stiffness to those that are given. */
export type EnergyTerm = (displacements: Float64Array, force?: Float64Array, stiffness?: BlockSparseMatrix) => number;

export interface ForceModelDefinition {
  readonly nodeCount: number;
  /** Groups of nodes that act on each other, `nodesPerElement` to a group. They give the stiffness its pattern. */
  readonly elements: ArrayLike<number>;
  readonly nodesPerElement: number;
  /** Its force and stiffness arrive full of zeros. */
  readonly accumulate: EnergyTerm;
  /** Default: false. */
  readonly linear?: boolean;
  readonly viscosity?: Viscosity;
}

/** Makes a whole force model, with its checks of input, from one function. */
export function defineForceModel(definition: ForceModelDefinition): ForceModel {
  const { nodeCount, elements, nodesPerElement, accumulate, linear = false, viscosity } = definition;
  const { rowStarts, columns } = createBlockSparseMatrix(nodeCount, elements, nodesPerElement);
  const createMatrix = (): BlockSparseMatrix => ({
    blockRows: nodeCount,
    rowStarts,
    columns,
    values: new Float64Array(9 * columns.length),
  });
  const checkVector = (name: string, { length }: Float64Array): void => {
    if (length === 3 * nodeCount) return;
    throw new RangeError(`${name} must have ${3 * nodeCount} numbers, three to a node, got ${length}.`);
  };
  const evaluate: EnergyTerm = (displacements, force, stiffness) => {
    checkVector("displacements", displacements);
    if (force) checkVector("force", force);
    if (force === displacements) throw new RangeError("force must not be the array of displacements.");
    if (stiffness && (stiffness.blockRows !== nodeCount || stiffness.columns.length !== columns.length)) {
      throw new RangeError("The stiffness matrix has another pattern. Make it with this model's createMatrix().");
    }
    force?.fill(0);
    stiffness?.values.fill(0);
    return accumulate(displacements, force, stiffness);
  };
  return {
    nodeCount,
    linear,
    viscosity,
    createMatrix,
    evaluate,
    energy: (displacements) => evaluate(displacements),
    force(displacements, out = new Float64Array(3 * nodeCount)) {
      evaluate(displacements, out);
      return out;
    },
    stiffness(displacements, out = createMatrix()) {
      evaluate(displacements, undefined, out);
      return out;
    },
  };
}
