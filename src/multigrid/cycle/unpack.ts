/** From slices back to plain arrays, for spaces that have no use for the kernels. */
import { assemble } from '../../sparse/assemble.js';
import type { Csr } from '../../sparse/csr.js';
import { fromParts } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { CHUNK_WORDS, LANES, SLICE_BYTES } from './layout.js';
import type { PackedMatrix } from './packed-matrix.js';
import type { Smoother } from './smoother.js';

export type Stream = 'lower' | 'upper';

/** Calls `visit` for each row of these chunks, in order, with the address of its first step in a stream. */
function forEachRow(
  { words }: Heap,
  M: PackedMatrix,
  chunks: readonly number[],
  stream: Stream,
  visit: (row: number, lane: number, steps: number, width: number, stepBytes: number) => void,
): void {
  const [, , stepBytes, chunksOffset, slicesOffset, ...streamOffsets] = words.slice(M.address / 4, M.address / 4 + 7);
  const s = stream === 'lower' ? 0 : 1;
  for (const chunk of chunks) {
    const firsts = (M.address + chunksOffset) / 4 + CHUNK_WORDS * chunk;
    let steps = M.address + (streamOffsets[s] >>> 0) + stepBytes * words[firsts + 1 + s];
    for (let slice = words[firsts]; slice < words[firsts + CHUNK_WORDS]; slice++) {
      const word = (M.address + slicesOffset + SLICE_BYTES * slice) / 4;
      const width = words[word + LANES + s];
      for (let lane = 0; lane < LANES && (lane === 0 || words[word + lane] !== words[word + lane - 1]); lane++) {
        visit(words[word + lane] / (M.isComplex ? 16 : 8), lane, steps, width, stepBytes);
      }
      steps += width * stepBytes;
    }
  }
}

/** The rows in the order of a forward sweep. */
export function sweepOrder(heap: Heap, { triangles, colours }: Smoother): Int32Array {
  const order: number[] = [];
  forEachRow(heap, triangles, colours.flat(), 'lower', (row) => order.push(row));
  return Int32Array.from(order);
}

/** One stream as a matrix, with its rows and columns at the given places. */
export function unpack(
  heap: Heap,
  M: PackedMatrix,
  stream: Stream,
  rowPlaces: Int32Array,
  columnPlaces: Int32Array,
): Csr {
  const [is, js, re, im]: number[][] = [[], [], [], []];
  const parts = M.isComplex ? 2 : 1;
  const chunks = Array.from({ length: M.chunks }, (_, chunk) => chunk);
  forEachRow(heap, M, chunks, stream, (row, lane, steps, width, stepBytes) => {
    const numbers = M.isDouble ? heap.doubles : heap.floats;
    for (let step = steps; step < steps + width * stepBytes; step += stepBytes) {
      const place = (step + 4 * LANES) / numbers.BYTES_PER_ELEMENT + parts * lane;
      const [a, b] = [numbers[place], M.isComplex ? numbers[place + 1] : 0];
      if (a === 0 && b === 0) continue;
      is.push(rowPlaces[row]);
      js.push(columnPlaces[heap.words[step / 4 + lane] / (8 * parts)]);
      re.push(a);
      im.push(b);
    }
  });
  const values = fromParts(Float64Array.from(re), M.isComplex ? Float64Array.from(im) : null);
  const { rows, columns } = M;
  return assemble({ rows, columns, rowIndices: Int32Array.from(is), columnIndices: Int32Array.from(js), values });
}
