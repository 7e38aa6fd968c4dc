/**
 * Shows in one pass that the diagonal will serve, which saves a matching. Scaled by the diagonal, no entry may be large,
 * or exceed its mirror image by much.
 * A row with a zero there is a *constraint*, and needs a neighbour of its own whose elimination will fill the zero in:
 * see ../diagonal-preference.ts. Those pairs and the other diagonal entries also prove a full structural rank.
 */
import { magnitude } from '../../dense/assembly/scalar';
import { array, record, Slice, zeros } from '../../ordering/assembly/memory';
import { STRONG_PIVOT, STRONG_RATIO } from '../layout';
import { Matrix } from './matrix';
import { exponentOf, powerOfTwo, scaleByDiagonal } from './scaling';

/** In units of √|a_ii a_jj|. A matching would leave 1, and convection on irregular cells has a little more. */
const MOST_EXCESS: f64 = 1.25;

/** This share of the constraints, such as those on a boundary, may be ordered too early. They are then delayed. */
const MOST_DELAYED: f64 = 0.03;

/** The role of a row and of the column with its number. */
const FREE: u8 = 0;
const PAIRED: u8 = 1;
const CONSTRAINT: u8 = 2;

@unmanaged
class DiagonalTest {
  matrix: Matrix;
  /** A symmetric factorization reads one triangle, so the scales of all rows must be in one ratio to those of their columns. */
  isSymmetric: bool;
  rowScales: Slice<f64>;
  columnScales: Slice<f64>;
  roles: Slice<u8>;
  /** √|a_ii| */
  roots: Slice<f64>;
  /** For the column of a constraint, its largest entry in the scaled rows of the others. */
  peaks: Slice<f64>;

  /** For a row that is no constraint. */
  isModerate(i: i32): bool {
    const matrix = this.matrix;
    const scale = this.rowScales[i];
    for (let p = matrix.pointers[i], end = matrix.pointers[i + 1]; p < end; p++) {
      const j = matrix.columns[p];
      const size = magnitude(matrix.entry(p));
      if (this.roles[j] === CONSTRAINT) {
        this.peaks[j] = max(this.peaks[j], scale * size);
        continue;
      }
      const allowed = MOST_EXCESS * this.roots[i] * this.roots[j];
      if (size <= allowed) continue;
      // Such an excess compounds along a path, and other scales would remove it.
      const isOneSided = size - magnitude(matrix.at(j, i)) > allowed;
      if (isOneSided || !(scale * size * this.columnScales[j] <= STRONG_RATIO)) return false;
    }
    return true;
  }

  /** Brings the largest entries of its row and its column to between 1 and 2. */
  scaleConstraint(i: i32): bool {
    const matrix = this.matrix;
    let peak: f64 = 0;
    for (let p = matrix.pointers[i], end = matrix.pointers[i + 1]; p < end; p++) {
      const size = magnitude(matrix.entry(p));
      if (this.roles[matrix.columns[p]] !== CONSTRAINT) peak = max(peak, size * this.columnScales[matrix.columns[p]]);
      else if (size > 0) return false;
    }
    const ratio = this.rowScales[i] / this.columnScales[i];
    this.columnScales[i] = powerOfTwo(-exponentOf(this.peaks[i]));
    this.rowScales[i] = this.isSymmetric ? ratio * this.columnScales[i] : powerOfTwo(-exponentOf(peak));
    return peak < Infinity && this.peaks[i] < Infinity;
  }

  /** With a neighbour whose row has at most this length. */
  pairConstraint(i: i32, longest: i32): bool {
    const matrix = this.matrix;
    for (let p = matrix.pointers[i], end = matrix.pointers[i + 1]; p < end; p++) {
      const j = matrix.columns[p];
      if (this.roles[j] !== FREE || matrix.length(j) > longest) continue;
      if (!this.isStrong(i, j, matrix.entry(p)) || !this.isStrong(j, i, matrix.at(j, i))) continue;
      this.roles[j] = PAIRED;
      return true;
    }
    return false;
  }

  private isStrong(i: i32, j: i32, entry: v128): bool {
    return this.rowScales[i] * magnitude(entry) * this.columnScales[j] >= STRONG_PIVOT;
  }
}

/** If it returns true, the scales are powers of two that suit pivots on the diagonal. */
export function scaleForDiagonalPivots(
  matrix: Matrix,
  isSymmetric: bool,
  rowScales: Slice<f64>,
  columnScales: Slice<f64>,
): bool {
  const n = matrix.order;
  const roles = array<u8>(n);
  const test = record<DiagonalTest>();
  test.matrix = matrix;
  test.rowScales = rowScales;
  test.columnScales = columnScales;
  test.roles = roles;
  test.isSymmetric = isSymmetric;
  test.roots = array<f64>(n);
  test.peaks = zeros<f64>(n);
  scaleByDiagonal(matrix, rowScales, columnScales);
  for (let i = 0; i < n; i++) {
    test.roots[i] = sqrt(magnitude(matrix.at(i, i)));
    roles[i] = test.roots[i] > 0 ? FREE : CONSTRAINT;
  }
  for (let i = 0; i < n; i++) if (roles[i] !== CONSTRAINT && !test.isModerate(i)) return false;
  let constraints = 0;
  let delayed = 0;
  for (let i = 0; i < n; i++) {
    if (roles[i] !== CONSTRAINT) continue;
    constraints++;
    if (!test.scaleConstraint(i)) return false;
    if (test.pairConstraint(i, matrix.length(i))) continue;
    if (!test.pairConstraint(i, n)) return false;
    delayed++;
  }
  return delayed <= MOST_DELAYED * constraints;
}
