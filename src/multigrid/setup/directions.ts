/**
 * Finds whether the unknowns of a node are better coarsened apart. In a frame of slender beams along the axes, a
 * displacement is tied firmly only to its like along its own axis, and smoothing settles the rotations. Aggregates of
 * whole nodes cannot follow three axes at once.
 */
import { type Csr, positionOf } from '../../sparse/csr.js';
import { modulusAt } from '../../sparse/magnitudes.js';
import { realPart } from '../../sparse/vector.js';
import { CANCELLED } from './block-size.js';
import { sampled } from './sample.js';

const SAMPLED_NODES = 24;
/** Smoothing settles an unknown whose couplings in its own direction cancel no more than this share of its diagonal. */
const SETTLED = 0.1;
/** The most that the couplings to other directions may be of those within one, as sums of a_ij² / (a_ii a_jj). */
const WEAK_CROSSING = 0.05;

/** From the sampled rows of one direction. All but `diagonal` leave out the rows that smoothing settles. */
export interface Direction {
  /** The median of |a_ii|. */
  diagonal: number;
  rows: number;
  ownSquares: number;
  crossSquares: number;
  /** For each direction, the rows in which a shift of all its unknowns causes a force, less those in which it causes none. */
  readonly forced: Int32Array;
}

/** Null unless each direction is nearly a scalar problem of its own. */
export function separateDirections(A: Csr, blockSize: number): Direction[] | null {
  if (blockSize === 1) return null;
  const directions: Direction[] = [];
  for (let own = 0; own < blockSize; own++) {
    const direction = directionOf(A, blockSize, own);
    if (!(direction.crossSquares <= WEAK_CROSSING * direction.ownSquares && direction.diagonal > 0)) return null;
    directions.push(direction);
  }
  // A force under a shift, as from a reaction, may be weak here and still prevail on the coarse levels.
  const isForced = ({ forced }: Direction) => forced.some((votes, other) => votes > 0 && directions[other].rows > 0);
  return directions.some(isForced) ? null : directions;
}

/**
 * One near-null vector for all the directions, which puts them in the same units. In a direction that is mostly settled,
 * it is 0 in the rows that are. `rows` are those of the matrix from `first` on.
 */
export function commonCandidate(rows: Csr, directions: readonly Direction[], first = 0): Float64Array {
  const least = Math.min(...directions.map(({ diagonal }) => diagonal));
  const candidate = new Float64Array(rows.rows);
  for (let i = 0; i < candidate.length; i++) {
    const direction = directions[(first + i) % directions.length];
    if (direction.rows < SAMPLED_NODES / 2 && isSettled(rows, i, directions.length, first)) continue;
    candidate[i] = Math.sqrt(least / direction.diagonal);
  }
  return candidate;
}

function isSettled({ rowPointers, columnIndices, values }: Csr, row: number, blockSize: number, first = 0): boolean {
  const re = realPart(values);
  let diagonal = 0;
  let others = 0;
  for (let p = rowPointers[row], end = rowPointers[row + 1]; p < end; p++) {
    const offset = columnIndices[p] - first - row;
    if (offset === 0) diagonal = re[p];
    else if (offset % blockSize === 0) others += re[p];
  }
  return -others / diagonal <= SETTLED;
}

function directionOf(A: Csr, blockSize: number, own: number): Direction {
  const direction = { diagonal: 0, rows: 0, ownSquares: 0, crossSquares: 0, forced: new Int32Array(blockSize) };
  const rows = Array.from({ length: SAMPLED_NODES }, (_, k) => sampled(k, A.rows / blockSize) * blockSize + own);
  for (const i of rows) addRow(direction, A, i);
  direction.diagonal = rows.map((i) => diagonalOf(A, i)).sort((a, b) => a - b)[SAMPLED_NODES / 2];
  return direction;
}

function addRow(direction: Direction, A: Csr, i: number): void {
  const [{ rowPointers, columnIndices }, re, { length: blockSize }] = [A, realPart(A.values), direction.forced];
  if (isSettled(A, i, blockSize)) return;
  const [own, diagonal] = [i % blockSize, diagonalOf(A, i)];
  const [sums, moduli, squares] = [0, 1, 2].map(() => new Float64Array(blockSize));
  for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
    const j = columnIndices[p];
    if (j === i) continue;
    const share = modulusAt(A, p) / diagonal;
    sums[j % blockSize] += re[p] / diagonal;
    moduli[j % blockSize] += share;
    squares[j % blockSize] += share * (modulusAt(A, p) / diagonalOf(A, j));
  }
  direction.rows++;
  direction.ownSquares += squares[own];
  for (let other = 0; other < blockSize; other++) {
    if (other === own || moduli[other] === 0) continue;
    direction.crossSquares += squares[other];
    direction.forced[other] += Math.abs(sums[other]) > CANCELLED * moduli[other] ? 1 : -1;
  }
}

function diagonalOf(A: Csr, i: number): number {
  return modulusAt(A, positionOf(A, i, i));
}
