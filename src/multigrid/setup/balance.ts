/**
 * Weights for the rows of a matrix that is not Hermitian. The coarse matrix P* A P adds rows up, which makes sense only
 * if they are in the same units: then a row and the column of the same number have about the same sum of moduli.
 */
import { hypot } from '../../scalar/elementary.js';
import { type Csr, positionOf } from '../../sparse/csr.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';

/** The weighted diagonal stays within this factor of 1. Beyond it, symmetry comes from convection and not from units. */
const WIDEST_RANGE = 2 ** 100;
const ASYMMETRY = 1e-6;
/** Where a_ij a_ji / (a_ii a_jj) is smaller, the two entries may be mostly rounding error. */
const FAINT_LINK = 1e-16;

interface Moduli extends Csr {
  readonly values: Float64Array;
  readonly diagonal: Float64Array;
  /** The sum off the diagonal; 0 for a row of the identity, whose column counts for nothing. */
  readonly sums: Float64Array;
}

/** Positive weights w, with w_i |a_ii| of moderate size. The diagonal of A has no zero. */
export function balanceRows(A: Csr): Float64Array {
  const M = moduliOf(A);
  const weights = symmetrizing(M) ?? betterBalanced(M);
  const { rows, rowPointers, columnIndices, values, diagonal, sums } = M;
  // A row of the identity takes the scale of the rows that refer to it.
  const largest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      if (sums[j] === 0) largest[j] = Math.max(largest[j], weights[i] * values[p]);
    }
  }
  for (let j = 0; j < rows; j++) if (sums[j] === 0) weights[j] = (largest[j] || 1) / diagonal[j];
  return weights;
}

/** With zeros in place of the diagonal. */
function moduliOf(A: Csr): Moduli {
  const { rows, columns, rowPointers, columnIndices } = A;
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  const [values, diagonal, sums] = [re.length, rows, rows].map((length) => new Float64Array(length));
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const modulus = im ? hypot(re[p], im[p]) : Math.abs(re[p]);
      if (columnIndices[p] === i) diagonal[i] = modulus;
      else values[p] = modulus;
      sums[i] += values[p];
    }
  }
  return { rows, columns, rowPointers, columnIndices, values, diagonal, sums };
}

/** The weights with w_i |a_ij| = w_j |a_ji|, if there are any. They spread from row to row. */
function symmetrizing(M: Moduli): Float64Array | null {
  const { rows, rowPointers, columnIndices, values, diagonal, sums } = M;
  const [weights, queue] = [new Float64Array(rows), new Int32Array(rows)];
  for (let root = 0, next = 0, end = 0; root < rows; root++) {
    if (weights[root] > 0) continue;
    weights[root] = 1 / diagonal[root];
    for (queue[end++] = root; next < end; next++) {
      const i = queue[next];
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        const j = columnIndices[p];
        if (sums[j] === 0 || values[p] === 0) continue;
        const place = positionOf(M, j, i);
        const mirror = place < 0 ? 0 : values[place];
        if (mirror === 0 && values[p] > ASYMMETRY * sums[i]) return null;
        if ((values[p] / diagonal[i]) * (mirror / diagonal[j]) < FAINT_LINK) continue;
        const weight = (weights[i] * values[p]) / mirror;
        const scale = weight * diagonal[j];
        if (!(scale < WIDEST_RANGE && scale > 1 / WIDEST_RANGE)) return null;
        if (weights[j] === 0) [weights[j], queue[end++]] = [weight, j];
        else if (Math.abs(weight - weights[j]) > ASYMMETRY * weight) return null;
      }
    }
  }
  return weights;
}

/** The rows as they are, or divided by their diagonal. */
function betterBalanced(M: Moduli): Float64Array {
  const typical =
    M.diagonal[
      Math.max(
        0,
        M.sums.findIndex((sum) => sum > 0),
      )
    ];
  const [equal, divided] = [new Float64Array(M.rows).fill(1 / typical), M.diagonal.map((entry) => 1 / entry)];
  return imbalanceOf(M, equal) <= imbalanceOf(M, divided) ? equal : divided;
}

function imbalanceOf({ rows, rowPointers, columnIndices, values, sums }: Moduli, weights: Float64Array): number {
  const [rowSums, columnSums] = [new Float64Array(rows), new Float64Array(rows)];
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      if (sums[j] === 0) continue;
      rowSums[i] += weights[i] * values[p];
      columnSums[j] += weights[i] * values[p];
    }
  }
  let total = 0;
  for (let i = 0; i < rows; i++) {
    const [small, large] = [Math.min(rowSums[i], columnSums[i]), Math.max(rowSums[i], columnSums[i])];
    if (small > 0) total += Math.sqrt(large / small) - 1;
  }
  return total;
}
