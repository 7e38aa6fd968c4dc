/** Gaussian elimination by rows, on the pattern of A and the diagonal. */

import { get, set } from '../../../space/simd/assembly/arrays';
import { NEGATIVE_PIVOT, OVERFLOW, USABLE_PIVOT, ZERO_PIVOT } from '../layout';
import { Factors } from './factors';
import { conjugate, fromReal, minus, over, plus, real, scale, size, times } from './scalar';

/** A pivot that cancellation leaves this small beside a_ii is rounding noise. */
const NOISE: f64 = 1.0 / 1125899906842624.0; // 2^-50
/** Discarded fill of this size beside a_ii is thousands of times a rounding in single precision. */
const INEXACT: f64 = 1.0 / 4096.0;
/** A row of U this many times longer than the part of the row that it updates is searched, not read through. */
const LONG_ROW: usize = 12;

/** Copies row i of A to `work`, with its diagonal entry times 1 + shift, and returns its sum. */
function scatterRow<T>(factors: Factors, i: usize, shift: f64): T {
  const A = factors.A;
  const columns = A.columns;
  const values = A.values;
  const work = factors.work;
  let sum = fromReal<T>(0);
  set<T>(work, i, sum);
  for (let p = A.start(i), end = A.end(i); p < end; p++) {
    set<T>(work, get<u32>(columns, p), get<T>(values, p));
    sum = plus(sum, get<T>(values, p));
  }
  const raise = scale(shift, get<T>(work, i));
  set<T>(work, i, plus(get<T>(work, i), raise));
  return plus(sum, raise);
}

/** work[j] -= l · u_kj for the entries of U from `start` up to `end`. What lands outside the pattern is never read. */
function subtractRow<T>(factors: Factors, l: T, start: usize, end: usize): void {
  const columns = factors.U.columns;
  const values = factors.U.values;
  const work = factors.work;
  for (let q = start; q < end; q++) {
    const j = get<u32>(columns, q);
    set<T>(work, j, minus(get<T>(work, j), times(values, q, l)));
  }
}

/** The same for column j alone, found by bisection in a row that is not empty. */
function subtractEntry<T>(factors: Factors, l: T, start: usize, end: usize, j: usize): void {
  const columns = factors.U.columns;
  let low = start;
  for (let count = end - start; count > 1; count -= count >> 1) {
    const middle = low + (count >> 1);
    low = select<usize>(middle, low, get<usize>(columns, middle) <= j);
  }
  if (get<usize>(columns, low) === j) subtractRow(factors, l, low, low + 1);
}

/** For each k < i in row i: l_ik = a_ik / d_k, and a_ij -= l_ik u_kj. Returns (L (D + U) ones)_i. */
function eliminateLower<T>(factors: Factors, i: usize): T {
  const A = factors.A;
  const L = factors.L;
  const endOfA = A.end(i);
  let sum = fromReal<T>(0);
  for (let p = L.start(i), last = L.end(i); p < last; p++) {
    let k: usize;
    let start: usize;
    // The first entry of A's row that can change, apart from the diagonal.
    let r: usize;
    if (factors.isHermitian) {
      // Row k of U has already given l_ik, and only its entries from column i on are needed.
      k = get<u32>(L.columns, p);
      start = get<u32>(factors.cursors, k);
      set<u32>(factors.cursors, k, start + 1);
      r = endOfA - (factors.U.end(i) - factors.U.start(i));
    } else {
      r = A.start(i) + p - L.start(i);
      k = get<u32>(A.columns, r++);
      start = factors.U.start(k);
      set<u32>(L.columns, p, k);
      set<T>(L.values, p, over(get<T>(factors.work, k), get<T>(factors.pivots, k)));
    }
    const l = get<T>(L.values, p);
    const end = factors.U.end(k);
    sum = plus(sum, times(factors.rowSums, k, l));
    if (end - start <= LONG_ROW * (endOfA - r) + 1) {
      inline.always(subtractRow(factors, l, start, end));
      continue;
    }
    subtractEntry(factors, l, start, factors.isHermitian ? start + 1 : end, i);
    for (; r < endOfA; r++) {
      const j = get<usize>(A.columns, r);
      if (j !== i) subtractEntry(factors, l, start, end, j);
    }
  }
  return sum;
}

/** Stores row i of U, and returns its sum. */
function gatherUpper<T>(factors: Factors, i: usize): T {
  const U = factors.U;
  let sum = fromReal<T>(0);
  for (let q = U.start(i), end = U.end(i), p = factors.A.end(i) - (end - q); q < end; q++, p++) {
    const j = get<u32>(factors.A.columns, p);
    set<u32>(U.columns, q, j);
    set<T>(U.values, q, get<T>(factors.work, j));
    sum = plus(sum, get<T>(factors.work, j));
  }
  return sum;
}

/** l_ji = conj(u_ij / d_i) */
function mirrorUpper<T>(factors: Factors, i: usize, pivot: T): void {
  const L = factors.L;
  const U = factors.U;
  for (let q = U.start(i), end = U.end(i); q < end; q++) {
    const j = get<u32>(U.columns, q);
    const p = get<u32>(factors.cursors, j);
    set<u32>(factors.cursors, j, p + 1);
    set<u32>(L.columns, p, i);
    set<T>(L.values, p, conjugate(over(get<T>(U.values, q), pivot)));
  }
  set<u32>(factors.cursors, i, U.start(i));
}

function isFiniteRun<T>(values: usize, start: usize, end: usize): bool {
  for (let p = start; p < end; p++) if (!(size(get<T>(values, p)) < Infinity)) return false;
  return true;
}

function eliminateRow<T>(factors: Factors, i: usize, omega: f64, shift: f64, leastPivot: f64): i32 {
  const L = factors.L;
  const U = factors.U;
  const sumOfA = scatterRow<T>(factors, i, shift);
  const diagonalSize = size(get<T>(factors.work, i));
  const sumOfLower = eliminateLower<T>(factors, i);
  const sumOfUpper = gatherUpper<T>(factors, i);
  let pivot = get<T>(factors.work, i);
  // The fill that the row discards is (A ones - P ones)_i.
  const discarded = minus(minus(minus(sumOfA, sumOfLower), sumOfUpper), pivot);
  if (size(discarded) > INEXACT * diagonalSize) factors.inexactRows++;
  if (omega > 0) pivot = plus(pivot, scale(omega, discarded));
  if (factors.isHermitian) pivot = fromReal<T>(real(pivot));
  set<T>(factors.pivots, i, pivot);
  set<T>(factors.rowSums, i, plus(pivot, sumOfUpper));

  if (!(size(pivot) < Infinity)) return OVERFLOW;
  // A sum is finite only if all its terms are.
  if (!(size(sumOfLower) < Infinity || isFiniteRun<T>(L.values, L.start(i), L.end(i)))) return OVERFLOW;
  if (!(size(sumOfUpper) < Infinity || isFiniteRun<T>(U.values, U.start(i), U.end(i)))) return OVERFLOW;
  if (size(pivot) <= max(NOISE, leastPivot) * diagonalSize) return ZERO_PIVOT;
  if (!factors.isHermitian) return USABLE_PIVOT;
  mirrorUpper(factors, i, pivot);
  return real(pivot) < 0 ? NEGATIVE_PIVOT : USABLE_PIVOT;
}

/** Forgets the rows that are done. */
export function restart(factors: Factors): void {
  factors.rowsDone = 0;
  factors.inexactRows = 0;
  memory.copy(factors.cursors, factors.L.pointers, 4 * factors.rows);
}

/**
 * Eliminates the rows of A + shift · diag(A) up to `to`, or up to the first whose pivot is not usable. The share `omega`
 * of a row's discarded fill goes to its pivot, which counts as zero up to `leastPivot` times the diagonal entry.
 */
export function eliminate(factors: Factors, to: usize, omega: f64, shift: f64, leastPivot: f64): i32 {
  for (; factors.rowsDone < to; factors.rowsDone++) {
    const outcome = factors.isComplex
      ? eliminateRow<v128>(factors, factors.rowsDone, omega, shift, leastPivot)
      : eliminateRow<f64>(factors, factors.rowsDone, omega, shift, leastPivot);
    if (outcome !== USABLE_PIVOT) return outcome;
  }
  return USABLE_PIVOT;
}

function divideRows<T>(factors: Factors, reciprocals: usize, from: usize, to: usize): void {
  const U = factors.U;
  const values = U.values;
  for (let i = from; i < to; i++) {
    const pivot = get<T>(factors.pivots, i);
    set<T>(reciprocals, i, over(fromReal<T>(1), pivot));
    for (let q = U.start(i), end = U.end(i); q < end; q++) set<T>(values, q, over(get<T>(values, q), pivot));
  }
}

/** Turns D + U into D (I + U), and stores the reciprocals of the pivots. */
export function divideByPivots(factors: Factors, reciprocals: usize, from: usize, to: usize): void {
  if (factors.isComplex) divideRows<v128>(factors, reciprocals, from, to);
  else divideRows<f64>(factors, reciprocals, from, to);
}
