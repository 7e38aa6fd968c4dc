import type { Checkpoint } from '../checkpoint.js';
import { graphOf } from '../ordering/graph.js';
import { maximumProductMatching } from '../ordering/matching.js';
import { minimumDegreeOrder } from '../ordering/minimum-degree.js';
import type { Csr } from '../sparse/csr.js';
import { invertPermutation } from '../sparse/permutation.js';

/** What a threshold factorization settles before any arithmetic, whatever its tolerance. */
export interface EliminationPlan {
  /** Step k eliminates row `rows[k]` of A, with its pivot in column `columns[k]` unless that proves too small. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** An entry in column `columns[k]` is judged by its size times `weights[k]`. */
  readonly weights: Float64Array;
  /** How far the pattern of A is proved to fall short of full rank. */
  readonly deficiency: number;
}

/**
 * Puts large entries on the diagonal, then orders rows and columns alike for little fill. The order of a
 * `previous` plan for the same pattern is kept if the same entries are still the large ones.
 */
export function planElimination(A: Csr, checkpoint: Checkpoint, previous?: EliminationPlan): EliminationPlan {
  checkpoint('matching');
  const { columnOfRow, columnWeights, deficiency } = maximumProductMatching(A);
  checkpoint('ordering');
  const isMatchedAlike = previous?.rows.every((row, k) => previous.columns[k] === columnOfRow[row]);
  const rows =
    previous && isMatchedAlike ? previous.rows : minimumDegreeOrder(graphOf(A, invertPermutation(columnOfRow)));
  const columns = new Int32Array(A.rows);
  const weights = new Float64Array(A.rows);
  for (let k = 0; k < A.rows; k++) {
    columns[k] = columnOfRow[rows[k]];
    weights[k] = columnWeights[columns[k]];
  }
  return { rows, columns, weights, deficiency };
}
