/** A matrix passes through the heap a few rows at a time: the first touch of room for all of it would cost more than the pass. */
import type { Csr } from '../../sparse/csr.js';
import { uploadDoubles, uploadIndices } from '../../sparse/transfer.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { WINDOW_ROWS } from './slices.js';

/** Few enough to stay in cache while they are read, and enough for their arrays to stream well. */
const ENTRIES_AT_A_TIME = 2 ** 16;

/** The addresses of some rows in CSR. Their columns and values start with the entry `pointers[0]`; `im` is 0 if real. */
export interface Piece {
  readonly pointers: number;
  readonly columns: number;
  readonly re: number;
  readonly im: number;
}

/** Where the piece that starts at row `from` ends: after whole windows, or at `rows`. Rows beyond the matrix are empty. */
export function endOfPiece(matrix: Csr, from: number, rows: number): number {
  let to = from;
  while (to < rows && entriesBefore(matrix, to) - entriesBefore(matrix, from) < ENTRIES_AT_A_TIME) to += WINDOW_ROWS;
  return Math.min(to, rows);
}

export function uploadPiece(heap: Heap, matrix: Csr, from: number, to: number): Piece {
  const start = entriesBefore(matrix, from);
  const end = entriesBefore(matrix, to);
  const ownPointers = matrix.rowPointers.subarray(from, to + 1);
  const pointers = uploadIndices(heap, ownPointers, to - from + 1);
  heap.words.fill(end, pointers / 4 + ownPointers.length, pointers / 4 + to - from + 1);
  const im = imaginaryPart(matrix.values);
  // A copy into shared memory is several times as fast from a whole multiple of 8 bytes.
  const odd = start % 2;
  return {
    pointers,
    columns: uploadIndices(heap, matrix.columnIndices.subarray(start - odd, end)) + 4 * odd,
    re: uploadDoubles(heap, realPart(matrix.values).subarray(start, end)),
    im: im ? uploadDoubles(heap, im.subarray(start, end)) : 0,
  };
}

function entriesBefore({ rows, rowPointers }: Csr, row: number): number {
  return rowPointers[Math.min(row, rows)];
}
