/**
 * Builds a matrix whose size is not known beforehand, in one pass. Threads append rows to buffers of their own; tasks
 * that find no room are run again with new buffers; and the pieces are joined in the order of the rows.
 */
import type { Heap } from '../../wasm/heap/heap.js';
import type { Csr } from '../csr.js';
import { loadValues } from '../transfer.js';
import { mapParts, zeroVector } from '../vector.js';
import { HeapMatrix, retain } from './heap-matrix.js';
import { ALGEBRA_KERNELS, type AlgebraKernels } from './kernels.js';
import { PIECE_BYTES, WRITER_BYTES } from './layout.js';
import { type JobFields, type RowWork, rowsPerTaskOf, runRows } from './row-tasks.js';

export interface BuildWork<Exports> extends RowWork<Exports> {
  readonly columns: number;
  /** The most columns of any row that is accumulated on the way; 0 if the kernel uses no accumulator. */
  readonly accumulatorColumns: number;
  /** A guess. Too high a guess takes addresses but no memory; too low a one repeats a task for each thread. */
  readonly entries: number;
}

/** The word of a writer at which its buffer is described. */
const BUFFER_WORD = 5;

interface Piece {
  readonly task: number;
  readonly indices: number;
  readonly values: number;
  readonly entries: number;
}

/** The rows of a result, which lie in the heap until it is rewound. */
export class BuiltRows<Exports = AlgebraKernels> {
  private readonly work: BuildWork<Exports> & { readonly rowsPerTask: number };
  private readonly start: number;
  private readonly taskCount: number;
  private readonly job: { writers: number; pieces: number; ends: number };

  /** Runs a kernel whose job is a `BuildJob` followed by `fields`. */
  constructor(
    private readonly heap: Heap,
    work: BuildWork<Exports>,
    fields: JobFields,
  ) {
    this.start = heap.mark();
    this.work = { rowsPerTask: rowsPerTaskOf(work.rows, work.nanoseconds), ...work };
    this.taskCount = Math.ceil(work.rows / this.work.rowsPerTask);
    const threads = this.taskCount > 1 ? heap.threads : 1;
    const writers = heap.allocate(threads * WRITER_BYTES);
    this.job = { writers, pieces: zeros(heap, this.taskCount * PIECE_BYTES), ends: heap.allocate(4 * work.rows) };
    for (let thread = 0; thread < threads; thread++) this.giveAccumulator(thread);
    for (let capacity = (1.125 * work.entries) / threads + 1024, done = 0; done < this.taskCount; ) {
      for (let thread = 0; thread < threads; thread++) this.giveBuffer(thread, Math.ceil(capacity));
      runRows(heap, this.work, { ...this.job, ...fields });
      const before = done;
      done = this.pieces.length;
      const left = (this.entries / Math.max(done, 1)) * (this.taskCount - done);
      capacity = done === before ? 4 * capacity : Math.max((1.25 * left) / threads, capacity / 2);
    }
  }

  get entries(): number {
    return this.pieces.reduce((total, piece) => total + piece.entries, 0);
  }

  /** The matrix takes the place of the rows, and all that was allocated after them is freed. */
  toHeapMatrix(): HeapMatrix {
    const { heap, work, job, entries, pieces } = this;
    if (pieces.every((piece, k) => k === 0 || piece.indices === pieces[k - 1].indices + 4 * pieces[k - 1].entries)) {
      return this.movedDown(pieces);
    }
    const C = new HeapMatrix(heap, work.rows, work.columns, entries, work.isComplex);
    let start = 0;
    for (const piece of pieces) {
      heap.words[(job.pieces + piece.task * PIECE_BYTES) / 4 + 3] = start;
      start += piece.entries;
    }
    runRows(heap, { ...work, module: ALGEBRA_KERNELS, name: 'joinPieces', nanoseconds: 2 * entries }, { ...job, C });
    retain(heap, this.start, [C]);
    return C;
  }

  /** The rows must be sorted. */
  toCsr(): Csr {
    const { heap, entries } = this;
    const { rows, columns, rowsPerTask, isComplex } = this.work;
    const [rowPointers, columnIndices] = [new Int32Array(rows + 1), new Int32Array(entries)];
    const values = zeroVector(entries, isComplex ? 'complex' : 'real');
    this.writePointers(rowPointers);
    for (const piece of this.pieces) {
      const start = rowPointers[piece.task * rowsPerTask];
      columnIndices.set(heap.words.subarray(piece.indices / 4, piece.indices / 4 + piece.entries), start);
      const share = mapParts(values, (part) => part.subarray(start, start + piece.entries));
      loadValues(heap, piece.values, 1, share);
    }
    return { rows, columns, rowPointers, columnIndices, values };
  }

  /** For pieces that lie in order in one buffer. No new memory is touched, and each array lands below its source. */
  private movedDown(pieces: readonly Piece[]): HeapMatrix {
    const { heap, work, entries } = this;
    heap.rewind(this.start);
    const C = new HeapMatrix(heap, work.rows, work.columns, entries, work.isComplex);
    this.writePointers(C.pointers);
    if (pieces.length === 0) return C;
    const [{ indices, values }] = pieces;
    heap.bytes.copyWithin(C.indices.byteOffset, indices, indices + 4 * entries);
    heap.bytes.copyWithin(C.valuesAddress, values, values + C.scalarBytes * entries);
    return C;
  }

  private writePointers(pointers: Int32Array): void {
    const { rows, rowsPerTask } = this.work;
    const ends = this.heap.words.subarray(this.job.ends / 4);
    for (let first = 0; first < rows; first += rowsPerTask) {
      const [start, last] = [pointers[first], Math.min(rows, first + rowsPerTask)];
      for (let row = first; row < last; row++) pointers[row + 1] = start + ends[row];
    }
  }

  /** Those that are complete. */
  private get pieces(): Piece[] {
    const { words } = this.heap;
    const all = Array.from({ length: this.taskCount }, (_, task) => {
      const word = (this.job.pieces + task * PIECE_BYTES) / 4;
      return { task, indices: words[word] >>> 0, values: words[word + 1] >>> 0, entries: words[word + 2] };
    });
    return all.filter(({ indices }) => indices !== 0);
  }

  private giveAccumulator(thread: number): void {
    const { heap, work } = this;
    const [length, size] = [work.accumulatorColumns + 8, work.isComplex ? 16 : 8];
    const [sums, flags] = [zeros(heap, size * length), zeros(heap, length)];
    const lists = [4 * length, 4 * length, size * length].map((bytes) => heap.allocate(bytes));
    heap.words.set([sums, flags, ...lists], (this.job.writers + thread * WRITER_BYTES) / 4);
  }

  private giveBuffer(thread: number, capacity: number): void {
    const { heap } = this;
    const [indices, values] = [heap.allocate(4 * capacity), heap.allocate((this.work.isComplex ? 16 : 8) * capacity)];
    heap.words.set([indices, values, capacity, 0, 0], (this.job.writers + thread * WRITER_BYTES) / 4 + BUFFER_WORD);
  }
}

/** The address of `bytes` new zeros. */
export function zeros(heap: Heap, bytes: number): number {
  const address = heap.allocate(bytes);
  heap.words.fill(0, address / 4, address / 4 + Math.ceil(bytes / 4));
  return address;
}
