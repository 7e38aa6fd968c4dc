import { type Csr, positionOf } from './csr.js';
import { imaginaryPart, realPart } from './vector.js';

/** Assembly in floating point leaves a Hermitian matrix asymmetric by a few roundings. */
export const FEW_ROUNDINGS = 2 ** -46;
/** Cancellation in assembly, or a file with ten digits, leaves more. The solvers do not mind that much. */
export const HERMITIAN_TOLERANCE = 2 ** -30;

/**
 * The first entry (0-based) of a square matrix that differs from the conjugate of its mirror image, or null if the
 * matrix is Hermitian. `tolerance` is relative to the largest entry of the smaller of the two rows. Unless it is 0, a few
 * roundings of √|a_ii a_jj| pass too.
 */
export function findNonHermitianEntry(
  matrix: Csr,
  tolerance = HERMITIAN_TOLERANCE,
): { row: number; column: number } | null {
  const { rows, rowPointers, columnIndices } = matrix;
  const mirrors = new MirrorTest(matrix, tolerance);
  if (mirrors.holdsEverywhere()) return null;
  for (let row = 0; row < rows; row++) {
    for (let p = rowPointers[row]; p < rowPointers[row + 1]; p++) {
      const column = columnIndices[p];
      if (!mirrors.holds(row, p, positionOf(matrix, column, row))) return { row, column };
    }
  }
  return null;
}

class MirrorTest {
  private readonly re: Float64Array;
  private readonly im: Float64Array | null;
  private rowMaxima?: Float64Array;

  constructor(
    private readonly matrix: Csr,
    private readonly tolerance: number,
  ) {
    this.re = realPart(matrix.values);
    this.im = imaginaryPart(matrix.values);
  }

  /** For the entry of `row` at position p, whose mirror image is at `mirror`, or is not stored if that is -1. */
  holds(row: number, p: number, mirror: number): boolean {
    const { re, im, tolerance } = this;
    let gap = Math.abs(re[p] - (mirror < 0 ? 0 : re[mirror]));
    if (im) gap += Math.abs(im[p] + (mirror < 0 ? 0 : im[mirror]));
    if (gap === 0 || tolerance === 0) return gap === 0;
    const column = this.matrix.columnIndices[p];
    if (gap <= tolerance * Math.min(this.largestIn(row), this.largestIn(column))) return true;
    if (gap <= tolerance * Math.abs(re[p]) || (im && gap <= tolerance * Math.abs(im[p]))) return true;
    return !(gap > FEW_ROUNDINGS * (this.rootOfDiagonal(row) * this.rootOfDiagonal(column)));
  }

  /** One pass with no search: the mirror images of the upper triangle come up in each later row from left to right. */
  holdsEverywhere(): boolean {
    const next = this.matrix.rowPointers.slice();
    for (let row = 0; row < this.matrix.rows; row++) if (!this.holdsInRow(row, next)) return false;
    return true;
  }

  /** `next` has the first entry of each row that is not yet tested. */
  private holdsInRow(row: number, next: Int32Array): boolean {
    const { re, im, tolerance, rowMaxima } = this;
    const { rowPointers, columnIndices } = this.matrix;
    for (let p = next[row], end = rowPointers[row + 1]; p < end; p++) {
      const column = columnIndices[p];
      let mirror = column === row ? p : -1;
      if (column > row) {
        let q = next[column];
        const last = rowPointers[column + 1];
        for (; q < last && columnIndices[q] < row; q++) if (!this.holds(column, q, -1)) return false;
        if (q < last && columnIndices[q] === row) mirror = q++;
        next[column] = q;
      }
      // Most entries pass here, on row maxima that are already known.
      const allowed = rowMaxima ? tolerance * Math.min(rowMaxima[row], rowMaxima[column]) : 0;
      if (!im && Math.abs(re[p] - (mirror < 0 ? 0 : re[mirror])) <= allowed) continue;
      if (!this.holds(row, p, mirror)) return false;
    }
    return true;
  }

  private largestIn(row: number): number {
    const { re, im } = this;
    const { rows, rowPointers } = this.matrix;
    this.rowMaxima ??= new Float64Array(rows);
    if (this.rowMaxima[row] > 0) return this.rowMaxima[row];
    let largest = 0;
    for (let p = rowPointers[row]; p < rowPointers[row + 1]; p++) {
      if (Math.abs(re[p]) > largest) largest = Math.abs(re[p]);
      if (im && Math.abs(im[p]) > largest) largest = Math.abs(im[p]);
    }
    this.rowMaxima[row] = largest;
    return largest;
  }

  private rootOfDiagonal(row: number): number {
    const position = positionOf(this.matrix, row, row);
    return position < 0 ? 0 : Math.sqrt(Math.abs(this.re[position]));
  }
}
