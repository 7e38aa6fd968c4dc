/**
 * Subtrees as tasks of a solve. They are chosen by the pattern alone, and what each adds to the equations above it is
 * summed in their order, so the bits do not depend on the number of threads.
 */
import { bytesOf, loadScalar, storeScalar } from '../../../dense/assembly/scalar';
import { array, take } from '../../../ordering/assembly/memory';
import { findSubtrees } from '../symbolic/subtrees';
import { Tree } from '../symbolic/tree';
import { Solver } from './solver';
import { backward, forward } from './substitution';

/** A task has at most this share of the work. Smaller ones would leave more of the tree to one thread. */
const LARGEST_SHARE: f64 = 1.0 / 12;
/** What a front costs beside its entries, in entries. */
const FRONT_COST: f64 = 40;

/** What `passSums` does with the entries for the steps above a task. */
const CLEAR = 0;
const SAVE = 1;
const ADD = 2;

function stepsInBlock(tree: Tree, block: i32): i32 {
  return tree.firstSteps[tree.firstFronts[block + 1]] - tree.firstSteps[tree.firstFronts[block]];
}

/** Cuts the largest diagonal block into tasks, and returns their number. */
export function divideSolver(solver: Solver, threads: i32): i32 {
  const factorization = solver.factorization;
  const tree = factorization.tree;
  let block = 0;
  for (let other = 1; other < tree.blocks; other++)
    if (stepsInBlock(tree, other) > stepsInBlock(tree, block)) block = other;
  const first = tree.firstFronts[block];
  const end = tree.firstFronts[block + 1];
  const weights = array<f64>(tree.fronts);
  let total: f64 = 0;
  for (let front = first; front < end; front++) {
    const pivots: f64 = tree.stepCount(front);
    weights[front] = FRONT_COST + (pivots + 2) * (pivots / 2 + tree.rows.length(front));
    total += weights[front];
  }
  const subtrees = findSubtrees(tree, weights, LARGEST_SHARE * total, first, end);
  solver.dividedBlock = block;
  solver.subtrees = subtrees;
  solver.spills = array<usize>(threads);
  for (let thread = 0; thread < threads; thread++)
    solver.spills[thread] = take(<f64>factorization.entrySize * tree.order);
  solver.sums = array<usize>(subtrees.count);
  for (let task = 0; task < subtrees.count; task++) {
    let count: f64 = 0;
    for (let front = subtrees.first(task); front < subtrees.end(task); front++) {
      if (tree.parents[front] >= subtrees.end(task)) count += solver.equationCount(factorization.supernode(front));
    }
    solver.sums[task] = take(count * factorization.entrySize);
  }
  return subtrees.count;
}

/** The roots of a task list all the steps above it that it changes. A step that two roots list is saved by the first. */
function passSums<T>(solver: Solver, task: i32, action: i32, vector: usize): void {
  const factorization = solver.factorization;
  const parents = factorization.tree.parents;
  const end = solver.subtrees.end(task);
  const endStep = factorization.tree.firstSteps[end];
  let sum = solver.sums[task];
  for (let front = solver.subtrees.first(task); front < end; front++) {
    if (parents[front] < end) continue;
    const supernode = factorization.supernode(front);
    const steps = solver.equations(supernode);
    for (let i = supernode.pivots, length = solver.equationCount(supernode); i < length; i++) {
      if (steps[i] < endStep) continue;
      const entry = vector + bytesOf<T>(steps[i]);
      if (action === SAVE) store<T>(sum, load<T>(entry));
      storeScalar<T>(entry, action === ADD ? f64x2.add(loadScalar<T>(entry), loadScalar<T>(sum)) : f64x2.splat(0));
      sum += sizeof<T>();
    }
  }
}

function forwardSubtreesAs<T>(solver: Solver, task: i32, thread: i32): void {
  const factorization = solver.factorization;
  const spill = solver.spills[thread];
  const end = solver.subtrees.end(task);
  const endStep = factorization.tree.firstSteps[end];
  passSums<T>(solver, task, CLEAR, spill);
  for (let front = solver.subtrees.first(task); front < end; front++) {
    forward<T>(solver, factorization.supernode(front), solver.locals[thread], endStep, spill);
  }
  passSums<T>(solver, task, SAVE, spill);
}

export function forwardSubtrees(solver: Solver, task: i32, thread: i32): void {
  if (solver.factorization.isComplex) forwardSubtreesAs<v128>(solver, task, thread);
  else forwardSubtreesAs<f64>(solver, task, thread);
}

export function addSumsOfSubtrees<T>(solver: Solver): void {
  for (let task = 0; task < solver.subtrees.count; task++) passSums<T>(solver, task, ADD, solver.y);
}

export function backwardSubtrees(solver: Solver, task: i32, thread: i32): void {
  const factorization = solver.factorization;
  for (let front = solver.subtrees.end(task) - 1; front >= solver.subtrees.first(task); front--) {
    if (factorization.isComplex) backward<v128>(solver, factorization.supernode(front), solver.locals[thread]);
    else backward<f64>(solver, factorization.supernode(front), solver.locals[thread]);
  }
}
