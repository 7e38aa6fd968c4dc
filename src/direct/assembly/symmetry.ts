/** What the values of a matrix say of the factorization that suits it. */
import { conjugateIf, magnitude, realPart } from '../../dense/assembly/scalar';
import { array, Slice } from '../../ordering/assembly/memory';
import { HERMITIAN, MAY_BE_DEFINITE, STRONG_DIAGONAL, SYMMETRIC, SYMMETRIC_PATTERN } from '../layout';
import { Matrix } from './matrix';

/** A diagonal is strong if no |a_ij| is more than this many times √|a_ii a_jj|. */
const STRONG_RATIO: f64 = 16;
/** Lets rounding pass in a 2 by 2 minor that is zero. */
const DEFINITE_RATIO: f64 = 1.000001;
/** However large the rest of their rows, two entries that differ by more than this share of √|a_ii a_jj| are unequal. */
const MOST_NOISE: f64 = 1e-9;
const UNKNOWN: f64 = -1;

/** The test of one matrix. */
let matrix: Matrix = changetype<Matrix>(0);
let tolerance: f64 = 0;
let flags = 0;
/** √|a_ii|, for the rows that have been reached. */
let roots: Slice<f64> = changetype<Slice<f64>>(0);
/** The largest magnitude in each row, found when first needed. */
let rowSizes: Slice<f64> = changetype<Slice<f64>>(0);

function rowSize(i: i32): f64 {
  if (rowSizes[i] === UNKNOWN) {
    let largest: f64 = 0;
    for (let p = matrix.pointers[i]; p < matrix.pointers[i + 1]; p++)
      largest = max(largest, magnitude(matrix.entry(p)));
    rowSizes[i] = largest;
  }
  return rowSizes[i];
}

function compare(i: i32, j: i32, entry: v128, mirror: v128): void {
  const size = magnitude(entry);
  const mean = roots[i] * roots[j];
  if (size > DEFINITE_RATIO * mean) flags &= ~MAY_BE_DEFINITE;
  if (size > STRONG_RATIO * mean) flags &= ~STRONG_DIAGONAL;
  const gap = magnitude(f64x2.sub(entry, mirror));
  const conjugateGap = magnitude(f64x2.sub(entry, conjugateIf<v128>(true, mirror)));
  if (max(gap, conjugateGap) <= tolerance * mean) return;
  const noise = tolerance * min(rowSize(i), rowSize(j));
  const allowed = max(tolerance * max(mean, size), mean > 0 ? min(noise, MOST_NOISE * mean) : noise);
  if (gap > allowed) flags &= ~SYMMETRIC;
  if (conjugateGap > allowed) flags &= ~HERMITIAN;
}

function compareUnmirrored(i: i32, position: i32): void {
  flags &= ~SYMMETRIC_PATTERN;
  compare(i, matrix.columns[position], matrix.entry(position), f64x2.splat(0));
}

/** Compares row i up to the diagonal with column i. `cursors` hold each row's first entry that has not been seen. */
function compareRow(i: i32, cursors: Slice<i32>): void {
  const pointers = matrix.pointers;
  const columns = matrix.columns;
  const isReal = !matrix.im;
  const re = matrix.re;
  for (let p = pointers[i], end = pointers[i + 1]; p < end && columns[p] <= i; p++) {
    const j = columns[p];
    const last = pointers[j + 1];
    let q = j === i ? p : cursors[j];
    while (q < last && columns[q] < i) compareUnmirrored(j, q++);
    const isMirrored = q < last && columns[q] === i;
    cursors[j] = q + <i32>isMirrored;
    cursors[i] = p + 1;
    if (!isMirrored) compareUnmirrored(i, p);
    else if (!isReal || re[p] !== re[q] || abs(re[p]) > DEFINITE_RATIO * roots[i] * roots[j])
      compare(i, j, matrix.entry(p), matrix.entry(q));
  }
}

/** The flags of layout.ts that hold. The tolerance is relative to √|a_ii a_jj|, or to the smaller of the two rows. */
export function classify(given: Matrix, givenTolerance: f64): i32 {
  const n = given.order;
  matrix = given;
  tolerance = givenTolerance;
  flags = HERMITIAN | SYMMETRIC | MAY_BE_DEFINITE | STRONG_DIAGONAL | SYMMETRIC_PATTERN;
  roots = array<f64>(n);
  rowSizes = array<f64>(n);
  const cursors = array<i32>(n);
  for (let i = 0; i < n && flags & (HERMITIAN | SYMMETRIC); i++) {
    const diagonal = matrix.diagonal(i);
    roots[i] = sqrt(magnitude(diagonal));
    rowSizes[i] = UNKNOWN;
    cursors[i] = matrix.pointers[i];
    if (!(realPart(diagonal) > 0)) flags &= ~MAY_BE_DEFINITE;
    compareRow(i, cursors);
  }
  for (let i = 0; i < n && flags & (HERMITIAN | SYMMETRIC); i++) {
    for (let p = cursors[i]; p < matrix.pointers[i + 1]; p++) compareUnmirrored(i, p);
  }
  if (flags & HERMITIAN) return flags;
  return flags & SYMMETRIC ? flags & ~MAY_BE_DEFINITE : 0;
}
