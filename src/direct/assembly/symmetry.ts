/** What the values of a matrix say of the factorization that suits it. */
import { conjugateIf, magnitude, realPart } from '../../dense/assembly/scalar';
import { array } from '../../ordering/assembly/memory';
import { HERMITIAN, MAY_BE_DEFINITE, STRONG_DIAGONAL, SYMMETRIC, SYMMETRIC_PATTERN } from '../layout';
import { Matrix } from './matrix';

/** A diagonal is strong if no |a_ij| is more than this many times √|a_ii a_jj|. */
const STRONG_RATIO: f64 = 16;
/** Lets rounding pass in a 2 by 2 minor that is zero. */
const DEFINITE_RATIO: f64 = 1.000001;

/** The flags of layout.ts that hold. `tolerance` is relative to √|a_ii a_jj|, or to the smaller of the two rows. */
export function classify(matrix: Matrix, tolerance: f64): i32 {
  const n = matrix.order;
  const pointers = matrix.pointers;
  const columns = matrix.columns;
  let flags = HERMITIAN | SYMMETRIC | MAY_BE_DEFINITE | STRONG_DIAGONAL | SYMMETRIC_PATTERN;
  const roots = array<f64>(n);
  const rowSizes = array<f64>(n);
  for (let i = 0; i < n; i++) {
    let largest = f64x2.splat(0);
    for (let p = pointers[i], end = pointers[i + 1]; p < end; p++)
      largest = f64x2.pmax(largest, f64x2.abs(matrix.entry(p)));
    rowSizes[i] = magnitude(largest);
    const diagonal = matrix.diagonal(i);
    roots[i] = sqrt(magnitude(diagonal));
    if (!(realPart(diagonal) > 0)) flags &= ~MAY_BE_DEFINITE;
  }
  // Rows are visited in order, so the search for mirror images only moves forward in each row.
  const cursors = array<i32>(n);
  cursors.copy(pointers, n);
  for (let i = 0; i < n; i++) {
    for (let p = pointers[i], end = pointers[i + 1]; p < end; p++) {
      const j = columns[p];
      const last = pointers[j + 1];
      let q = cursors[j];
      while (q < last && columns[q] < i) q++;
      cursors[j] = q;
      const entry = matrix.entry(p);
      const isMirrored = q < last && columns[q] === i;
      if (!isMirrored) flags &= ~SYMMETRIC_PATTERN;
      const mirror = isMirrored ? matrix.entry(q) : f64x2.splat(0);
      const size = magnitude(entry);
      const mean = roots[i] * roots[j];
      if (size > DEFINITE_RATIO * mean)
        flags &= size > STRONG_RATIO * mean ? ~(MAY_BE_DEFINITE | STRONG_DIAGONAL) : ~MAY_BE_DEFINITE;
      if (!matrix.im && realPart(entry) === realPart(mirror)) continue;
      const allowed = tolerance * max(mean, min(rowSizes[i], rowSizes[j]));
      if (magnitude(f64x2.sub(entry, mirror)) > allowed) flags &= ~SYMMETRIC;
      if (magnitude(f64x2.sub(entry, conjugateIf<v128>(true, mirror))) > allowed) flags &= ~HERMITIAN;
    }
    if (!(flags & (HERMITIAN | SYMMETRIC))) return 0;
  }
  return flags & HERMITIAN ? flags : flags & ~MAY_BE_DEFINITE;
}
