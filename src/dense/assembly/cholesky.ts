/** Pivots taken from the diagonal in order. */
import { largestMagnitude, scaleColumn, subtractMultiple } from './column';
import { Front } from './front';
import { realPart, reciprocal, times } from './scalar';

/** Scaling leaves every diagonal entry below this. In a semidefinite matrix, then, |a_ik|² ≤ SCALED_DIAGONAL a_kk. */
export const SCALED_DIAGONAL: f64 = 4;

/** Eliminates the next diagonal entry of a symmetric front. */
export function eliminateDiagonal<T>(front: Front): void {
  const k = front.pivots++;
  const pivot = front.diagonal<T>(k);
  const inverse = reciprocal<T>(pivot);
  front.set<T>(k, k, pivot);
  for (let j = k + 1, end = front.updatedEnd; j < end; j++) {
    const multiplier = front.mirror<T>(times<T>(front.get<T>(j, k), inverse));
    subtractMultiple<T>(front.at<T>(j, j), front.at<T>(j, k), multiplier, front.bytesFrom<T>(j));
  }
  scaleColumn<T>(front.at<T>(k + 1, k), inverse, front.bytesFrom<T>(k + 1));
}

/** Eliminates the next column, unless it shows that the matrix is not positive semidefinite. */
export function tryCholeskyPivot<T>(front: Front): bool {
  const k = front.pivots;
  const pivot = realPart(front.get<T>(k, k));
  if (!(pivot > front.nullPivot)) {
    const largest = largestMagnitude(front.at<T>(k + 1, k), front.bytesFrom<T>(k + 1));
    if (!(pivot >= -front.semidefiniteSlack && largest * largest <= SCALED_DIAGONAL * front.semidefiniteSlack))
      return false;
    front.replaceNullPivot<T>(k);
  }
  eliminateDiagonal<T>(front);
  return true;
}
