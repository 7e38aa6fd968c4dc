/** Scalings by powers of two, which change no rounding but decide which pivots count as small. */
import { magnitude } from '../../dense/assembly/scalar';
import { Slice, zeros } from '../../ordering/assembly/memory';
import { Matrix } from './matrix';

export function exponentOf(x: f64): i32 {
  return <i32>(reinterpret<u64>(x) >> 52) - 1023;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(max(-1022, min(exponent, 1023)) + 1023)) << 52);
}

/**
 * Powers of two that bring each nonzero diagonal entry to between 1 and 4. The row scales are the column scales or half
 * of them, whichever makes the scaled matrix the same for A and for 2 A.
 */
export function scaleByDiagonal(matrix: Matrix, rowScales: Slice<f64>, columnScales: Slice<f64>): void {
  let parity = -1;
  for (let i = 0; i < matrix.order; i++) {
    const size = magnitude(matrix.at(i, i));
    if (parity < 0 && size > 0) parity = exponentOf(size) & 1;
    columnScales[i] = size > 0 ? powerOfTwo(-((exponentOf(size) - parity) >> 1)) : 1;
  }
  for (let i = 0; i < matrix.order; i++) rowScales[i] = parity > 0 ? columnScales[i] / 2 : columnScales[i];
}

/** Whether these scales bring the largest magnitude of every row and column to within `factor` of 1. */
export function isBalanced(matrix: Matrix, rowScales: Slice<f64>, columnScales: Slice<f64>, factor: f64): bool {
  const columnSizes = zeros<f64>(matrix.order);
  for (let i = 0, p = 0; i < matrix.order; i++) {
    let largest: f64 = 0;
    for (const end = matrix.pointers[i + 1]; p < end; p++) {
      const j = matrix.columns[p];
      const size = rowScales[i] * magnitude(matrix.entry(p)) * columnScales[j];
      if (size > largest) largest = size;
      if (size > columnSizes[j]) columnSizes[j] = size;
    }
    if (largest > factor || largest * factor < 1) return false;
  }
  for (let j = 0; j < matrix.order; j++) if (columnSizes[j] * factor < 1) return false;
  return true;
}
