/** The memory that `solve` may spend on its own choices. */

import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { MAX_HEAP_BYTES } from '../../wasm/heap/memory.js';

/** The factors hold at most this many times the entries of A, or `SMALL_BUDGET` entries if that is more. */
const FILL_BUDGET = 30;
const SMALL_BUDGET = 2 ** 23;
/** The vectors of GMRES(30), with some to spare. */
const VECTORS = 48;
const LONGEST_RESTART = 300;

/** The largest `fillFactor` to try. */
export function fillBudget({ nnz, rows }: AnySparseMatrix): number {
  // Counted as complex, since a real matrix may meet a complex right-hand side.
  const room = (MAX_HEAP_BYTES - 16 * VECTORS * rows) / 20 - nnz;
  // A factor of n already lets every row fill up.
  const entries = Math.min(Math.max(FILL_BUDGET * nnz, Math.min(SMALL_BUDGET, rows * nnz)), room);
  return Math.max(1, Math.floor(entries / Math.max(nnz, 1)));
}

/** A basis of up to `4 · SMALL_BUDGET` numbers. It may come out shorter than the default. */
export function longRestart(dimension: number): number {
  return Math.min(LONGEST_RESTART, Math.floor((4 * SMALL_BUDGET) / dimension));
}
