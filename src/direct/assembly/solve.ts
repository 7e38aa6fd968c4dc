/**
 * Solves with the factors, block after block. The right-hand side y is indexed by the steps of the rows, and the
 * solution x by those of the columns; a transposed solve exchanges the two, and L with Uᵀ.
 * No kernel conjugates a factor: Lᴴ x = z is solved as Lᵀ conj(x) = conj(z), and Aᴴ x = b likewise.
 */
import { bytesOf, conjugateIf, lessProduct, loadScalar, storeScalar, times } from '../../dense/assembly/scalar';
import { substituteBackward, substituteForward } from '../../dense/assembly/trapezoid';
import { LDLT } from '../../dense/layout';
import { Ints, record, take } from '../../ordering/assembly/memory';
import { Factorization } from './numeric/factorization';
import { Supernode } from './numeric/storage';

@unmanaged
class Solver {
  factorization: Factorization;
  isTransposed: bool;
  conjugatesInput: bool;
  conjugatesOutput: bool;
  y: usize;
  x: usize;
  /** The part of a vector that one supernode touches. */
  local: usize;
}

export function createSolver(factorization: Factorization, isAdjoint: bool, largestFront: i32): Solver {
  const solver = record<Solver>();
  const size = <f64>factorization.entrySize;
  solver.factorization = factorization;
  solver.isTransposed = isAdjoint && !factorization.isSymmetric;
  solver.conjugatesInput = isAdjoint && !factorization.isHermitian;
  solver.conjugatesOutput = isAdjoint || factorization.isHermitian;
  solver.y = take(size * factorization.tree.order);
  solver.x = factorization.isSymmetric ? solver.y : take(size * factorization.tree.order);
  solver.local = take(size * (largestFront + 2));
  return solver;
}

function gather<T>(local: usize, vector: usize, steps: Ints, first: i32, end: i32): void {
  for (let i = first; i < end; i++) store<T>(local + bytesOf<T>(i), load<T>(vector + bytesOf<T>(steps[i])));
}

function scatter<T>(local: usize, vector: usize, steps: Ints, first: i32, end: i32): void {
  for (let i = first; i < end; i++) store<T>(vector + bytesOf<T>(steps[i]), load<T>(local + bytesOf<T>(i)));
}

/** Scatters D⁻¹ times the leading entries of `local`, conjugated for a Hermitian matrix. */
function scatterDivided<T>(solver: Solver, supernode: Supernode, steps: Ints): void {
  const pivots = supernode.pivots;
  const isHermitian = solver.factorization.isHermitian;
  const hasPairs = solver.factorization.method === LDLT;
  for (let k = 0; k < pivots; k++) {
    const inverse = supernode.values + bytesOf<T>(k);
    const w = solver.local + bytesOf<T>(k);
    let z = times<T>(loadScalar<T>(w), loadScalar<T>(inverse));
    if (hasPairs) {
      const link = inverse + bytesOf<T>(pivots);
      const below = conjugateIf<T>(isHermitian, loadScalar<T>(link));
      if (k + 1 < pivots) z = f64x2.add(z, times<T>(loadScalar<T>(w + sizeof<T>()), below));
      if (k > 0) z = f64x2.add(z, times<T>(loadScalar<T>(w - sizeof<T>()), loadScalar<T>(link - sizeof<T>())));
    }
    storeScalar<T>(solver.y + bytesOf<T>(steps[k]), conjugateIf<T>(isHermitian, z));
  }
}

function forward<T>(solver: Solver, supernode: Supernode): void {
  const method = solver.factorization.method;
  const isTransposed = solver.isTransposed;
  const steps = isTransposed ? supernode.columnSteps(method) : supernode.rowSteps;
  const length = isTransposed ? supernode.columns : supernode.rows;
  const trapezoid = isTransposed ? supernode.upper<T>(method) : supernode.lower<T>(method);
  const local = solver.local;
  const y = solver.y;
  if (supernode.pivots === 1) {
    const known = loadScalar<T>(y + bytesOf<T>(steps[0]));
    for (let i = 1; i < length; i++) {
      const target = y + bytesOf<T>(steps[i]);
      storeScalar<T>(
        target,
        lessProduct<T>(loadScalar<T>(target), loadScalar<T>(trapezoid + bytesOf<T>(i - 1)), known),
      );
    }
    const divided = times<T>(known, loadScalar<T>(supernode.values));
    storeScalar<T>(y + bytesOf<T>(steps[0]), conjugateIf<T>(solver.factorization.isHermitian, divided));
    return;
  }
  inline.always(gather<T>(local, y, steps, 0, length));
  store<f64>(local + bytesOf<T>(length), 0);
  substituteForward<T>(trapezoid, length, supernode.pivots, local);
  scatter<T>(local, y, steps, supernode.pivots, length);
  scatterDivided<T>(solver, supernode, steps);
}

function backward<T>(solver: Solver, supernode: Supernode): void {
  const method = solver.factorization.method;
  const isTransposed = solver.isTransposed;
  const equations = isTransposed ? supernode.columnSteps(method) : supernode.rowSteps;
  const unknowns = isTransposed ? supernode.rowSteps : supernode.columnSteps(method);
  const length = isTransposed ? supernode.rows : supernode.columns;
  const trapezoid = isTransposed ? supernode.lower<T>(method) : supernode.upper<T>(method);
  const pivots = supernode.pivots;
  const local = solver.local;
  const x = solver.x;
  if (pivots === 1) {
    let rest = loadScalar<T>(solver.y + bytesOf<T>(equations[0]));
    for (let i = length - 1; i > 0; i--) {
      rest = lessProduct<T>(
        rest,
        loadScalar<T>(trapezoid + bytesOf<T>(i - 1)),
        loadScalar<T>(x + bytesOf<T>(unknowns[i])),
      );
    }
    storeScalar<T>(x + bytesOf<T>(unknowns[0]), rest);
    return;
  }
  gather<T>(local, solver.y, equations, 0, pivots);
  inline.always(gather<T>(local, x, unknowns, pivots, length));
  store<f64>(local + bytesOf<T>(length), 0);
  substituteBackward<T>(trapezoid, length, pivots, local);
  inline.always(scatter<T>(local, x, unknowns, 0, pivots));
}

/** Subtracts from y the product of x with the entries left of a diagonal block, or with their transpose. */
function subtractOffDiagonal<T>(solver: Solver, firstFront: i32, endFront: i32): void {
  const factorization = solver.factorization;
  const tree = factorization.tree;
  const starts = factorization.listStarts.from(2 * tree.order);
  for (let i = tree.firstSteps[firstFront], endStep = tree.firstSteps[endFront]; i < endStep; i++) {
    for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
      const j = factorization.listSteps[p];
      const target = solver.y + bytesOf<T>(solver.isTransposed ? j : i);
      const known = loadScalar<T>(solver.x + bytesOf<T>(solver.isTransposed ? i : j));
      const entry = loadScalar<T>(factorization.listValues + bytesOf<T>(p));
      storeScalar<T>(target, lessProduct<T>(loadScalar<T>(target), entry, known));
    }
  }
}

function solveAs<T>(solver: Solver, input: usize, output: usize, spacing: usize): void {
  const factorization = solver.factorization;
  const tree = factorization.tree;
  const isTransposed = solver.isTransposed;
  let indices = isTransposed ? tree.columnOfStep : tree.rowOfStep;
  let scales = isTransposed ? factorization.columnScales : factorization.rowScales;
  for (let step = 0; step < tree.order; step++) {
    const i = indices[step];
    const entry = f64x2.mul(loadScalar<T>(input + <usize>i * spacing), f64x2.splat(scales[i]));
    storeScalar<T>(solver.y + bytesOf<T>(step), conjugateIf<T>(solver.conjugatesInput, entry));
  }
  for (let count = 0; count < tree.blocks; count++) {
    const block = isTransposed ? tree.blocks - 1 - count : count;
    const first = tree.firstFronts[block];
    const end = tree.firstFronts[block + 1];
    if (block > 0 && !isTransposed) subtractOffDiagonal<T>(solver, first, end);
    for (let front = first; front < end; front++) forward<T>(solver, factorization.supernode(front));
    for (let front = end - 1; front >= first; front--) backward<T>(solver, factorization.supernode(front));
    if (block > 0 && isTransposed) subtractOffDiagonal<T>(solver, first, end);
  }
  indices = isTransposed ? tree.rowOfStep : tree.columnOfStep;
  scales = isTransposed ? factorization.rowScales : factorization.columnScales;
  for (let step = 0; step < tree.order; step++) {
    const i = indices[step];
    const entry = f64x2.mul(loadScalar<T>(solver.x + bytesOf<T>(step)), f64x2.splat(scales[i]));
    storeScalar<T>(output + <usize>i * spacing, conjugateIf<T>(solver.conjugatesOutput, entry));
  }
}

/** The entries of the vectors are `spacing` bytes apart, so that real factors can take one part of a complex vector. */
export function solve(solver: Solver, input: usize, output: usize, spacing: usize): void {
  if (solver.factorization.isComplex) solveAs<v128>(solver, input, output, spacing);
  else solveAs<f64>(solver, input, output, spacing);
}
