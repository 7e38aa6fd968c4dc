/** Entries in any order to canonical CSR. Indices are trusted. */
import { KrylovError } from '../errors.js';
import type { Csr } from './csr.js';
import { BLOCK, BLOCK_BITS, type Entries, scatterLocally, scratchFor } from './local-scatter.js';
import { type Field, imaginaryPart, mapParts, realPart, type Vector } from './vector.js';

export interface Triplets<F extends Field = Field> {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Vector<F>;
}

/** Up to this length, comparing all pairs of a row is faster than sorting it. */
const SHORT_ROW = 64;

/** The input is left as it is. */
export function assemble(triplets: Triplets): Csr {
  const { rowIndices, columnIndices, values } = triplets;
  return assembleInPlace({
    ...triplets,
    rowIndices: rowIndices.slice(),
    columnIndices: columnIndices.slice(),
    values: mapParts(values, (part) => part.slice()),
  });
}

/** Groups the entries by row with a stable counting sort. Takes over their arrays, and needs no second copy. */
export function assembleInPlace({ rows, columns, rowIndices, columnIndices, values }: Triplets): Csr {
  const rowPointers = new Int32Array(rows + 1);
  if (!replaceRowsByPositions(rowIndices, rowPointers)) {
    const entries = { columns: columnIndices, re: realPart(values), im: imaginaryPart(values) };
    if (!scatterLocally(rowIndices, entries)) scatterBySwaps(rowIndices, entries);
  }
  return canonicalize({ rows, columns, rowPointers, columnIndices, values });
}

/** Sets `rowPointers[i + 1]` to the start of row i. It moves to the end of the row as that is filled. */
export function findRowStarts(rowIndices: Int32Array, rowPointers: Int32Array): void {
  for (let p = 0; p < rowIndices.length; p++) rowPointers[rowIndices[p] + 1]++;
  for (let i = 1, start = 0; i < rowPointers.length; i++) {
    const length = rowPointers[i];
    rowPointers[i] = start;
    start += length;
  }
}

/** Fills `rowPointers`, and turns each row index into the position of its entry. Returns whether all are there. */
function replaceRowsByPositions(indices: Int32Array, rowPointers: Int32Array): boolean {
  findRowStarts(indices, rowPointers);
  let moved = 0;
  for (let p = 0; p < indices.length; p++) {
    indices[p] = rowPointers[indices[p] + 1]++;
    moved |= indices[p] ^ p;
  }
  return moved === 0;
}

function scatterBySwaps(positions: Int32Array, entries: Entries): void {
  moveToBlocks(positions, entries);
  const scratch = scratchFor(entries, Math.min(BLOCK, positions.length));
  for (let start = 0; start < positions.length; start += BLOCK) {
    permute(entries, start, positions.subarray(start, start + BLOCK), scratch);
  }
}

/** Swaps each entry into the block of its position. Blocks are filled in order, which the cache can follow. */
function moveToBlocks(positions: Int32Array, { columns, re, im }: Entries): void {
  const unsettled = Int32Array.from({ length: Math.ceil(positions.length / BLOCK) }, (_, block) => block * BLOCK);
  for (let block = 0; block < unsettled.length; block++) {
    const end = Math.min(positions.length, (block + 1) * BLOCK);
    // A sweep settles one entry with each swap, and does not wait for the one that comes back.
    while (unsettled[block] < end) {
      for (let p = unsettled[block]; p < end; p++) {
        const position = positions[p];
        const q = unsettled[position >> BLOCK_BITS]++;
        const column = columns[p];
        const real = re[p];
        positions[p] = positions[q];
        columns[p] = columns[q];
        re[p] = re[q];
        positions[q] = position;
        columns[q] = column;
        re[q] = real;
        if (im) {
          const imaginary = im[p];
          im[p] = im[q];
          im[q] = imaginary;
        }
      }
    }
  }
}

/** Moves the entry at `start + k` to `positions[k]`, for positions that fill the same stretch. */
function permute(
  { columns, re, im }: Entries,
  start: number,
  positions: Int32Array,
  scratch: Entries,
  count = positions.length,
): void {
  const { columns: movedColumns, re: movedRe, im: movedIm } = scratch;
  for (let k = 0; k < count; k++) {
    const to = positions[k] - start;
    movedColumns[to] = columns[start + k];
    movedRe[to] = re[start + k];
    if (im && movedIm) movedIm[to] = im[start + k];
  }
  for (let k = 0; k < count; k++) {
    columns[start + k] = movedColumns[k];
    re[start + k] = movedRe[k];
    if (im && movedIm) im[start + k] = movedIm[k];
  }
}

/** Sorts each row by column and adds duplicates in the order given. Takes over the arrays of `matrix`. */
export function canonicalize(matrix: Csr): Csr {
  const { rows, rowPointers, columnIndices, values } = matrix;
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const sortRow = rowSorter({ columns: columnIndices, re, im });
  let kept = 0;
  for (let i = 0; i < rows; i++) {
    const start = rowPointers[i];
    const end = rowPointers[i + 1];
    rowPointers[i] = kept;
    if (!isIncreasing(columnIndices, start, end)) {
      sortRow(start, end);
    } else if (kept === start) {
      kept = end;
      continue;
    }
    for (let p = start; p < end; p++) {
      if (p > start && columnIndices[p] === columnIndices[kept - 1]) {
        re[kept - 1] += re[p];
        if (im) im[kept - 1] += im[p];
        if (!Number.isFinite(re[kept - 1]) || (im && !Number.isFinite(im[kept - 1]))) {
          throw overflowAt(i, columnIndices[p]);
        }
      } else {
        columnIndices[kept] = columnIndices[p];
        re[kept] = re[p];
        if (im) im[kept] = im[p];
        kept++;
      }
    }
  }
  rowPointers[rows] = kept;
  if (kept === columnIndices.length) return matrix;
  // A copy frees the space of the duplicates, but is not worth its peak in memory for a few.
  const trim = kept > 0.9 * columnIndices.length ? 'subarray' : 'slice';
  return {
    ...matrix,
    columnIndices: columnIndices[trim](0, kept),
    values: mapParts(values, (part) => part[trim](0, kept)),
  };
}

function overflowAt(row: number, column: number): KrylovError {
  return new KrylovError(
    ({ ordinal }) =>
      `The duplicate entries at row ${ordinal(row)}, column ${column + 1} (counting from 1) overflow when added. ` +
      'Scale the matrix down.',
  );
}

function isIncreasing(columnIndices: Int32Array, start: number, end: number): boolean {
  for (let p = start + 1; p < end; p++) if (columnIndices[p] <= columnIndices[p - 1]) return false;
  return true;
}

/** Sorts a stretch of the entries by column, and keeps duplicates in their order. */
function rowSorter(entries: Entries): (start: number, end: number) => void {
  let positions = new Int32Array(0);
  let scratch = scratchFor(entries, 0);
  return (start, end) => {
    const length = end - start;
    if (length > positions.length) [positions, scratch] = [new Int32Array(length), scratchFor(entries, length)];
    (length <= SHORT_ROW ? rankByCounting : rankBySorting)(entries.columns, start, end, positions);
    permute(entries, start, positions, scratch, length);
  };
}

/** An entry's position follows from how many go before it. Sign bits count them with no branch to mispredict. */
function rankByCounting(columns: Int32Array, start: number, end: number, positions: Int32Array): void {
  for (let p = start; p < end; p++) {
    const column = columns[p];
    let position = p;
    for (let q = start; q < p; q++) {
      const isAfter = (column - columns[q]) >>> 31;
      position -= isAfter;
      positions[q - start] += isAfter;
    }
    positions[p - start] = position;
  }
}

/** Sorts the 64-bit keys (column, place), which the engine does natively. */
function rankBySorting(columns: Int32Array, start: number, end: number, positions: Int32Array): void {
  const keys = new BigUint64Array(end - start);
  const halves = new Int32Array(keys.buffer);
  keys[0] = 1n;
  const [low, high] = halves[0] === 1 ? [0, 1] : [1, 0];
  for (let k = 0; k < keys.length; k++) {
    halves[2 * k + high] = columns[start + k];
    halves[2 * k + low] = k;
  }
  keys.sort();
  for (let k = 0; k < keys.length; k++) positions[halves[2 * k + low]] = start + k;
}
