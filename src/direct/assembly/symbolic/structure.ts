/**
 * The rows and columns of each front. Row i belongs to every front on the way up the tree from an entry a_ij to step i.
 * LU finds its columns likewise, apart from its rows, so that an unsymmetric pattern gives smaller, rectangular fronts.
 * P. R. Amestoy and C. Puglisi, SIAM J. Matrix Anal. Appl. 24 (2002) 553-569.
 */
import { Graph } from '../../../ordering/assembly/graph/graph';
import { transpose } from '../../../ordering/assembly/graph/symmetrize';
import { array, filled, Ints, mark, NONE, record, rewind, take } from '../../../ordering/assembly/memory';
import { checkpoint } from '../../../wasm/kernels/assembly/env';
import { accumulate, createMatrix, Matrix } from '../matrix';
import { Structure, Tree } from './tree';

const STEPS_BETWEEN_CHECKPOINTS = 2048;

function transposedPattern(matrix: Matrix): Matrix {
  const rows = transpose(Graph.create(matrix.order, matrix.pointers, matrix.columns, changetype<Ints>(0)));
  return createMatrix(matrix.order, rows.starts, rows.neighbours, matrix.re, 0);
}

@unmanaged
class Climber {
  parents: Ints;
  frontOfColumn: Ints;
  /** For each front, the step that was added to it last, and where its list ends in `steps`. */
  latest: Ints;
  ends: Ints;
  steps: Ints;
}

/** Adds a step to the fronts between those of its `count` entries and its `own`. */
function climb(climber: Climber, columns: Ints, count: i32, step: i32, own: i32): void {
  const parents = climber.parents;
  const latest = climber.latest;
  const ends = climber.ends;
  const steps = climber.steps;
  for (let p = 0; p < count; p++) {
    for (
      let front = climber.frontOfColumn[columns[p]];
      <i32>(front < own) & <i32>(latest[front] !== step);
      front = parents[front]
    ) {
      latest[front] = step;
      steps[ends[front]++] = step;
    }
  }
}

/** `structure.starts` comes in with upper bounds for the lists, and leaves with their true places. */
function fill(structure: Structure, tree: Tree, matrix: Matrix, rowOfStep: Ints, columnOfStep: Ints): void {
  const position = mark();
  const fronts = tree.fronts;
  const starts = structure.starts;
  const steps = structure.steps;
  const frontOfColumn = array<i32>(tree.order);
  for (let front = 0, step = 0; front < fronts; front++) {
    for (const end = tree.firstSteps[front + 1]; step < end; step++) frontOfColumn[columnOfStep[step]] = front;
  }
  const ends = array<i32>(fronts);
  ends.copy(starts, fronts);
  const climber = record<Climber>();
  climber.parents = tree.parents;
  climber.frontOfColumn = frontOfColumn;
  climber.latest = filled(fronts, NONE);
  climber.ends = ends;
  climber.steps = steps;
  for (let own = 0, step = 0; own < fronts; own++) {
    for (const endStep = tree.firstSteps[own + 1]; step < endStep; step++) {
      if (step % STEPS_BETWEEN_CHECKPOINTS === STEPS_BETWEEN_CHECKPOINTS - 1) checkpoint(1);
      const row = rowOfStep[step];
      climb(climber, matrix.columns.from(matrix.pointers[row]), matrix.length(row), step, own);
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

/** `pattern` holds the diagonal blocks only. In a symmetric factorization, an entry with no mirror image is rounding noise, and may get no place. */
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
