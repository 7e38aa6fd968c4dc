/** Threshold partial pivoting among the fully summed rows, with a preference for the diagonal. */
import { clearColumn, largestMagnitude, scaleColumn, subtractMultiple } from './column';
import { Front, swapColumns, swapRows } from './front';
import { magnitude, reciprocal } from './scalar';

function largestInColumn<T>(front: Front, j: i32): f64 {
  return largestMagnitude(front.at<T>(front.pivots, j), front.bytesFrom<T>(front.pivots));
}

function largestInRow<T>(front: Front, i: i32): f64 {
  let largest: f64 = 0;
  for (let j = front.pivots; j < front.columns; j++) largest = max(largest, magnitude(front.get<T>(i, j)));
  return largest;
}

function largestSummedRow<T>(front: Front, j: i32): i32 {
  let row = j;
  for (let i = front.pivots; i < front.summed; i++) {
    if (magnitude(front.get<T>(i, j)) > magnitude(front.get<T>(row, j))) row = i;
  }
  return row;
}

function isStable<T>(front: Front, row: i32, column: i32, largest: f64): bool {
  const size = magnitude(front.get<T>(row, column));
  if (!(size > front.nullPivot && size >= front.threshold * largest)) return false;
  return !front.checksRows || size >= front.threshold * largestInRow<T>(front, row);
}

/** Eliminates column j if it has a stable pivot. */
export function tryLuPivot<T>(front: Front, j: i32): void {
  const largest = largestInColumn<T>(front, j);
  const row = isStable<T>(front, j, j, largest) ? j : largestSummedRow<T>(front, j);
  if (!isStable<T>(front, row, j, largest)) return;
  front.growth = max(front.growth, largest);
  const k = front.pivots++;
  swapColumns<T>(front, k, j);
  swapRows<T>(front, k, row);
  const below = front.at<T>(k + 1, k);
  const bytes = front.bytesFrom<T>(k + 1);
  scaleColumn<T>(below, reciprocal<T>(front.get<T>(k, k)), bytes);
  for (let column = k + 1, end = front.updatedEnd; column < end; column++) {
    subtractMultiple<T>(front.at<T>(k + 1, column), below, front.get<T>(k, column), bytes);
  }
}

/** Once all else is eliminated, pairs null columns with null rows as pivots. In a root, all that remain are null. */
export function replaceNullColumns<T>(front: Front): void {
  for (let j = front.pivots, i = j; j < front.summed; j++) {
    if (!front.isRoot) {
      if (largestInColumn<T>(front, j) > front.nullPivot) continue;
      while (i < front.summed && largestInRow<T>(front, i) > front.nullPivot) i++;
      if (i === front.summed) return;
    }
    const k = front.pivots++;
    swapColumns<T>(front, k, j);
    swapRows<T>(front, k, i++);
    clearColumn(front.at<T>(k, k), front.bytesFrom<T>(k));
    front.replaceNullPivot<T>(k);
  }
}
