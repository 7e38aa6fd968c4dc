/** What one pass over A tells about the methods that suit it. It is the same on all ranks. */
import { sum } from '../../space/mpi/collectives.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { signedModuli } from '../../sparse/magnitudes.js';
import { realPart } from '../../sparse/vector.js';
import { findAsymmetry } from '../matrix/symmetry.js';

export interface Survey {
  readonly entries: number;
  readonly isHermitian: boolean;
  readonly hasPositiveDiagonal: boolean;
  /** The largest Σ_{j≠i} |a_ij| / |a_ii|: at most 1 for a diagonally dominant matrix, Infinity for a zero a_ii. */
  readonly dominance: number;
}

export function surveyOf(A: RowBlock): Survey {
  const { rows, rowPointers, columnIndices, halo } = A;
  const { ranks } = A.rowLayout;
  const [re, moduli] = [realPart(A.values), signedModuli(A.values)];
  let dominance = 0;
  let isPositive = true;
  for (let i = 0, p = 0; i < rows; i++) {
    let diagonal = -1;
    let others = 0;
    for (const end = rowPointers[i + 1]; p < end; p++) {
      if (columnIndices[p] === halo.below + i) diagonal = p;
      else others += Math.abs(moduli[p]);
    }
    isPositive &&= diagonal >= 0 && re[diagonal] > 0;
    dominance = Math.max(
      dominance,
      diagonal < 0 || moduli[diagonal] === 0 ? Infinity : others / Math.abs(moduli[diagonal]),
    );
  }
  const isHermitian = findAsymmetry(A) === null;
  return {
    entries: sum(ranks, A.nnz),
    isHermitian,
    hasPositiveDiagonal: !ranks.some(!isPositive),
    dominance: ranks.vote(dominance),
  };
}
