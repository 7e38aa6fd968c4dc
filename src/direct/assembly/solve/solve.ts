/**
 * A solve, block after block: `beginSolve`, then for a divided solver its forward tasks, `solveAboveSubtrees` and its
 * backward tasks, and then `finishSolve`. The entries of the input and the output are `spacing` bytes apart, so that real
 * factors can take one part of a complex vector.
 */
import { bytesOf, conjugateIf, lessProduct, loadScalar, storeScalar } from '../../../dense/assembly/scalar';
import { Solver } from './solver';
import { backward, forward } from './substitution';
import { addSumsOfSubtrees } from './subtrees';

/** Subtracts from y the product of x with the entries left of a diagonal block, or with their transpose. */
function subtractOffDiagonal<T>(solver: Solver, block: i32): void {
  if (block === 0) return;
  const factorization = solver.factorization;
  const tree = factorization.tree;
  const starts = factorization.listStarts.from(2 * tree.order);
  const endStep = tree.firstSteps[tree.firstFronts[block + 1]];
  for (let i = tree.firstSteps[tree.firstFronts[block]]; i < endStep; i++) {
    for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
      const j = factorization.listSteps[p];
      const target = solver.y + bytesOf<T>(solver.isTransposed ? j : i);
      const known = loadScalar<T>(solver.x + bytesOf<T>(solver.isTransposed ? i : j));
      const entry = loadScalar<T>(factorization.listValues + bytesOf<T>(p));
      storeScalar<T>(target, lessProduct<T>(loadScalar<T>(target), entry, known));
    }
  }
}

function forwardFronts<T>(solver: Solver, first: i32, end: i32): void {
  for (let front = first; front < end; front++) {
    forward<T>(solver, solver.factorization.supernode(front), solver.locals[0], i32.MAX_VALUE, 0);
  }
}

function backwardFronts<T>(solver: Solver, first: i32, end: i32): void {
  for (let front = end - 1; front >= first; front--) {
    backward<T>(solver, solver.factorization.supernode(front), solver.locals[0]);
  }
}

/** Solves the blocks from `block` on, in the solver's direction, until the divided one or the end. */
function solveBlocks<T>(solver: Solver, block: i32): void {
  const tree = solver.factorization.tree;
  for (; block >= 0 && block < tree.blocks; block += solver.isTransposed ? -1 : 1) {
    if (!solver.isTransposed) subtractOffDiagonal<T>(solver, block);
    if (block === solver.dividedBlock) return;
    forwardFronts<T>(solver, tree.firstFronts[block], tree.firstFronts[block + 1]);
    backwardFronts<T>(solver, tree.firstFronts[block], tree.firstFronts[block + 1]);
    if (solver.isTransposed) subtractOffDiagonal<T>(solver, block);
  }
}

function beginAs<T>(solver: Solver, input: usize, spacing: usize): void {
  const factorization = solver.factorization;
  const tree = factorization.tree;
  const indices = solver.isTransposed ? tree.columnOfStep : tree.rowOfStep;
  const scales = solver.isTransposed ? factorization.columnScales : factorization.rowScales;
  for (let step = 0; step < tree.order; step++) {
    const i = indices[step];
    const entry = f64x2.mul(loadScalar<T>(input + <usize>i * spacing), f64x2.splat(scales[i]));
    storeScalar<T>(solver.y + bytesOf<T>(step), conjugateIf<T>(solver.conjugatesInput, entry));
  }
  solveBlocks<T>(solver, solver.isTransposed ? tree.blocks - 1 : 0);
}

function solveAboveAs<T>(solver: Solver): void {
  const subtrees = solver.subtrees;
  const bounds = solver.factorization.tree.firstFronts.from(solver.dividedBlock);
  const count = subtrees.count;
  addSumsOfSubtrees<T>(solver);
  for (let k = 0; k <= count; k++) {
    forwardFronts<T>(solver, k > 0 ? subtrees.end(k - 1) : bounds[0], k < count ? subtrees.first(k) : bounds[1]);
  }
  for (let k = count; k >= 0; k--) {
    backwardFronts<T>(solver, k > 0 ? subtrees.end(k - 1) : bounds[0], k < count ? subtrees.first(k) : bounds[1]);
  }
}

function finishAs<T>(solver: Solver, output: usize, spacing: usize): void {
  const factorization = solver.factorization;
  const tree = factorization.tree;
  if (solver.dividedBlock < tree.blocks) {
    if (solver.isTransposed) subtractOffDiagonal<T>(solver, solver.dividedBlock);
    solveBlocks<T>(solver, solver.dividedBlock + (solver.isTransposed ? -1 : 1));
  }
  const indices = solver.isTransposed ? tree.rowOfStep : tree.columnOfStep;
  const scales = solver.isTransposed ? factorization.rowScales : factorization.columnScales;
  for (let step = 0; step < tree.order; step++) {
    const i = indices[step];
    const entry = f64x2.mul(loadScalar<T>(solver.x + bytesOf<T>(step)), f64x2.splat(scales[i]));
    storeScalar<T>(output + <usize>i * spacing, conjugateIf<T>(solver.conjugatesOutput, entry));
  }
}

export function beginSolve(solver: Solver, input: usize, spacing: usize): void {
  if (solver.factorization.isComplex) beginAs<v128>(solver, input, spacing);
  else beginAs<f64>(solver, input, spacing);
}

export function solveAboveSubtrees(solver: Solver): void {
  if (solver.factorization.isComplex) solveAboveAs<v128>(solver);
  else solveAboveAs<f64>(solver);
}

export function finishSolve(solver: Solver, output: usize, spacing: usize): void {
  if (solver.factorization.isComplex) finishAs<v128>(solver, output, spacing);
  else finishAs<f64>(solver, output, spacing);
}
