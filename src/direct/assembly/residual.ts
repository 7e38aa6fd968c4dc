/** The residual of a solution together with its backward error, in one pass over A. */
import { bytesOf, lessProduct, loadScalar, realPart, storeScalar, swapParts } from '../../dense/assembly/scalar';
import { Slice } from '../../ordering/assembly/memory';
import { Matrix } from './matrix';

const ROUNDING: f64 = f64.EPSILON / 2;

/** |re| + |im|, as LAPACK measures complex numbers. */
export function sizeOf<T>(z: v128): f64 {
  const parts = f64x2.abs(z);
  return realPart(isVector<T>() ? f64x2.add(parts, swapParts(parts)) : parts);
}

/** r ← r - A x, terms ← |A| |x|, and maxima ← the largest entry of each row. */
export function subtractMatrixProduct<T>(
  matrix: Matrix,
  x: usize,
  r: usize,
  terms: Slice<f64>,
  maxima: Slice<f64>,
): void {
  const columns = matrix.columns;
  for (let i = 0, p = 0; i < matrix.order; i++) {
    let rest = loadScalar<T>(r + bytesOf<T>(i));
    let sum: f64 = 0;
    let largest = f64x2.splat(0);
    for (const end = matrix.pointers[i + 1]; p < end; p++) {
      const entry = matrix.entryAs<T>(p);
      const known = loadScalar<T>(x + bytesOf<T>(columns[p]));
      rest = lessProduct<T>(rest, entry, known);
      sum += sizeOf<T>(entry) * sizeOf<T>(known);
      largest = f64x2.pmax(largest, f64x2.abs(entry));
    }
    storeScalar<T>(r + bytesOf<T>(i), rest);
    terms[i] = sum;
    maxima[i] = sizeOf<T>(largest);
  }
}

function measureAs<T>(matrix: Matrix, x: usize, b: usize, r: usize, terms: Slice<f64>): f64 {
  const n = matrix.order;
  const maxima = terms.from(n);
  memory.copy(r, b, bytesOf<T>(n));
  subtractMatrixProduct<T>(matrix, x, r, terms, maxima);
  let largest: f64 = 0;
  for (let i = 0; i < n; i++) {
    const size = sizeOf<T>(loadScalar<T>(x + bytesOf<T>(i)));
    if (!(size < Infinity)) return NaN;
    if (size > largest) largest = size;
  }
  const tiny = 1000 * ROUNDING * <f64>n;
  let error: f64 = 0;
  for (let i = 0; i < n; i++) {
    const right = sizeOf<T>(loadScalar<T>(b + bytesOf<T>(i)));
    const reach = maxima[i] * largest;
    const divisor = terms[i] + (terms[i] + right > tiny * (reach + right) ? right : reach);
    const size = sizeOf<T>(loadScalar<T>(r + bytesOf<T>(i)));
    if (size !== 0 && !(size <= error * divisor)) error = max(error, size / divisor);
  }
  return error;
}

/**
 * Sets r = b - A x, and returns max |r_i| / (|A| |x| + |b|)_i, or NaN after an overflow. In a row where that divisor is
 * tiny, as for a sparse x and b, it is (|A| |x|)_i + ‖x‖∞ max_j |a_ij| instead. `scratch` has room for 2n doubles.
 * M. Arioli, J. W. Demmel and I. S. Duff, SIAM J. Matrix Anal. Appl. 10 (1989) 165-190.
 */
export function measureResidual(
  matrix: Matrix,
  isComplex: bool,
  x: usize,
  b: usize,
  r: usize,
  scratch: Slice<f64>,
): f64 {
  return isComplex ? measureAs<v128>(matrix, x, b, r, scratch) : measureAs<f64>(matrix, x, b, r, scratch);
}

/** y ← y + x */
export function addDoubles(y: Slice<f64>, x: Slice<f64>, length: i32): void {
  for (let i = 0; i < length; i++) y[i] += x[i];
}
