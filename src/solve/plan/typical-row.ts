import { sampled } from '../../multigrid/setup/sample.js';
import { type Csr, positionOf } from '../../sparse/csr.js';
import { modulusAt } from '../../sparse/magnitudes.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';

/** Near enough to diagonal dominance for ILU(0) to be stable. */
export const WEAK_DOMINANCE = 1.01;
const SAMPLED_ROWS = 127;

/** What most rows are like. */
export interface TypicalRow {
  /** The lower quartile of |Σ_j a_ij| / Σ_j |a_ij|. Near 0, the constants are close to a null vector. */
  readonly rowSum: number;
  /** The mean of the same. */
  readonly meanRowSum: number;
  /** The mean share, by size, of the other entries of a row that have the sign of its diagonal. It is 0 in diffusion. */
  readonly alignedShare: number;
  /** The share of the rows that are about diagonally dominant. */
  readonly dominantShare: number;
}

/** From a fixed sample. */
export function typicalRowOf(A: Csr): TypicalRow {
  const { rows, rowPointers, columnIndices, values } = A;
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const rowSums: number[] = [];
  let [aligned, dominant] = [0, 0];
  for (let k = 0; k < Math.min(SAMPLED_ROWS, rows); k++) {
    const i = rows > SAMPLED_ROWS ? sampled(k, rows) : k;
    let [sumRe, sumIm, diagonal, size, positive, negative] = [0, 0, 0, 0, 0, 0];
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const modulus = modulusAt(A, p);
      sumRe += re[p];
      sumIm += im ? im[p] : 0;
      size += modulus;
      if (columnIndices[p] === i) diagonal = re[p];
      else if (re[p] > 0) positive += modulus;
      else negative += modulus;
    }
    // A row with one entry, such as a boundary condition, says nothing of the rest.
    if (positive + negative === 0) continue;
    rowSums.push((Math.abs(sumRe) + Math.abs(sumIm)) / size);
    if (positive + negative <= WEAK_DOMINANCE * (size - positive - negative)) dominant++;
    aligned += (diagonal < 0 ? negative : positive) / (positive + negative);
  }
  if (rowSums.length === 0) return { rowSum: 1, meanRowSum: 1, alignedShare: 0, dominantShare: 1 };
  const meanRowSum = rowSums.reduce((sum, value) => sum + value) / rowSums.length;
  return {
    rowSum: rowSums.sort((a, b) => a - b)[rowSums.length >> 2],
    meanRowSum,
    alignedShare: aligned / rowSums.length,
    dominantShare: dominant / rowSums.length,
  };
}

/**
 * Σ √|a_ij a_ji / (a_ii a_jj)| over Σ |a_ij / a_ii|, for j ≠ i and a diagonal with no zero. The units of the rows do not
 * change it. It is about 1 in diffusion, and falls as convection takes over.
 */
export function reciprocityOf(A: Csr): number {
  const share = (i: number, j: number) => modulusAt(A, positionOf(A, i, j)) / modulusAt(A, positionOf(A, i, i));
  let [mutual, all] = [0, 0];
  for (let k = 0; k < SAMPLED_ROWS; k++) {
    const i = sampled(k, A.rows);
    for (const j of A.columnIndices.subarray(A.rowPointers[i], A.rowPointers[i + 1])) {
      if (j === i) continue;
      mutual += Math.sqrt(share(i, j) * share(j, i));
      all += share(i, j);
    }
  }
  return all > 0 ? mutual / all : 1;
}
