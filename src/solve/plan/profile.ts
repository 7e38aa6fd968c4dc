/** What one pass over A tells about the methods that suit it. */
import type { Csr } from '../../sparse/csr.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';

export interface Profile {
  readonly isHermitian: boolean;
  /** Whether every a_ii has a positive real part, as in a positive definite matrix. */
  readonly hasPositiveDiagonal: boolean;
  /** The largest Σ_{j≠i} |a_ij| / |a_ii|: at most 1 for a diagonally dominant matrix, Infinity for a zero a_ii. */
  readonly dominance: number;
  /** Whether A is real and every other entry of a row has the opposite sign to its diagonal, as in diffusion. */
  readonly hasOpposedSigns: boolean;
  /** Whether most rows are as short as those of a network or a plane grid, whose factorizations are cheap. */
  readonly isThin: boolean;
}

const THIN_ROW = 5;

export function profileOf(A: Csr): Profile {
  const { rows, rowPointers, columnIndices } = A;
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  let hasPositiveDiagonal = true;
  let hasOpposedSigns = im === null;
  let dominance = 0;
  let thinRows = 0;
  for (let i = 0; i < rows; i++) {
    let diagonal = 0;
    let diagonalSize = 0;
    let others = 0;
    let signedOthers = 0;
    let nonzeros = 0;
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const size = Math.abs(re[p]) + (im ? Math.abs(im[p]) : 0);
      if (size > 0) nonzeros++;
      if (columnIndices[p] === i) {
        diagonal = re[p];
        diagonalSize = size;
      } else {
        others += size;
        signedOthers += re[p];
      }
    }
    if (nonzeros <= THIN_ROW) thinRows++;
    hasPositiveDiagonal &&= diagonal > 0;
    hasOpposedSigns &&= signedOthers === -Math.sign(diagonal) * others;
    dominance = Math.max(dominance, diagonalSize === 0 ? Infinity : others / diagonalSize);
  }
  const isHermitian = findNonHermitianEntry(A) === null;
  return { isHermitian, hasPositiveDiagonal, dominance, hasOpposedSigns, isThin: thinRows > 0.6 * rows };
}
