/** Substitution with one supernode: on the way up the tree with L and D, and on the way down with U. */
import { bytesOf, conjugateIf, lessProduct, loadScalar, storeScalar, times } from '../../../dense/assembly/scalar';
import { substituteBackward, substituteForward } from '../../../dense/assembly/trapezoid';
import { LDLT } from '../../../dense/layout';
import { Ints } from '../../../ordering/assembly/memory';
import { Supernode } from '../numeric/storage';
import { Solver } from './solver';

function gather<T>(local: usize, vector: usize, steps: Ints, first: i32, end: i32): void {
  for (let i = first; i < end; i++) store<T>(local + bytesOf<T>(i), load<T>(vector + bytesOf<T>(steps[i])));
}

/** Scatters D⁻¹ times the leading entries of `local`, conjugated for a Hermitian matrix. */
function scatterDivided<T>(solver: Solver, supernode: Supernode, steps: Ints, local: usize): void {
  const pivots = supernode.pivots;
  const isHermitian = solver.factorization.isHermitian;
  const hasPairs = solver.factorization.method === LDLT;
  for (let k = 0; k < pivots; k++) {
    const inverse = supernode.values + bytesOf<T>(k);
    const w = local + bytesOf<T>(k);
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

/** What belongs to the steps from `endStep` on goes to `spill` instead of y. */
export function forward<T>(solver: Solver, supernode: Supernode, local: usize, endStep: i32, spill: usize): void {
  const method = solver.factorization.method;
  const isTransposed = solver.isTransposed;
  const steps = solver.equations(supernode);
  const length = solver.equationCount(supernode);
  const trapezoid = isTransposed ? supernode.upper<T>(method) : supernode.lower<T>(method);
  const y = solver.y;
  if (supernode.pivots === 1) {
    const known = loadScalar<T>(y + bytesOf<T>(steps[0]));
    for (let i = 1; i < length; i++) {
      const target = select<usize>(y, spill, steps[i] < endStep) + bytesOf<T>(steps[i]);
      storeScalar<T>(
        target,
        lessProduct<T>(loadScalar<T>(target), loadScalar<T>(trapezoid + bytesOf<T>(i - 1)), known),
      );
    }
    const divided = times<T>(known, loadScalar<T>(supernode.values));
    storeScalar<T>(y + bytesOf<T>(steps[0]), conjugateIf<T>(solver.factorization.isHermitian, divided));
    return;
  }
  for (let i = 0; i < length; i++) {
    store<T>(local + bytesOf<T>(i), load<T>(select<usize>(y, spill, steps[i] < endStep) + bytesOf<T>(steps[i])));
  }
  store<f64>(local + bytesOf<T>(length), 0);
  substituteForward<T>(trapezoid, length, supernode.pivots, local);
  for (let i = supernode.pivots; i < length; i++) {
    store<T>(select<usize>(y, spill, steps[i] < endStep) + bytesOf<T>(steps[i]), load<T>(local + bytesOf<T>(i)));
  }
  scatterDivided<T>(solver, supernode, steps, local);
}

export function backward<T>(solver: Solver, supernode: Supernode, local: usize): void {
  const method = solver.factorization.method;
  const isTransposed = solver.isTransposed;
  const equations = solver.equations(supernode);
  const unknowns = isTransposed ? supernode.rowSteps : supernode.columnSteps(method);
  const length = isTransposed ? supernode.rows : supernode.columns;
  const trapezoid = isTransposed ? supernode.lower<T>(method) : supernode.upper<T>(method);
  const pivots = supernode.pivots;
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
  for (let i = 0; i < pivots; i++) store<T>(x + bytesOf<T>(unknowns[i]), load<T>(local + bytesOf<T>(i)));
}
