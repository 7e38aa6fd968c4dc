/**
 * Completes a matching whatever the sizes of its entries. Each phase grows disjoint breadth-first trees from all free
 * rows at once, and augments along one path in each tree that meets a free column.
 */
import { ABSENT } from '../../level-scale';
import { array, filled, mark, NONE, rewind } from '../memory';
import { spend } from '../progress';
import { Assignment } from './assignment';

export function maximizeCardinality(assignment: Assignment): void {
  for (let hasGrown = true; hasGrown; ) {
    const position = mark();
    hasGrown = augmentInForest(assignment);
    rewind(position);
  }
}

function augmentInForest(assignment: Assignment): bool {
  const A = assignment.A;
  const queue = array<i32>(A.size);
  const roots = array<i32>(A.size);
  const reachedFrom = filled(A.size, NONE);
  let length = 0;
  let hasGrown = false;
  for (let i = 0; i < A.size; i++) if (assignment.columnOfRow[i] === NONE) queue[length++] = roots[i] = i;
  for (let head = 0; head < length; head++) {
    const i = queue[head];
    for (let p = A.pointers[i]; p < A.pointers[i + 1] && assignment.columnOfRow[roots[i]] === NONE; p++) {
      const j = A.columns[p];
      if (reachedFrom[j] !== NONE || A.levels[p] === ABSENT) continue;
      reachedFrom[j] = i;
      const next = assignment.rowOfColumn[j];
      if (next === NONE) {
        assignment.flipPath(j, reachedFrom);
        hasGrown = true;
      } else {
        roots[next] = roots[i];
        queue[length++] = next;
      }
    }
    spend(A.pointers[i + 1] - A.pointers[i]);
  }
  return hasGrown;
}
