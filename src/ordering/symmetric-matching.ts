/**
 * A scaling and 2 by 2 pivots for a symmetric indefinite matrix, from its maximum product matching.
 * I. S. Duff and S. Pralet, SIAM J. Matrix Anal. Appl. 27 (2005) 313-340.
 */
import { type Csr, positionOf } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';
import { assign, numbersFromLevels, roundToOctave, type StructuralRank } from './assignment.js';
import type { OrderingContext } from './context.js';
import { OCTAVE } from './level-scale.js';

export interface SymmetricMatching extends StructuralRank {
  /** Powers of two, under which no s_i a_ij s_j is much above 2, and the matched entries are near 1. */
  readonly scales: Float64Array;
  /** The other row of a 2 by 2 pivot, for rows whose diagonal entries cannot both be pivots; -1 for the rest. */
  readonly partners: Int32Array;
}

/** A diagonal entry is a safe pivot by itself if it is this share of the matched entry of its row, once scaled. */
const SAFE_PIVOT = 1 / 16;

/** `A` holds both triangles, and is symmetric or Hermitian. */
export function symmetricMatching(A: Csr, context: OrderingContext): SymmetricMatching {
  const { columnOfRow, u, v, ...rank } = assign(A, context);
  const scales = symmetricScales(u, v);
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  const scaledSize = (i: number, j: number): number => {
    const p = positionOf(A, i, j);
    return p < 0 ? 0 : scales[i] * (Math.abs(re[p]) + (im ? Math.abs(im[p]) : 0)) * scales[j];
  };
  const partners = new Int32Array(A.rows).fill(-1);
  const isVisited = new Uint8Array(A.rows);
  for (let first = 0; first < A.rows; first++) {
    if (isVisited[first] || columnOfRow[first] === first) continue;
    const cycle: number[] = [];
    for (let i = first; !isVisited[i]; i = columnOfRow[i]) {
      isVisited[i] = 1;
      cycle.push(i);
    }
    pairAlong(cycle, scaledSize, partners);
  }
  return { scales, partners, ...rank };
}

/** The geometric means of the row and column scales. */
function symmetricScales(u: Float64Array, v: Float64Array): Float64Array {
  // An odd power of two has no square root among them. Set aside, it changes all scales alike.
  const isOdd = (roundToOctave(u.find(Number.isFinite) ?? 0) / OCTAVE) % 2 !== 0;
  const offset = isOdd ? OCTAVE : 0;
  return numbersFromLevels(u.length, (i) => (u[i] === -Infinity ? 0 : roundToOctave((v[i] - u[i] - offset) / 2)));
}

/** Splits a cycle of the matching into pairs of neighbours, leaving out rows that need no partner. */
function pairAlong(cycle: number[], scaledSize: (i: number, j: number) => number, partners: Int32Array): void {
  const { length } = cycle;
  const diagonal = cycle.map((i) => scaledSize(i, i));
  // A cycle of odd length leaves out its last row, so that is the one with the largest diagonal entry.
  const start = diagonal.reduce((best, size, k) => (size > diagonal[best] ? k : best), 0) + 1;
  for (let k = start; k + 1 < start + length; k++) {
    const [here, next] = [k % length, (k + 1) % length];
    const [i, j] = [cycle[here], cycle[next]];
    // In a singular matrix, a link of the cycle may be no entry at all.
    if (Math.min(diagonal[here], diagonal[next]) >= SAFE_PIVOT * scaledSize(i, j)) continue;
    partners[i] = j;
    partners[j] = i;
    k++;
  }
}
