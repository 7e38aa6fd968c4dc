/** The moduli of the entries of vectors and matrices. */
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

/** A position of -1 is that of an entry that is not stored. */
export function modulusAt({ values }: Csr, position: number): number {
  if (position < 0) return 0;
  return isComplexVector(values) ? hypot(values.re[position], values.im[position]) : Math.abs(values[position]);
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

/** out = |A| |x|. `entries` are the `signedModuli` of the values of A. */
export function multiplyModuli(A: Csr, x: Vector, out: Float64Array, entries = signedModuli(A.values)): void {
  const { rows, rowPointers, columnIndices } = A;
  const sizes = signedModuli(x);
  for (let i = 0, p = 0; i < rows; i++) {
    let sum = 0;
    for (const end = rowPointers[i + 1]; p < end; p++) sum += Math.abs(entries[p] * sizes[columnIndices[p]]);
    out[i] = sum;
  }
}
