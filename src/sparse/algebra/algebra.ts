/**
 * The sum and product of matrices in plain arrays. Shapes are trusted to fit. A result is complex if an
 * operand is, shares no array with them, and has the same bits on any number of threads.
 */
import type { Heap } from '../../wasm/heap/heap.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import type { Threads } from '../../wasm/threads/count.js';
import type { Csr } from '../csr.js';
import { isComplexVector } from '../vector.js';
import { HeapMatrix } from './heap-matrix.js';
import { productRows, sumRows } from './operations.js';
import { realSum } from './real-sum.js';

const ENTRIES_FOR_THREADS = 2 ** 17;

/** A + β B */
export function sumOf(A: Csr, B: Csr, beta = { re: 1, im: 0 }, threads: Threads = 1): Csr {
  if (beta.im === 0 && !isComplexVector(A.values) && !isComplexVector(B.values)) return realSum(A, B, beta.re);
  return withOperands([A, B], beta.im !== 0, threads, ([first, second]) => sumRows(first, second, beta).toCsr());
}

export function productOf(A: Csr, B: Csr, threads: Threads = 1): Csr {
  return withOperands([A, B], false, threads, ([left, right]) => productRows(left, right).toCsr());
}

function withOperands(
  operands: readonly Csr[],
  mustBeComplex: boolean,
  threads: Threads,
  work: (matrices: HeapMatrix[]) => Csr,
): Csr {
  const isComplex = mustBeComplex || operands.some(({ values }) => isComplexVector(values));
  const isLarge = operands.some(({ columnIndices }) => columnIndices.length > ENTRIES_FOR_THREADS);
  return withHeap({ isLarge, threads }, (heap: Heap) => {
    const copies = new Map([...new Set(operands)].map((A) => [A, HeapMatrix.from(heap, A, isComplex)]));
    return work(operands.map((A) => copies.get(A) as HeapMatrix));
  });
}
