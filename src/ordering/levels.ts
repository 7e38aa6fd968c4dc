/**
 * Sizes on a logarithmic scale of whole numbers, read off the bits of a double. Sums of levels are exact and the same
 * in every engine, and scaling a matrix by a power of two shifts all its levels alike.
 */
import type { Csr } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';

const FRACTION_BITS = 5;
/** A level is about `OCTAVE · log₂|a|`. */
const OCTAVE = 1 << FRACTION_BITS;
const SHIFT = 20 - FRACTION_BITS;
const LEVEL_OF_ONE = 1023 * OCTAVE;
/** Weights stay within 2^±250, so that their products with entries stay in range. */
const LARGEST_WEIGHT = 250 * OCTAVE;
const BALANCING_SWEEPS = 8;

/** The level of a stored zero. */
export const ABSENT = -(2 ** 30);

/** The level of |re| + |im| for each entry. */
export function levelsOf({ values }: Csr): Int32Array {
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const bits = new DataView(new ArrayBuffer(8));
  const levels = new Int32Array(re.length);
  for (let p = 0; p < re.length; p++) {
    const size = Math.abs(re[p]) + (im ? Math.abs(im[p]) : 0);
    bits.setFloat64(0, size);
    levels[p] = size === 0 ? ABSENT : (bits.getInt32(0) >> SHIFT) - LEVEL_OF_ONE;
  }
  return levels;
}

/** Numbers with the given levels, up to a common factor that centres them on 1. */
export function weightsFrom(levels: Float64Array): Float64Array {
  let [least, greatest] = [Infinity, -Infinity];
  for (let j = 0; j < levels.length; j++) {
    least = Math.min(least, levels[j]);
    greatest = Math.max(greatest, levels[j]);
  }
  const middle = Math.floor((least + greatest) / 2);
  const bits = new DataView(new ArrayBuffer(8));
  return levels.map((level) => {
    bits.setInt32(0, (Math.max(-LARGEST_WEIGHT, Math.min(LARGEST_WEIGHT, level - middle)) + LEVEL_OF_ONE) << SHIFT);
    return bits.getFloat64(0);
  });
}

/**
 * The levels of the column factors in Ruiz's equilibration, which divides each row and each column by the square root
 * of its largest entry until all are near 1. It treats a symmetric matrix symmetrically.
 */
export function balanceColumns({ rows: n, rowPointers, columnIndices }: Csr, levels: Int32Array): Float64Array {
  const [rowShifts, columnShifts, columnPeaks] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
  for (let sweep = 0, largestStep = Infinity; sweep < BALANCING_SWEEPS && largestStep > OCTAVE / 4; sweep++) {
    columnPeaks.fill(ABSENT);
    // The first sweep also removes the scale of the whole matrix, which must not decide whether a second follows.
    largestStep = sweep === 0 ? Infinity : 0;
    for (let i = 0; i < n; i++) {
      let rowPeak = ABSENT;
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        if (levels[p] === ABSENT) continue;
        const j = columnIndices[p];
        const level = levels[p] + rowShifts[i] + columnShifts[j];
        if (level > rowPeak) rowPeak = level;
        if (level > columnPeaks[j]) columnPeaks[j] = level;
      }
      if (rowPeak === ABSENT) continue;
      rowShifts[i] -= rowPeak >> 1;
      largestStep = Math.max(largestStep, Math.abs(rowPeak >> 1));
    }
    for (let j = 0; j < n; j++) {
      if (columnPeaks[j] === ABSENT) continue;
      columnShifts[j] -= columnPeaks[j] >> 1;
      largestStep = Math.max(largestStep, Math.abs(columnPeaks[j] >> 1));
    }
  }
  // An empty column follows another, so that the scale of the matrix shifts it too.
  const spare = columnShifts[columnPeaks.findIndex((peak) => peak !== ABSENT)] ?? 0;
  const shifts = new Float64Array(n);
  for (let j = 0; j < n; j++) shifts[j] = columnPeaks[j] === ABSENT ? spare : columnShifts[j];
  return shifts;
}
