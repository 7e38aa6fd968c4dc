import type { FactorizationType } from '../../direct/kernels.js';
import type { Determinant, Inertia } from '../../direct/pivots.js';
import type { MatrixInput } from '../../sparse/sparse-matrix.js';
import type { Field, Vector, VectorInput } from '../../sparse/vector.js';

/** Options of `factorize`. */
export interface FactorizeOptions {
  /**
   * `'auto'` (default) gives `'cholesky'` for a Hermitian positive definite matrix, `'ldlt'` for any other that is
   * Hermitian or symmetric, and `'lu'` for the rest.
   */
  type?: FactorizationType | 'auto';
  /** The most threads to use, under Node. The result has the same bits on any number. Default: `'auto'`. */
  threads?: number | 'auto';
  /** The milliseconds that `factorize`, and each `update`, may take before it throws. Default: no limit. */
  timeLimit?: number;
}

export interface FactorSolveOptions {
  /** Whether to solve with the conjugate transpose of A. Default: false. */
  adjoint?: boolean;
}

/** The factors of a square matrix over the field `F`, from `factorize`. */
export interface Factorization<F extends Field = Field> {
  readonly type: FactorizationType;
  /** The numbers in the factors. A symmetric factorization stores one triangle. */
  readonly storedEntries: number;
  /** The numbers of positive, negative and zero eigenvalues, if A is Hermitian and was factored as such. */
  readonly inertia: Inertia | null;
  /** det A = sign · exp(log) */
  readonly determinant: Determinant<F extends 'complex' ? { readonly re: number; readonly im: number } : number>;
  /** The x with `A x = b`, refined until its residual is down to rounding. */
  solve(b: VectorInput<'real'>, options?: FactorSolveOptions): Vector<F>;
  solve(b: VectorInput<'complex'>, options?: FactorSolveOptions): Vector<'complex'>;
  solve(b: VectorInput, options?: FactorSolveOptions): Vector;
  /**
   * Factors a new A of the same size. Where the pattern is the same, the ordering and the analysis are kept.
   * If it throws, the factorization is as it was.
   */
  update(A: MatrixInput<F>): void;
  /** An estimate of the condition number ‖A‖₁ ‖A⁻¹‖₁, from below. It takes about eight solves. */
  conditionEstimate(): number;
}
