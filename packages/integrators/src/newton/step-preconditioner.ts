import { type BlockSparseMatrix, findBlock, matrixEntry, SparseCholesky } from "@pliant/linalg";
import type { Balance } from "./balance.ts";
import { NodeRotations } from "./node-rotations.ts";

interface RestFactor {
  readonly inertia: number;
  readonly drag: number;
  readonly cholesky: SparseCholesky;
  readonly positiveDefinite: boolean;
}

/** Enough for a step that is split a few times to find its factors again. */
const KEPT_FACTORS = 4;

/**
 * Approximates the inverse Jacobian by R A⁻¹ Rᵀ, where A is the Jacobian at rest and R turns with each node. This
 * depends on the current state alone, so a step gives the same bits whatever steps came before it. Where it serves
 * badly, `refresh` factors the true Jacobian for the rest of that solve.
 */
export class StepPreconditioner {
  private readonly balance: Balance;
  private readonly rotations: NodeRotations;
  /** The most recent last. */
  private readonly factors: RestFactor[] = [];
  private fresh: SparseCholesky | undefined;
  private isFresh = false;
  private isTurned = false;

  constructor(balance: Balance) {
    const { mesh, fixed } = balance.structure;
    this.balance = balance;
    this.rotations = new NodeRotations(mesh.positions, balance.matrix, fixed);
  }

  /** Starts a solve at the balance's current displacements. Returns whether the rest Jacobian is positive definite. */
  reset(): boolean {
    const { balance, factors } = this;
    const at = factors.findIndex(({ inertia, drag }) => inertia === balance.inertia && drag === balance.drag);
    if (at < 0) factors.push(this.factorAtRest());
    else if (at < factors.length - 1) factors.push(...factors.splice(at, 1));
    this.isFresh = false;
    this.isTurned = !balance.structure.model.linear;
    this.follow();
    return factors[factors.length - 1].positiveDefinite;
  }

  /** Turns to the balance's current displacements. */
  follow(): void {
    if (this.isTurned && !this.isFresh) this.rotations.update(this.balance.displacements);
  }

  /** Switches to the factor of a finite Jacobian if that is positive definite. */
  refresh(jacobian: BlockSparseMatrix): void {
    const { mesh, fixed } = this.balance.structure;
    this.fresh ??= new SparseCholesky(jacobian, { positions: mesh.positions });
    this.isFresh = this.fresh.factor(jacobian, { fixed }).positiveDefinite;
    this.follow();
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    const { cholesky } = this.factors[this.factors.length - 1];
    if (this.isFresh) {
      this.fresh?.solve(rhs, out);
    } else if (this.isTurned) {
      this.rotations.turn(rhs, out, true);
      this.rotations.turn(cholesky.solve(out, out), out, false);
    } else {
      cholesky.solve(rhs, out);
    }
  }

  private factorAtRest(): RestFactor {
    const { balance, factors } = this;
    const { mesh, fixed } = balance.structure;
    const matrix = balance.assemble(true);
    const spare = factors.length < KEPT_FACTORS ? undefined : factors.shift();
    const cholesky = spare?.cholesky ?? new SparseCholesky(matrix, { positions: mesh.positions });
    const { positiveDefinite } = cholesky.factor(matrix, { fixed });
    if (!positiveDefinite) cholesky.factor(keepDiagonal(matrix), { fixed });
    return { inertia: balance.inertia, drag: balance.drag, cholesky, positiveDefinite };
  }
}

/** Leaves only the size of each diagonal entry, which is a weak preconditioner but always a valid one. */
function keepDiagonal(matrix: BlockSparseMatrix): BlockSparseMatrix {
  const diagonal = new Float64Array(3 * matrix.blockRows).map((_, i) => Math.abs(matrixEntry(matrix, i, i)) || 1);
  matrix.values.fill(0);
  diagonal.forEach((entry, i) => {
    const node = Math.floor(i / 3);
    matrix.values[9 * findBlock(matrix, node, node) + 4 * (i % 3)] = entry;
  });
  return matrix;
}
