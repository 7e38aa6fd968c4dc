/** Matrices in the form that the cycle reads, which layout.ts describes. */
import type { Block, HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { runRows } from '../../sparse/algebra/row-tasks.js';
import { LINE } from '../../wasm/heap/layout.js';
import { CYCLE_KERNELS } from './kernels.js';
import { CHUNK_WORDS, LANES, MAX_CHUNKS, SCRATCH_BYTES, SLICE_BYTES, WINDOW } from './layout.js';

/** A chunk with fewer would take less time than handing it to another thread. */
const CHUNK_ENTRIES = 2 ** 14;

export interface PackedMatrix extends Block {
  readonly rows: number;
  readonly columns: number;
  readonly entries: number;
  readonly isComplex: boolean;
  readonly isDouble: boolean;
  readonly chunks: number;
}

export interface Packing {
  /** The address of the turns of a sweep, for the negated triangles of a smoother. */
  readonly turns?: number;
  /** Factors for the rows and the columns. */
  readonly left?: Block;
  readonly right?: Block;
  readonly isNegated?: boolean;
  readonly isDouble?: boolean;
  /** Bytes that are allocated and of no more use. The result takes the first of them if it fits. */
  readonly room?: { address: number; bytes: number };
}

/** A power of two, which depends on the matrix alone. */
export function rowsPerChunkOf({ rows, entries }: HeapMatrix): number {
  let length = WINDOW;
  while (length < rows && (length * MAX_CHUNKS < rows || length * entries < CHUNK_ENTRIES * rows)) length *= 2;
  return length;
}

/** Its scratch space may stay allocated below the result. */
export function pack(A: HeapMatrix, packing: Packing): PackedMatrix {
  const { heap, rows, columns, entries, isComplex } = A;
  const { turns = 0, left = 0, right = 0, isNegated = false, isDouble = false, room } = packing;
  const start = heap.mark();
  const rowsPerTask = rowsPerChunkOf(A);
  const chunks = Math.ceil(rows / rowsPerTask);
  const [order, lowerCounts] = [heap.allocate(4 * rows), heap.allocate(4 * rows)];
  const [sizes, scratch] = [heap.allocate(4 * CHUNK_WORDS * chunks), heap.allocate(SCRATCH_BYTES * heap.threads)];
  const fields = { A, turns, order, lowerCounts, sizes, scratch, left, right, isNegated, isDouble };
  const work = { module: CYCLE_KERNELS, rows, rowsPerTask, isComplex, nanoseconds: 4 * entries };
  runRows(heap, { ...work, name: 'arrangeRows' }, fields);

  const firsts = new Int32Array(CHUNK_WORDS * (chunks + 1));
  for (let w = 0; w < CHUNK_WORDS * chunks; w++) firsts[w + CHUNK_WORDS] = firsts[w] + heap.words[sizes / 4 + w];
  const [slices, lowerSteps, upperSteps] = firsts.subarray(-CHUNK_WORDS);
  const stepBytes = LANES * (4 + A.scalarBytes / (isDouble ? 1 : 2));
  const offsets = [LINE];
  for (const bytes of [firsts.byteLength, SLICE_BYTES * slices, stepBytes * lowerSteps, stepBytes * upperSteps]) {
    offsets.push(offsets[offsets.length - 1] + Math.ceil(bytes / LINE) * LINE);
  }
  const bytes = offsets.pop() as number;
  const fits = room && bytes <= room.bytes;
  const address = fits ? room.address : heap.allocate(bytes);
  if (fits) [room.address, room.bytes] = [address + bytes, room.bytes - bytes];
  const packed = { address, bytes, rows, columns, entries, isComplex, isDouble, chunks };
  heap.words.set([rows, rowsPerTask, stepBytes, ...offsets], packed.address / 4);
  heap.words.set(firsts, (packed.address + LINE) / 4);
  runRows(heap, { ...work, name: 'packRows' }, { ...fields, packed });
  if (fits) heap.rewind(start);
  return packed;
}
