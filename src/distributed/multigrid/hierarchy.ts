/** Smoothed aggregation across the ranks. Coarse levels move to fewer and fewer ranks, and the last is factored on one. */
import { analyse } from '../../direct/analysis.js';
import { CompleteFactorization } from '../../preconditioners/complete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { ldexp, log2 } from '../../scalar/elementary.js';
import { sum } from '../../space/mpi/collectives.js';
import { type RowBlock, rowBlockOf } from '../../space/mpi/row-block.js';
import { sliceColumns, sliceRows } from '../../space/mpi/rows.js';
import type { Csr } from '../../sparse/csr.js';
import { largestModulus, multiplyModuli } from '../../sparse/magnitudes.js';
import { mapParts, type Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { extendRows } from '../matrix/subdomain.js';
import { galerkin, timesAdjointProduct } from './algebra.js';
import { COARSEST_UNKNOWNS, type DistributedLevel, merged, moveUnknowns } from './level.js';
import { ownDiagonal } from './local-level.js';
import { type LocalProlongator, localProlongator } from './prolongator.js';

export interface SmoothedLevel {
  readonly A: RowBlock;
  /** The inverse of a diagonal D for which no eigenvalue of D⁻¹ A exceeds 1 in modulus. */
  readonly inverseDiagonal: Vector;
  /** Null on a level that does not coarsen, and is the last. */
  readonly transfer: { readonly P: RowBlock; readonly R: RowBlock } | null;
}

export interface DistributedHierarchy {
  readonly levels: readonly SmoothedLevel[];
  /** On the rank that holds the level after the last of `levels`. */
  readonly coarsest: Preconditioner | null;
}

/** A coarse level that keeps more of the unknowns is not worth having. */
const MOST_UNKNOWNS = 0.8;
/** Where smoothing would give a rank more than this many times its share of the entries, as on graphs with hubs, P is T. */
const MOST_ENTRIES = 2;
/** Rounding in the products leaves a pivot of a singular coarsest level about this large. */
const NULL_PIVOT = 1e-10;

/** Leaves only the factors of the coarsest level in the heap. Collective. */
export function buildHierarchy(finest: DistributedLevel, context: SetUpContext): DistributedHierarchy {
  const { heap, checkpoint } = context;
  const { ranks } = finest.A.rowLayout;
  const levels: SmoothedLevel[] = [];
  // A power of two takes out the scale of A, so that it changes no rounding.
  const largest = ranks.vote(largestModulus(ownDiagonal(finest.A)));
  let unit = largest > 0 ? ldexp(1, Math.max(Math.floor(log2(largest)), -1000)) : 1;
  let level = finest;
  do {
    checkpoint('multigrid');
    const { smoothed, coarse } = heap.watched('multigrid', checkpoint, () => coarsen(heap, level, unit));
    levels.push(smoothed);
    if (!coarse) return { levels, coarsest: null };
    [level, unit] = [coarse, 1];
  } while (level.A.rowLayout.dimension > COARSEST_UNKNOWNS);
  const { A } = level;
  const options = { isTolerant: true, nullPivot: NULL_PIVOT };
  return {
    levels,
    coarsest: A.rows > 0 ? new CompleteFactorization(A, analyse(A, 'auto', context), context, options) : null,
  };
}

function coarsen(
  heap: Heap,
  level: DistributedLevel,
  unit: number,
): { smoothed: SmoothedLevel; coarse: DistributedLevel | null } {
  const { A } = level;
  const { ranks, dimension } = A.rowLayout;
  const local = localProlongator(heap, level, unit);
  const smoothed = { A, inverseDiagonal: inverseRowSums(A, local, unit), transfer: null };
  const { coarseLayout, tentative, right } = local;
  if (coarseLayout.dimension === 0 || coarseLayout.dimension > MOST_UNKNOWNS * dimension)
    return { smoothed, coarse: null };

  const layout = merged(coarseLayout);
  const own = sliceColumns(sliceRows(tentative, A.halo.below, A.halo.below + A.rows), 0, coarseLayout.length);
  const T = {
    ...own,
    columns: layout.dimension,
    columnIndices: own.columnIndices.map((column) => column + coarseLayout.first),
  };
  const withProlongator = (rows: Csr, mostEntries: number) => {
    const P = rowBlockOf(scaleRows(rows, right.subarray(A.halo.below)), A.rowLayout, layout);
    const product = galerkin(heap, A, P, unit, mostEntries);
    return product && { P, ...product };
  };
  const mostEntries = MOST_ENTRIES * Math.max(A.nnz, sum(ranks, A.nnz) / ranks.size, COARSEST_UNKNOWNS ** 2 / 4);
  const step =
    withProlongator(
      timesAdjointProduct(heap, local.smoothed, tentative, extendRows(T, A.halo), coarseLayout),
      mostEntries,
    ) ?? withProlongator(T, Infinity);
  return {
    smoothed: { ...smoothed, transfer: step && { P: step.P, R: step.R } },
    coarse: step && { A: step.coarse, ...moveUnknowns(local.coarse, coarseLayout, layout) },
  };
}

/**
 * The ℓ1 diagonal of the scaled matrix, which needs no estimate of an eigenvalue.
 * A. H. Baker, R. D. Falgout, T. V. Kolev and U. M. Yang, SIAM J. Sci. Comput. 33 (2011) 2864-2887.
 */
function inverseRowSums(A: RowBlock, { left, right }: LocalProlongator, unit: number): Vector {
  const sums = new Float64Array(A.rows);
  multiplyModuli(A, right, sums);
  return mapParts(left, (part) => part.map((entry, i) => entry && (entry * unit) / sums[i]));
}

function scaleRows(A: Csr, factors: Float64Array): Csr {
  const { rows, rowPointers } = A;
  const values = mapParts(A.values, (part) => {
    const scaled = new Float64Array(part.length);
    for (let i = 0, p = 0; i < rows; i++) for (; p < rowPointers[i + 1]; p++) scaled[p] = factors[i] * part[p];
    return scaled;
  });
  return { ...A, values };
}
