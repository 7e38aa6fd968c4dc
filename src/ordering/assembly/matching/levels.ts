/** The sizes of a matrix's entries as levels, which ../../level-scale.ts defines. */
import { ABSENT, LEVEL_OF_ONE, LEVEL_SHIFT, OCTAVE } from '../../level-scale';
import { array, filled, Ints, mark, rewind, Slice, zeros } from '../memory';
import { spend } from '../progress';

const BALANCING_SWEEPS = 8;

/** A square matrix in compressed rows, with levels for values. */
@unmanaged
export class LevelMatrix {
  size: i32;
  pointers: Ints;
  columns: Ints;
  levels: Ints;
}

/** Writes the levels of |re| + |im|, where `im` may be null. */
export function measureLevels(re: Slice<f64>, im: Slice<f64>, count: i32, levels: Ints): void {
  for (let p = 0; p < count; p++) {
    const size = abs(re[p]) + (im ? abs(im[p]) : 0);
    levels[p] = size === 0 ? ABSENT : <i32>(reinterpret<u64>(size) >> (32 + LEVEL_SHIFT)) - LEVEL_OF_ONE;
  }
  spend(count);
}

/**
 * The levels of the column factors in Ruiz's equilibration, which divides each row and each column by the square root
 * of its largest entry until all are near 1. It treats a symmetric matrix symmetrically.
 */
export function balanceColumns(A: LevelMatrix): Slice<f64> {
  const n = A.size;
  const result = array<f64>(n);
  const position = mark();
  const rowShifts = zeros<i32>(n);
  const columnShifts = zeros<i32>(n);
  const peaks = filled(n, ABSENT);
  for (let sweep = 0, largestStep = i32.MAX_VALUE; sweep < BALANCING_SWEEPS && largestStep > OCTAVE / 4; sweep++) {
    for (let j = 0; j < n; j++) peaks[j] = ABSENT;
    // The first sweep also removes the scale of the whole matrix, which must not decide whether a second follows.
    largestStep = sweep === 0 ? i32.MAX_VALUE : 0;
    for (let i = 0; i < n; i++) {
      const step = stepFor(measureRow(A, i, rowShifts[i], columnShifts, peaks));
      rowShifts[i] -= step;
      largestStep = max(largestStep, abs(step));
    }
    for (let j = 0; j < n; j++) {
      columnShifts[j] -= stepFor(peaks[j]);
      largestStep = max(largestStep, abs(stepFor(peaks[j])));
    }
  }
  // An empty column follows another, so that the scale of the matrix shifts it too.
  let spare = 0;
  for (let j = n - 1; j >= 0; j--) if (!isEmpty(peaks[j])) spare = columnShifts[j];
  for (let j = 0; j < n; j++) result[j] = isEmpty(peaks[j]) ? spare : columnShifts[j];
  rewind(position);
  return result;
}

/** Shifts are far too small to lift ABSENT among the true levels. */
function isEmpty(peak: i32): bool {
  return peak < ABSENT / 2;
}

function stepFor(peak: i32): i32 {
  return isEmpty(peak) ? 0 : peak >> 1;
}

/** Returns the peak of shifted row i, and raises the peaks of its columns. */
function measureRow(A: LevelMatrix, i: i32, rowShift: i32, columnShifts: Ints, columnPeaks: Ints): i32 {
  const columns = A.columns;
  const levels = A.levels;
  let peak = ABSENT;
  for (let p = A.pointers[i], end = A.pointers[i + 1]; p < end; p++) {
    const j = columns[p];
    const level = levels[p] + rowShift + columnShifts[j];
    peak = max(peak, level);
    columnPeaks[j] = max(columnPeaks[j], level);
  }
  spend(A.pointers[i + 1] - A.pointers[i]);
  return peak;
}
