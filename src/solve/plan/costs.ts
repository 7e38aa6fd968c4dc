/** What the parts of a solve are predicted to take, in nanoseconds on the reference core. */
import type { Analysis } from '../../direct/analysis.js';
import type { FactorEstimate } from '../../direct/symbolic/estimate.js';
import type { Method } from '../../krylov/types.js';
import { exp2, log2 } from '../../scalar/elementary.js';
import { passNanoseconds, productNanoseconds } from '../../space/simd/cost.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { fieldOf } from '../../sparse/vector.js';
import type { Cost } from './configuration.js';

/** The products with A and P⁻¹, and the vectors read or written, in an average step. */
const WORK: Record<Method, { products: number; passes: number }> = {
  cg: { products: 1, passes: 13 },
  minres: { products: 1, passes: 20 },
  bicgstab: { products: 2, passes: 28 },
  gmres: { products: 1, passes: 39 },
  fom: { products: 1, passes: 39 },
  mpe: { products: 1, passes: 39 },
  rre: { products: 1, passes: 39 },
};

/** `applications` is how often P⁻¹ must be applied in all, each time for `application` nanoseconds. */
export function iterationCost(
  A: AnySparseMatrix,
  method: Method,
  { setUp, application }: { setUp: number; application: number },
  applications: number,
): Cost {
  const { products, passes } = WORK[method];
  const step = products * (productNanoseconds(A) + application) + passes * passNanoseconds(A.rows, fieldOf(A.values));
  return { setUp, step, steps: applications / products };
}

/** One solve with the factors, and the two of the error estimate. */
const SOLVES = 3;
const FACTORING = { perFlop: 0.06, perEntry: 12, perNonzero: 25, perRow: 800 };
const SOLVING_A_BYTE = 0.25;

/** The bytes of the factors. LU has two triangles. */
export function factorBytes(A: AnySparseMatrix, { entries }: FactorEstimate, isSymmetric: boolean): number {
  return entries * (A.isComplex ? 16 : 8) * (isSymmetric ? 1 : 2);
}

/** Before any ordering. */
export function estimatedFactorCost(A: AnySparseMatrix, estimate: FactorEstimate, isSymmetric: boolean): Cost {
  const bytes = factorBytes(A, estimate, isSymmetric);
  const flops = estimate.flops * (A.isComplex ? 4 : 1) * (isSymmetric ? 1 : 2);
  const { perFlop, perEntry, perNonzero, perRow } = FACTORING;
  const factoring = perFlop * flops + (perEntry * bytes) / 8 + perNonzero * A.nnz + perRow * A.rows;
  const step = SOLVING_A_BYTE * bytes + productNanoseconds(A);
  return { setUp: estimate.orderingNanoseconds + factoring, step, steps: SOLVES };
}

/** Once the ordering is paid for. */
export function analysedFactorCost(A: AnySparseMatrix, { prediction }: Analysis): Cost {
  return {
    setUp: prediction.factorNanoseconds,
    step: prediction.solveNanoseconds + productNanoseconds(A),
    steps: SOLVES,
  };
}

/**
 * About how many steps it takes to cross the graph of A. The largest separator, of s unknowns, costs some 10 s³
 * operations to factor, and the graph is n / s such layers long.
 */
export function lengthOfGraph(A: AnySparseMatrix, { flops }: FactorEstimate): number {
  return A.rows / Math.max(1, exp2(log2(flops / 10) / 3));
}
