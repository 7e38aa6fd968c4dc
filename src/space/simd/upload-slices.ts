import type { Csr } from '../../sparse/csr.js';
import { uploadIndices } from '../../sparse/transfer.js';
import { realPart } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { SWEEP_KERNELS } from './kernels.js';
import { WINDOW_BYTES, WINDOW_ROWS } from './slices.js';

/** Few enough to stay in cache while they are packed, and enough for their arrays to stream well. */
const ENTRIES_AT_A_TIME = 2 ** 16;

/**
 * Packs a real matrix, with empty rows added up to `rows`, and gives the address of its table of windows.
 * The heap never holds the whole CSR: the first touch of that memory would take longer than the packing.
 */
export function uploadSlices(heap: Heap, matrix: Csr, rows: number): number {
  const table = heap.allocate(WINDOW_BYTES * Math.ceil(rows / WINDOW_ROWS));
  const entriesBefore = (row: number) => matrix.rowPointers[Math.min(row, matrix.rows)];
  for (let from = 0, to = 0; from < rows; from = to) {
    while (to < rows && entriesBefore(to) - entriesBefore(from) < ENTRIES_AT_A_TIME)
      to = Math.min(to + WINDOW_ROWS, rows);
    const [start, end, out] = [entriesBefore(from), entriesBefore(to), heap.mark()];
    const ownPointers = matrix.rowPointers.subarray(from, to + 1);
    const pointers = uploadIndices(heap, ownPointers, to - from + 1);
    heap.words.fill(end, pointers / 4 + ownPointers.length, pointers / 4 + to - from + 1);
    const columns = uploadIndices(heap, matrix.columnIndices.subarray(start, end));
    const values = heap.allocate(8 * (end - start));
    heap.doubles.set(realPart(matrix.values).subarray(start, end), values / 8);
    const windows = table + (WINDOW_BYTES * from) / WINDOW_ROWS;
    const bytes = heap.kernels(SWEEP_KERNELS).packRows(to - from, pointers, columns, values, windows, out) >>> 0;
    heap.rewind(out);
    heap.allocate(bytes);
  }
  return table;
}
