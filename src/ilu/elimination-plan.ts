import type { Checkpoint } from '../checkpoint.js';
import { assign, numbersFromLevels } from '../ordering/assignment.js';
import type { OrderingContext, Pattern } from '../ordering/context.js';
import { withGraph } from '../ordering/graph.js';
import { minimumDegree } from '../ordering/minimum-degree.js';
import type { Csr } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';
import { withHeap } from '../wasm/heap/lifetime.js';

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
  return withHeap({ isLarge: false }, (heap) => {
    const context = { heap, checkpoint };
    const { columnOfRow, v, deficiency } = assign(A, context);
    const isMatchedAlike = previous?.rows.every((row, k) => previous.columns[k] === columnOfRow[row]);
    const rows = previous && isMatchedAlike ? previous.rows : orderRows(A, columnOfRow, context);
    const columns = rows.map((row) => columnOfRow[row]);
    return { rows, columns, weights: numbersFromLevels(A.rows, (k) => v[columns[k]]), deficiency };
  });
}

function orderRows(A: Csr, columnOfRow: Int32Array, context: OrderingContext): Int32Array {
  return withGraph(
    nonzerosOf(A),
    context,
    { columnOfRow },
    (graph) => graph.download(minimumDegree(graph)).permutation,
  );
}

/** The pattern without the stored zeros. */
function nonzerosOf(A: Csr): Pattern {
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  if (!re.includes(0)) return A;
  const [rowPointers, columnIndices] = [new Int32Array(A.rows + 1), new Int32Array(re.length)];
  let kept = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      if (re[p] !== 0 || im?.[p]) columnIndices[kept++] = A.columnIndices[p];
    }
    rowPointers[i + 1] = kept;
  }
  return { rows: A.rows, rowPointers, columnIndices: columnIndices.subarray(0, kept) };
}
