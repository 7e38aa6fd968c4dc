import type { Csr } from '../../sparse/csr.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { SWEEP_KERNELS } from './kernels.js';
import { endOfPiece, uploadPiece } from './pieces.js';
import { WINDOW_BYTES, WINDOW_ROWS } from './slices.js';

/** Packs a real matrix, with empty rows added up to `rows`, and gives the address of its table of windows. */
export function uploadSlices(heap: Heap, matrix: Csr, rows: number): number {
  const table = heap.allocate(WINDOW_BYTES * Math.ceil(rows / WINDOW_ROWS));
  for (let from = 0, to = 0; from < rows; from = to) {
    to = endOfPiece(matrix, from, rows);
    const out = heap.mark();
    const { pointers, columns, re } = uploadPiece(heap, matrix, from, to);
    const windows = table + (WINDOW_BYTES * from) / WINDOW_ROWS;
    const bytes = heap.kernels(SWEEP_KERNELS).packRows(to - from, pointers, columns, re, windows, out) >>> 0;
    heap.rewind(out);
    heap.allocate(bytes);
  }
  return table;
}
