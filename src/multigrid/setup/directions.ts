/**
 * Finds whether the unknowns of a node are better coarsened apart. In a frame of slender beams along the axes, a
 * displacement is tied firmly only to its like along its own axis, and smoothing settles the rotations. Aggregates of
 * whole nodes cannot follow three axes at once.
 */
import { type Csr, positionOf } from '../../sparse/csr.js';
import { modulusAt } from '../../sparse/magnitudes.js';
import { realPart } from '../../sparse/vector.js';
import { sampled } from './sample.js';

const SAMPLED_NODES = 24;
/** Smoothing settles a direction whose own couplings cancel less than this share of its diagonal. */
const SETTLED = 0.1;
/** The most that the couplings to other directions may be of those within one, as sums of a_ij² / (a_ii a_jj). */
const WEAK_CROSSING = 0.05;

interface Direction {
  /** The mean of -Σ a_ij / a_ii over the other unknowns of this direction. It is 1 where a shift causes no force. */
  readonly cancelled: number;
  readonly ownSquares: number;
  readonly crossSquares: number;
  /** The median of |a_ii|. */
  readonly diagonal: number;
}

/**
 * If each direction is nearly a scalar problem of its own, the entries at a node of one near-null vector for them all:
 * 0 for a direction that needs no coarse level, and otherwise a size that puts it in the units of the others.
 */
export function separateDirections(A: Csr, blockSize: number): number[] | null {
  if (blockSize === 1 || A.rows < blockSize) return null;
  const sizes: number[] = [];
  for (let own = 0; own < blockSize; own++) {
    const { cancelled, ownSquares, crossSquares, diagonal } = directionOf(A, blockSize, own);
    const isSettled = cancelled < SETTLED;
    if (!isSettled && !(crossSquares <= WEAK_CROSSING * ownSquares)) return null;
    sizes.push(isSettled ? Infinity : diagonal);
  }
  const least = Math.min(...sizes);
  return least > 0 && least < Infinity ? sizes.map((size) => Math.sqrt(least / size)) : null;
}

function directionOf(A: Csr, blockSize: number, own: number): Direction {
  const [{ rows, rowPointers, columnIndices }, re] = [A, realPart(A.values)];
  const diagonals: number[] = [];
  let [cancelled, ownSquares, crossSquares] = [0, 0, 0];
  for (let k = 0; k < SAMPLED_NODES; k++) {
    const i = sampled(k, Math.floor(rows / blockSize)) * blockSize + own;
    const place = positionOf(A, i, i);
    const diagonal = modulusAt(A, place);
    diagonals.push(diagonal);
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      if (j === i || j >= rows) continue;
      const square = (modulusAt(A, p) / diagonal) * (modulusAt(A, p) / modulusAt(A, positionOf(A, j, j)));
      if (j % blockSize !== own) crossSquares += square;
      else {
        ownSquares += square;
        cancelled -= (re[p] / diagonal) * (re[place] / diagonal);
      }
    }
  }
  const diagonal = diagonals.sort((a, b) => a - b)[SAMPLED_NODES / 2];
  return { cancelled: cancelled / SAMPLED_NODES, ownSquares, crossSquares, diagonal };
}
