import type { Csr } from '../../sparse/csr.js';
import { isComplexVector } from '../../sparse/vector.js';

/** Compiling the kernels. Only the first call in a process pays it, but all count it, so that they choose alike. */
const FIXED_NANOSECONDS = 1.5e7;

/** What ILU(0) or IC(0) will take, from counts, in nanoseconds on the reference core. A search for a shift adds to it. */
export function predictZeroFill(A: Csr, type: 'ilu0' | 'ic0'): { setUp: number; application: number } {
  const entries = A.columnIndices.length;
  // Each entry of L meets a row of U, or for IC(0) half of one on average.
  const updates = (entries * entries) / Math.max(A.rows, 1) / (type === 'ic0' ? 8 : 4);
  return isComplexVector(A.values)
    ? { setUp: FIXED_NANOSECONDS + 50 * entries + 2 * updates + 150 * A.rows, application: 1.5 * entries + 4 * A.rows }
    : { setUp: FIXED_NANOSECONDS + 45 * entries + updates + 120 * A.rows, application: 0.6 * entries + 3 * A.rows };
}
