/** The column permutation that maximizes the product of the diagonal, and the scaling under which that dominates. */
import type { Csr } from '../sparse/csr.js';
import { assign, numbersFromLevels, roundToOctave, type StructuralRank } from './assignment.js';
import type { OrderingContext } from './context.js';

export interface Matching extends StructuralRank {
  /** A permutation, which keeps a diagonal that is as good as any. A row with no match has a column left over. */
  readonly columnOfRow: Int32Array;
  /**
   * Powers of two, under which no entry is much above 2, and no matched entry much below 1/2. The second fails
   * only where A is structurally singular, the search was cut short, or the scales would overflow.
   */
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
}

export function maximumProductMatching(A: Csr, context: OrderingContext): Matching {
  const { u, v, ...matching } = assign(A, context);
  return {
    ...matching,
    rowScales: numbersFromLevels(A.rows, (i) => (u[i] === -Infinity ? 0 : roundToOctave(-u[i]))),
    columnScales: numbersFromLevels(A.rows, (j) => roundToOctave(v[j])),
  };
}
