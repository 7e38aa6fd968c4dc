/**
 * Algebra on matrices in a heap. The operands of one operation are all real or all complex, and their shapes fit.
 * A result has every entry that its operands' patterns give it, even where the value is zero.
 */
import { HeapMatrix } from './heap-matrix.js';
import { ALGEBRA_KERNELS as module } from './kernels.js';
import { BuiltRows } from './row-builder.js';
import { TASK_NANOSECONDS, writeJob } from './row-tasks.js';

/** The rows from which the size of a product is guessed. */
const SAMPLED_ROWS = 128;
const LEAST_STRIDE = 15;
const COLUMNS_PER_CALL = 2 ** 15;

const meanRowLength = (A: HeapMatrix) => A.entries / Math.max(A.rows, 1);

/** Aᵀ or A*, with sorted rows. */
export function transposed(A: HeapMatrix, isAdjoint: boolean): HeapMatrix {
  const { heap, isComplex } = A;
  const C = new HeapMatrix(heap, A.columns, A.rows, A.entries, isComplex);
  // Counts take a word for each part and column, which must not outweigh the entries.
  const parts = Math.max(1, Math.min(heap.threads, Math.floor(A.entries / (A.columns + TASK_NANOSECONDS / 4))));
  const steps = Math.max(1, Math.ceil(A.entries / parts / TASK_NANOSECONDS));
  heap.scoped(() => {
    const places = heap.allocate(4 * parts * A.columns);
    const argument = writeJob(heap, { step: 0, steps, parts, isComplex, isAdjoint, A, C, places });
    const runSteps = (name: 'countColumns' | 'scatterRows') => {
      for (let step = 0; step < steps; step++) {
        heap.words[argument / 4] = step;
        heap.run({ module, name, argument, count: parts, order: 'queue', nanoseconds: (2 * A.entries) / steps });
      }
    };
    runSteps('countColumns');
    for (let first = 0; first < A.columns; first += COLUMNS_PER_CALL) {
      heap.kernels(module).placeColumns(argument, first, Math.min(first + COLUMNS_PER_CALL, A.columns));
    }
    runSteps('scatterRows');
  });
  return C;
}

/** A + β B. The rows of both must be sorted, and those of the sum are. */
export function sumRows(A: HeapMatrix, B: HeapMatrix, beta: { re: number; im: number }): BuiltRows {
  const { heap, rows, columns, isComplex } = A;
  const address = heap.allocate(16);
  heap.doubles.set([beta.re, beta.im], address / 8);
  const entries = A.entries + B.entries;
  const work = { module, name: 'sum', rows, columns, isComplex, entries, accumulatorColumns: 0 } as const;
  return new BuiltRows(heap, { ...work, nanoseconds: 2 * (entries + rows) }, { A, B, beta: address });
}

/** A B, with sorted rows. */
export function productRows(A: HeapMatrix, B: HeapMatrix): BuiltRows {
  const { heap, rows, isComplex } = A;
  const { columns } = B;
  const multiplications = A.entries * meanRowLength(B);
  const entries = Math.min(multiplications, rows * columns, 2 * (A.entries + B.entries));
  const work = { module, name: 'product', rows, columns, isComplex, entries, accumulatorColumns: columns } as const;
  return new BuiltRows(heap, { ...work, nanoseconds: 4 * (multiplications + rows) }, { A, B });
}

/** R A P, with unsorted rows, or null if a sample of its rows shows that it would have over `mostEntries`. */
export function tripleProductRows(R: HeapMatrix, A: HeapMatrix, P: HeapMatrix, mostEntries: number): BuiltRows | null {
  const { heap, isComplex } = A;
  const { columns } = P;
  const everyRow = (stride: number, entries: number) => {
    const [rows, nanoseconds] = [Math.floor(R.rows / stride), (4 * R.entries * meanRowLength(A)) / stride];
    const accumulatorColumns = Math.max(A.columns, columns);
    const work = { module, name: 'tripleProduct', rows, columns, isComplex, entries, accumulatorColumns } as const;
    return new BuiltRows(heap, { ...work, nanoseconds }, { R, A, P, stride });
  };
  const dense = R.rows * columns;
  if (dense <= mostEntries) return everyRow(1, Math.min(dense, A.entries));
  const stride = Math.min(Math.max(Math.floor(R.rows / SAMPLED_ROWS) | 1, LEAST_STRIDE), R.rows);
  const entries = stride * heap.scoped(() => everyRow(stride, A.entries / stride).entries);
  return entries > mostEntries ? null : everyRow(1, entries);
}
