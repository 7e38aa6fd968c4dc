/** The matrix |A| of the moduli of the entries, and the sizes of its rows. */
import { hypot } from '../scalar/elementary.js';
import type { Csr } from './csr.js';
import { isComplexVector, type Vector } from './vector.js';

/** Numbers whose absolute values are the moduli of the entries. A real vector serves as it is. */
export function signedModuli(vector: Vector): Float64Array {
  if (!isComplexVector(vector)) return vector;
  const { re, im } = vector;
  const moduli = new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) moduli[i] = Math.min(hypot(re[i], im[i]), Number.MAX_VALUE);
  return moduli;
}

/** ‖x‖∞ */
export function largestModulus(x: Vector): number {
  const sizes = signedModuli(x);
  let largest = 0;
  for (let i = 0; i < sizes.length; i++) if (Math.abs(sizes[i]) > largest) largest = Math.abs(sizes[i]);
  return largest;
}

/** ‖x‖, scaled on the way so that no square leaves the range of doubles. */
export function normOf(x: Vector): number {
  const sizes = signedModuli(x);
  const largest = largestModulus(sizes);
  if (largest === 0) return 0;
  let sum = 0;
  for (let i = 0; i < sizes.length; i++) sum += (sizes[i] / largest) * (sizes[i] / largest);
  return largest * Math.sqrt(sum);
}

export class Magnitudes {
  /** As `signedModuli`, for the entries of A. */
  readonly entries: Float64Array;
  /** max_j |a_ij| */
  readonly rowMaxima: Float64Array;
  /** ‖A‖∞ = max_i Σ_j |a_ij| */
  norm = 0;
  /** ‖D A‖∞, where D divides each row by its largest entry. */
  scaledNorm = 0;

  constructor(readonly matrix: Csr) {
    this.entries = signedModuli(matrix.values);
    this.rowMaxima = new Float64Array(matrix.rows);
    this.measureRows();
  }

  /** out = |A| |x| */
  multiply(x: Vector, out: Float64Array): void {
    const { rows, rowPointers, columnIndices } = this.matrix;
    const { entries } = this;
    const sizes = signedModuli(x);
    for (let i = 0, p = 0; i < rows; i++) {
      let sum = 0;
      for (const end = rowPointers[i + 1]; p < end; p++) sum += Math.abs(entries[p] * sizes[columnIndices[p]]);
      out[i] = sum;
    }
  }

  private measureRows(): void {
    const { entries, rowMaxima } = this;
    const { rows, rowPointers } = this.matrix;
    let norm = 0;
    let scaledNorm = 0;
    for (let i = 0, p = 0; i < rows; i++) {
      let largest = 0;
      let sum = 0;
      for (const end = rowPointers[i + 1]; p < end; p++) {
        const size = Math.abs(entries[p]);
        sum += size;
        if (size > largest) largest = size;
      }
      rowMaxima[i] = largest;
      if (sum > norm) norm = sum;
      if (sum > scaledNorm * largest) scaledNorm = sum / largest;
    }
    this.norm = norm;
    this.scaledNorm = scaledNorm;
  }
}
