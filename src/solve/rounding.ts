/** Sizes relative to b, in the Euclidean norm, that tell what doubles can reach. */
import type { Problem } from '../krylov/driver/problem.js';
import { imaginaryPart, realPart, type Vector } from '../sparse/vector.js';

/** ‖x‖, scaled on the way so that no square leaves the range of doubles. */
export function normOf(x: Vector): number {
  const parts = [realPart(x), imaginaryPart(x) ?? new Float64Array(0)];
  let [largest, sum] = [0, 0];
  for (const part of parts) for (let i = 0; i < part.length; i++) largest = Math.max(largest, Math.abs(part[i]));
  if (largest === 0) return 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) sum += (part[i] / largest) * (part[i] / largest);
  return largest * Math.sqrt(sum);
}

/** ε ‖ |A| |x| ‖ / ‖b‖: about the relative residual that rounding x to doubles leaves. Unknown, and 0, for a function. */
export function roundingLevel({ A, b }: Problem, x: Vector): number {
  if (typeof A === 'function') return 0;
  const { rows, rowPointers, columnIndices } = A;
  const [aRe, aIm, xRe, xIm] = [realPart(A.values), imaginaryPart(A.values), realPart(x), imaginaryPart(x)];
  const sizes = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      sizes[i] += (Math.abs(aRe[p]) + (aIm ? Math.abs(aIm[p]) : 0)) * (Math.abs(xRe[j]) + (xIm ? Math.abs(xIm[j]) : 0));
    }
  }
  return (Number.EPSILON / 2) * (normOf(sizes) / normOf(b));
}
