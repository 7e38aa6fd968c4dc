/** The numeric factorization of a matrix that has been analysed. */

import type { OrderingContext } from '../ordering/context.js';
import type { Csr } from '../sparse/csr.js';
import { uploadDoubles, uploadIndices } from '../sparse/transfer.js';
import type { Heap } from '../wasm/heap/heap.js';
import { MAX_HEAP_BYTES, OutOfMemory } from '../wasm/heap/memory.js';
import type { Analysis } from './analysis.js';
import { FactorsTooLarge, NotPositiveDefinite, SingularMatrix } from './errors.js';
import { Factors, type ResidentFactors } from './factors.js';
import { DIRECT_KERNELS, type FactorizationType, METHODS, ResidentMatrix, runOnRows } from './kernels.js';
import { eliminate } from './numeric/eliminate.js';
import { uploadTree } from './symbolic/assembly-tree.js';
import { Forecaster } from './symbolic/forecast.js';

export interface FactorOptions {
  /**
   * Whether a singular matrix is factored anyway. Each null pivot is replaced by 1 in the scaled matrix, so that the
   * factors are those of a nonsingular matrix, definite for Cholesky, that differs from A by a matrix of low rank.
   */
  readonly isTolerant?: boolean;
  /** The magnitude at which a pivot of the scaled matrix is null. */
  readonly nullPivot?: number;
  /** Whether a matrix that was analysed for Cholesky's method may prove indefinite. Default: if the analysis chose the type. */
  readonly mayPivot?: boolean;
}

interface Pivoting {
  readonly type: FactorizationType;
  /** A pivot must be this share of the largest entry in its column and, if `checksRows`, in its row. */
  readonly threshold: number;
  readonly checksRows: boolean;
  readonly nullPivot: number;
  readonly semidefiniteSlack: number;
}

const NULL_PIVOT = Number.EPSILON;
/** A low threshold delays few pivots, and refinement makes up the digits. */
const LENIENT = { threshold: 0.01, checksRows: false };
/** Where entries grow by more than refinement can make up, the matrix is factored again under each of these in turn. */
const MOST_GROWTH = 2 ** 26;
const STRICT = { threshold: 0.25, checksRows: false };
const ROOK = { threshold: 0.25, checksRows: true };

/** Puts the tree, the scales and the scaled entries of A into the heap. */
function load(A: Csr, analysis: Analysis, pivoting: Pivoting, heap: Heap): ResidentFactors & { tree: number } {
  const kernels = heap.kernels(DIRECT_KERNELS);
  const [{ scales, field, isHermitian }, { type }] = [analysis, pivoting];
  const tree = uploadTree(heap, analysis.tree);
  const [rowScales, columnScales] = [scales?.rows, scales?.columns].map((given) =>
    given ? uploadDoubles(heap, given) : heap.allocate(8 * A.rows),
  );
  const isComplex = field === 'complex';
  const address = kernels.createFactorization(tree, METHODS[type], isComplex, isHermitian, rowScales, columnScales);
  kernels.setPivoting(address, pivoting.threshold, pivoting.checksRows, pivoting.nullPivot, pivoting.semidefiniteSlack);
  kernels.allocateLists(address, A.columnIndices.length);
  heap.scoped(() => {
    const matrix = new ResidentMatrix(heap, A, A.values).address;
    if (!scales) kernels.scaleByDiagonal(matrix, rowScales, columnScales);
    const stepOfRow = kernels.inverseOf(uploadIndices(heap, analysis.tree.rowOfStep), A.rows);
    if (type === 'lu') {
      kernels.fillGeneral(address, matrix, stepOfRow);
      return;
    }
    runOnRows(heap, A, 'countSymmetric', { address, matrix, stepOfRow });
    kernels.placeLists(address);
    runOnRows(heap, A, 'fillSymmetric', { address, matrix, stepOfRow });
  });
  return { address, tree, rowScales, columnScales };
}

function factorWith(A: Csr, analysis: Analysis, pivoting: Pivoting, context: OrderingContext): Factors {
  const [{ heap }, { type }, { parents, rowOfStep }] = [context, pivoting, analysis.tree];
  context.checkpoint('factoring', 0);
  const resident = load(A, analysis, pivoting, heap);
  const forecaster = new Forecaster(heap, resident.tree, parents.length, type, analysis.field);
  const job = { factorization: resident.address, forecaster, mayDelay: type !== 'cholesky' };
  const failedStep = eliminate(job, context);
  if (failedStep !== null) throw new NotPositiveDefinite(rowOfStep[failedStep]);
  return new Factors(heap, analysis, type, resident);
}

function factorStably(A: Csr, analysis: Analysis, context: OrderingContext, options: FactorOptions): Factors {
  const { nullPivot = NULL_PIVOT, mayPivot = analysis.requested === 'auto' } = options;
  // LDLᵀ takes Cholesky's pivots for as long as they are stable, so an indefinite matrix is not factored twice.
  const type = analysis.type === 'cholesky' && mayPivot ? 'ldlt' : analysis.type;
  const semidefiniteSlack = Math.max(nullPivot, 16 * A.rows * Number.EPSILON);
  const start = context.heap.mark();
  let factors = factorWith(A, analysis, { type, nullPivot, semidefiniteSlack, ...LENIENT }, context);
  for (const rule of type === 'lu' ? [STRICT, ROOK] : [STRICT]) {
    if (factors.growth <= MOST_GROWTH) break;
    context.heap.rewind(start);
    factors = factorWith(A, analysis, { type, nullPivot, semidefiniteSlack, ...rule }, context);
  }
  return factors;
}

/** Leaves the factors allocated in the heap; if it throws, it leaves nothing. */
export function factor(A: Csr, analysis: Analysis, context: OrderingContext, options: FactorOptions = {}): Factors {
  const [{ heap }, { prediction, unmatched }] = [context, analysis];
  if (unmatched && !options.isTolerant) throw new SingularMatrix(unmatched.column, true);
  const start = heap.mark();
  const bytes = start + prediction.peakBytes;
  if (bytes > MAX_HEAP_BYTES) throw new FactorsTooLarge(bytes, prediction.entries);
  try {
    heap.reserve(bytes);
    heap.expectWork(prediction.factorNanoseconds);
    const factors = factorStably(A, analysis, context, options);
    // So that a series of short factorizations gets workers too, which would save a part of each.
    heap.countWork(prediction.factorNanoseconds / 4);
    if (factors.nullPivots.length > 0 && !options.isTolerant) throw new SingularMatrix(factors.nullPivots[0]);
    return factors;
  } catch (error) {
    heap.rewind(start);
    throw error instanceof OutOfMemory ? new FactorsTooLarge(error.bytes, prediction.entries) : error;
  }
}
