/**
 * The rows and columns of each front. Row i belongs to every front on the way up the tree from an entry a_ij to step i.
 * LU finds its columns likewise, apart from its rows, so that an unsymmetric pattern gives smaller, rectangular fronts.
 * P. R. Amestoy and C. Puglisi, SIAM J. Matrix Anal. Appl. 24 (2002) 553-569.
 */
import { array, filled, Ints, mark, NONE, rewind, take, zeros } from '../../../ordering/assembly/memory';
import { checkpoint } from '../../../wasm/kernels/assembly/env';
import { accumulate, createMatrix, Matrix } from '../matrix';
import { Structure, Tree } from './tree';

const STEPS_BETWEEN_CHECKPOINTS = 2048;

function transposedPattern(matrix: Matrix): Matrix {
  const n = matrix.order;
  const entries = matrix.pointers[n];
  const pointers = zeros<i32>(n + 2);
  const next = pointers.from(1);
  for (let p = 0; p < entries; p++) next[matrix.columns[p]]++;
  accumulate(next, n);
  const rows = array<i32>(entries);
  for (let i = 0, p = 0; i < n; i++) {
    for (const end = matrix.pointers[i + 1]; p < end; p++) rows[next[matrix.columns[p]]++] = i;
  }
  return createMatrix(n, pointers, rows, matrix.re, 0);
}

/** `structure.starts` comes in with upper bounds for the lists, and leaves with their true places. */
function fill(structure: Structure, tree: Tree, matrix: Matrix, rowOfStep: Ints, columnOfStep: Ints): void {
  const position = mark();
  const fronts = tree.fronts;
  const parents = tree.parents;
  const starts = structure.starts;
  const steps = structure.steps;
  const frontOfColumn = array<i32>(tree.order);
  for (let front = 0, step = 0; front < fronts; front++) {
    for (const end = tree.firstSteps[front + 1]; step < end; step++) frontOfColumn[columnOfStep[step]] = front;
  }
  const ends = array<i32>(fronts);
  ends.copy(starts, fronts);
  const latest = filled(fronts, NONE);
  for (let own = 0, step = 0; own < fronts; own++) {
    for (const endStep = tree.firstSteps[own + 1]; step < endStep; step++) {
      if (step % STEPS_BETWEEN_CHECKPOINTS === STEPS_BETWEEN_CHECKPOINTS - 1) checkpoint(1);
      const row = rowOfStep[step];
      for (let p = matrix.pointers[row], end = matrix.pointers[row + 1]; p < end; p++) {
        for (
          let front = frontOfColumn[matrix.columns[p]];
          <i32>(front < own) & <i32>(latest[front] !== step);
          front = parents[front]
        ) {
          latest[front] = step;
          steps[ends[front]++] = step;
        }
      }
    }
  }
  let total = 0;
  for (let front = 0; front < fronts; front++) {
    const start = starts[front];
    starts[front] = total;
    if (start !== total) steps.from(total).copy(steps.from(start), ends[front] - start);
    total += ends[front] - start;
  }
  starts[fronts] = total;
  rewind(position);
}

/** `pattern` holds the diagonal blocks only. In a symmetric one, an entry with no mirror image is rounding noise, and may get no place. */
export function findStructures(tree: Tree, pattern: Matrix, isSymmetric: bool): void {
  // Summed in a double first, so that a total past 32 bits is refused and does not wrap.
  let bound: f64 = 0;
  for (let front = 0; front < tree.fronts; front++) bound += <f64>tree.rowStarts[front];
  tree.rowSteps = tree.columnSteps = changetype<Ints>(take(4 * bound));
  accumulate(tree.rowStarts, tree.fronts);
  tree.columnStarts = tree.rowStarts;
  if (!isSymmetric) {
    tree.columnSteps = changetype<Ints>(take(4 * bound));
    tree.columnStarts = array<i32>(tree.fronts + 1);
    tree.columnStarts.copy(tree.rowStarts, tree.fronts + 1);
    fill(tree.columns, tree, transposedPattern(pattern), tree.columnOfStep, tree.rowOfStep);
  }
  fill(tree.rows, tree, pattern, tree.rowOfStep, tree.columnOfStep);
}
