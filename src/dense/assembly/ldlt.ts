/**
 * Threshold pivoting with 1 by 1 and 2 by 2 pivots, which bounds the growth of the entries in each step.
 * I. S. Duff and J. K. Reid, ACM Trans. Math. Softw. 9 (1983) 302-325.
 *
 * A 2 by 2 pivot is D = [a b'; b c], where b' mirrors b.
 */
import { eliminateDiagonal, SCALED_DIAGONAL } from './cholesky';
import { clearColumn, largestMagnitude, subtractMultiple } from './column';
import { Front, swapSymmetric } from './front';
import { bytesOf, lessProduct, magnitude, reciprocal, storeScalar, times } from './scalar';

export function determinantOf<T>(front: Front, a: v128, b: v128, c: v128): v128 {
  return lessProduct<T>(times<T>(a, c), b, front.mirror<T>(b));
}

function magnitudeAt<T>(front: Front, i: i32, j: i32): f64 {
  return magnitude(front.get<T>(max(i, j), min(i, j)));
}

/** The largest magnitude in what remains of column j, outside the rows j and `other`. */
function largestBeside<T>(front: Front, j: i32, other: i32): f64 {
  const end = max(j, other) + 1;
  let largest = largestMagnitude(front.at<T>(end, j), front.bytesFrom<T>(end));
  for (let i = front.pivots; i < end; i++) {
    if (i !== j && i !== other) largest = max(largest, magnitudeAt<T>(front, i, j));
  }
  return largest;
}

/** The candidate with the largest entry in column j, or -1. */
function partnerOf<T>(front: Front, j: i32): i32 {
  let partner = -1;
  let largest: f64 = 0;
  for (let i = front.pivots; i < front.panelEnd; i++) {
    const size = magnitudeAt<T>(front, i, j);
    if (i === j || size <= largest) continue;
    partner = i;
    largest = size;
  }
  return partner;
}

/** For i < j: whether |D⁻¹| times the largest other entries of the two columns is at most 1 / threshold. */
function isStablePair<T>(front: Front, i: i32, j: i32): bool {
  const a = magnitude(front.diagonal<T>(i));
  const b = magnitude(front.get<T>(j, i));
  const c = magnitude(front.diagonal<T>(j));
  const determinant = magnitude(
    determinantOf<T>(front, front.diagonal<T>(i), front.get<T>(j, i), front.diagonal<T>(j)),
  );
  const hasCancelled = determinant < 0.5 * max(a * c, b * b);
  if (hasCancelled || !(determinant > front.nullPivot * max(b, max(a, c)))) return false;
  const first = largestBeside<T>(front, i, j);
  const second = largestBeside<T>(front, j, i);
  if (front.threshold * max(c * first + b * second, b * first + a * second) > determinant) return false;
  front.growth = max(front.growth, max(b, max(first, second)));
  return true;
}

function eliminatePair<T>(front: Front): void {
  const k = front.pivots;
  const a = front.diagonal<T>(k);
  const b = front.get<T>(k + 1, k);
  const c = front.diagonal<T>(k + 1);
  const scale = reciprocal<T>(determinantOf<T>(front, a, b, c));
  // D⁻¹ = [p -q'; -q r]
  const p = times<T>(c, scale);
  const q = times<T>(b, scale);
  const mirrored = front.mirror<T>(q);
  const r = times<T>(a, scale);
  for (let j = k + 2; j < front.updatedEnd; j++) {
    const first = front.mirror<T>(lessProduct<T>(times<T>(front.get<T>(j, k), p), front.get<T>(j, k + 1), q));
    const second = front.mirror<T>(lessProduct<T>(times<T>(front.get<T>(j, k + 1), r), front.get<T>(j, k), mirrored));
    subtractMultiple<T>(front.at<T>(j, j), front.at<T>(j, k), first, front.bytesFrom<T>(j));
    subtractMultiple<T>(front.at<T>(j, j), front.at<T>(j, k + 1), second, front.bytesFrom<T>(j));
  }
  const stride = front.stride;
  for (let at = front.at<T>(k + 2, k), end = front.at<T>(front.rows, k); at < end; at += 16) {
    const first = v128.load(at);
    const second = v128.load(at + stride);
    v128.store(at, lessProduct<T>(times<T>(first, p), second, q));
    v128.store(at + stride, lessProduct<T>(times<T>(second, r), first, mirrored));
  }
  front.set<T>(k, k, a);
  front.set<T>(k + 1, k + 1, c);
  front.set<T>(k + 1, k, f64x2.splat(0));
  storeScalar<T>(front.subdiagonal + bytesOf<T>(k), b);
  front.pivots += 2;
}

/** Eliminates column j, alone or with a partner, if that is stable. */
export function tryLdltPivot<T>(front: Front, j: i32): void {
  const k = front.pivots;
  const diagonal = magnitude(front.diagonal<T>(j));
  const largest = largestBeside<T>(front, j, j);
  // A small pivot is stable too if its update is small. Each of a definite matrix passes so, as in Cholesky's method.
  const isStable = diagonal >= front.threshold * largest || largest * largest <= SCALED_DIAGONAL * diagonal;
  if (isStable && diagonal > front.nullPivot) {
    front.growth = max(front.growth, max(diagonal, largest));
    swapSymmetric<T>(front, k, j);
    eliminateDiagonal<T>(front);
    return;
  }
  const partner = partnerOf<T>(front, j);
  if (partner < 0 || !isStablePair<T>(front, min(j, partner), max(j, partner))) return;
  swapSymmetric<T>(front, k, min(j, partner));
  swapSymmetric<T>(front, k + 1, max(j, partner));
  eliminatePair<T>(front);
}

/** Once all else is eliminated, takes the null columns as pivots. In a root, all that remain are null. */
export function replaceNullDiagonals<T>(front: Front): void {
  for (let j = front.pivots; j < front.summed; j++) {
    if (!front.isRoot && max(magnitude(front.diagonal<T>(j)), largestBeside<T>(front, j, j)) > front.nullPivot)
      continue;
    const k = front.pivots++;
    swapSymmetric<T>(front, k, j);
    clearColumn(front.at<T>(k, k), front.bytesFrom<T>(k));
    front.replaceNullPivot<T>(k);
  }
}
