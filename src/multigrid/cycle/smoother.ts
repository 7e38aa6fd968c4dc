/**
 * Gauss-Seidel in an order that lets SIMD lanes and threads work at once. It is an exact sweep in that order, which
 * depends on the pattern alone: chunks that refer to each other have different colours, and so do rows within a chunk.
 */
import type { HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { runRows } from '../../sparse/algebra/row-tasks.js';
import { CYCLE_KERNELS } from './kernels.js';
import { SCRATCH_BYTES } from './layout.js';
import { type PackedMatrix, pack, rowsPerChunkOf } from './packed-matrix.js';

export interface Smoother {
  /** -L and -U, where A = I + L + U in the order of the sweep. */
  readonly triangles: PackedMatrix;
  /** The chunks of each colour. */
  readonly colours: readonly (readonly number[])[];
}

/** A has a unit diagonal. */
export function smootherOf(A: HeapMatrix): Smoother {
  const { heap, rows, isComplex } = A;
  const rowsPerTask = rowsPerChunkOf(A);
  const count = Math.ceil(rows / rowsPerTask);
  const [turns, chunks] = [heap.allocate(4 * rows), heap.allocate(8 * count)];
  const fields = { A, turns, chunks, scratch: heap.allocate(SCRATCH_BYTES * heap.threads) };
  const work = { module: CYCLE_KERNELS, rows, rowsPerTask, isComplex };
  runRows(heap, { ...work, name: 'colourRows', nanoseconds: 3 * A.entries }, fields);
  const refersTo = (c: number, d: number) => (heap.words[chunks / 4 + 2 * c + (d >> 5)] >>> (d & 31)) & 1;
  const colours: number[][] = [];
  for (let c = 0; c < count; c++) {
    const free = colours.find((colour) => colour.every((d) => !refersTo(c, d) && !refersTo(d, c)));
    if (free) free.push(c);
    else colours.push([c]);
  }
  colours.flat().forEach((c, place) => {
    heap.words[chunks / 4 + c] = place * rowsPerTask;
  });
  runRows(heap, { ...work, name: 'offsetTurns', nanoseconds: rows }, fields);
  return { triangles: pack(A, { turns }), colours };
}
