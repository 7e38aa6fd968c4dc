/** The maximum product matching with its dual variables, from which the scalings are made. */
import type { Csr } from '../sparse/csr.js';
import { uploadIndices } from '../sparse/transfer.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { OrderingContext } from './context.js';
import { downloadIndices, type OrderingKernels, withKernels } from './kernels.js';
import { LEVEL_OF_ONE, LEVEL_SHIFT, OCTAVE } from './level-scale.js';

export interface StructuralRank {
  /** The order less the structural rank. Unless it is 0, the matrix is singular whatever its nonzero values. */
  readonly deficiency: number;
  /** A row and a column that a largest matching leaves out, if there are any. */
  readonly unmatched: { readonly row: number; readonly column: number } | null;
}

export interface Assignment extends StructuralRank {
  /** A permutation. A row with no match is given one of the columns left over. */
  readonly columnOfRow: Int32Array;
  /** level(a_ij) + v_j ≤ u_i, as a rule with equality on the matching. An empty row has u_i = -Infinity. */
  readonly u: Float64Array;
  readonly v: Float64Array;
}

/** Values pass through the heap in pieces of this length. */
const PIECE = 2 ** 13;

/** Stored zeros count as absent. */
export function assign(A: Csr, context: OrderingContext): Assignment {
  const [{ heap }, n] = [context, A.rows];
  return withKernels('matching', context, (kernels) => {
    const [pointers, columns] = [uploadIndices(heap, A.rowPointers), uploadIndices(heap, A.columnIndices)];
    const [matches, ...duals] = [heap.allocate(4 * n), heap.allocate(8 * n), heap.allocate(8 * n)] as const;
    kernels.matchRows(n, pointers, columns, uploadLevels(heap, kernels, A), matches, ...duals);
    const [u, v] = duals.map((address) => heap.doubles.slice(address / 8, address / 8 + n));
    const columnOfRow = downloadIndices(heap, matches, n);
    return { columnOfRow, u, v, ...completePermutation(columnOfRow) };
  });
}

function uploadLevels(heap: Heap, kernels: OrderingKernels, { values }: Csr): number {
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const levels = heap.allocate(4 * re.length);
  const [rePiece, imPiece] = [heap.allocate(8 * PIECE), im ? heap.allocate(8 * PIECE) : 0];
  for (let start = 0; start < re.length; start += PIECE) {
    const end = Math.min(start + PIECE, re.length);
    heap.doubles.set(re.subarray(start, end), rePiece / 8);
    if (im) heap.doubles.set(im.subarray(start, end), imPiece / 8);
    kernels.measureLevels(rePiece, imPiece, end - start, levels + 4 * start);
  }
  return levels;
}

/** Gives each row whose column is -1 a column that no other has. */
function completePermutation(columnOfRow: Int32Array): StructuralRank {
  const row = columnOfRow.indexOf(-1);
  if (row < 0) return { deficiency: 0, unmatched: null };
  const isTaken = new Uint8Array(columnOfRow.length);
  for (const column of columnOfRow) if (column >= 0) isTaken[column] = 1;
  let deficiency = 0;
  for (let i = row, spare = -1; i >= 0; i = columnOfRow.indexOf(-1, i)) {
    spare = isTaken.indexOf(0, spare + 1);
    columnOfRow[i] = spare;
    deficiency++;
  }
  return { deficiency, unmatched: { row, column: columnOfRow[row] } };
}

/** The numbers whose levels are `levelAt(i)`, or the nearest that are finite and normal. */
export function numbersFromLevels(length: number, levelAt: (i: number) => number): Float64Array {
  const [numbers, bits] = [new Float64Array(length), new DataView(new ArrayBuffer(8))];
  for (let i = 0; i < length; i++) {
    const level = Math.max(OCTAVE - LEVEL_OF_ONE, Math.min(LEVEL_OF_ONE, levelAt(i)));
    bits.setInt32(0, (level + LEVEL_OF_ONE) << LEVEL_SHIFT);
    numbers[i] = bits.getFloat64(0);
  }
  return numbers;
}

/** The level of the nearest power of two. */
export function roundToOctave(level: number): number {
  return OCTAVE * Math.round(level / OCTAVE);
}
