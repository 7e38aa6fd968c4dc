/** Tells a pivot that is small from one that is only rounding. */

import { hypot } from '../scalar/elementary.js';
import { type Csr, multiply } from '../sparse/csr.js';
import { Magnitudes, signedModuli } from '../sparse/magnitudes.js';
import { imaginaryPart, realPart, type Vector } from '../sparse/vector.js';
import type { Factors } from './factors.js';

/** Rounding leaves the null pivot of a large matrix far above ε, but not above this. */
const SUSPECT_PIVOT = 2 ** -12;

function unitVector(length: number, index: number, value: number): Float64Array {
  const vector = new Float64Array(length);
  vector[index] = value;
  return vector;
}

/** The index of the largest |x_i| weights_i. */
function largestAt(x: Vector, weights: Float64Array): number {
  const sizes = signedModuli(x);
  let index = 0;
  for (let i = 1; i < sizes.length; i++) {
    if (Math.abs(sizes[i]) * weights[i] > Math.abs(sizes[index]) * weights[index]) index = i;
  }
  return index;
}

/** |uᴴ y| */
function modulusOfProduct(u: Vector, y: Vector): number {
  const [uRe, uIm, yRe, yIm] = [realPart(u), imaginaryPart(u), realPart(y), imaginaryPart(y)];
  let [re, im] = [0, 0];
  for (let i = 0; i < uRe.length; i++) {
    re += uRe[i] * yRe[i];
    if (!uIm || !yIm) continue;
    re += uIm[i] * yIm[i];
    im += uRe[i] * yIm[i] - uIm[i] * yRe[i];
  }
  return hypot(re, im);
}

/**
 * An unknown that A leaves undetermined, or null. Let uᴴ and v be the row and a column of A⁻¹ that the smallest pivot
 * makes large. If |uᴴ A v| ≤ ε |u|ᵀ |A| |v|, then changing each entry of A by a rounding can make it singular.
 * The test does not depend on how the rows and columns are scaled. It takes two solves, where a pivot is suspect.
 */
export function undeterminedUnknown(A: Csr, factors: Factors): number | null {
  if (factors.nullPivots.length > 0) return factors.nullPivots[0];
  if (factors.smallestPivot > SUSPECT_PIVOT) return null;
  const magnitudes = new Magnitudes(A);
  const u = factors.apply(unitVector(A.rows, factors.weakestUnknown, 1), true);
  const row = largestAt(u, magnitudes.rowMaxima);
  const v = factors.apply(unitVector(A.rows, row, magnitudes.rowMaxima[row]));
  const terms = new Float64Array(A.rows);
  magnitudes.multiply(v, terms);
  const sensitivity = modulusOfProduct(signedModuli(u).map(Math.abs), terms);
  const isSingular = sensitivity < Infinity && modulusOfProduct(u, multiply(A, v)) <= Number.EPSILON * sensitivity;
  return isSingular ? factors.weakestUnknown : null;
}
