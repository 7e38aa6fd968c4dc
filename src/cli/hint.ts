import type { MatrixFacts } from '../report/matrix-facts.js';
import { firstPairing } from '../solve/plan/preview.js';
import type { AnySparseMatrix } from '../sparse/sparse-matrix.js';
import { flagsOfSplitting, shownSplitting } from './splitting-flags.js';

/** What the facts prove about a matrix, and the flags of `krylov solve` that are likely to solve it. */
export function solverHint(A: AnySparseMatrix, facts: MatrixFacts): string {
  const { rows, columns, emptyRows, emptyColumns, diagonal } = facts;
  if (rows === 0 || columns === 0) return 'The matrix is empty, so there is nothing to solve.';
  if (diagonal === null) {
    return Math.min(rows, columns) === 1
      ? 'This is a vector. It can serve as a right-hand side, as --x0 or as --weight.'
      : 'The matrix is not square, so it needs "krylov solve --method lsmr", for least squares. Its columns can also serve as right-hand sides.';
  }
  if (emptyRows + emptyColumns > 0) {
    return `An empty ${emptyRows > 0 ? 'row' : 'column'} makes the matrix singular: A x = b has no solution or many.`;
  }
  const first = firstPairing(A);
  const flags =
    first?.preconditioner &&
    `--method ${first.method} ${flagsOfSplitting(shownSplitting(first.preconditioner, {}), 'preconditioner')}`;
  return `${findingOf(facts, diagonal)} "krylov solve" chooses for you${flags ? `; by hand, try ${flags}` : ''}.`;
}

function findingOf({ rows, symmetry }: MatrixFacts, diagonal: NonNullable<MatrixFacts['diagonal']>): string {
  if (diagonal.zeros > 0) return 'Zeros on the diagonal rule out Jacobi, Gauss-Seidel and SOR, and often ILU(0).';
  const isHermitian = symmetry === 'symmetric' || symmetry === 'hermitian';
  if (isHermitian && diagonal.positive === rows) {
    // By Gershgorin's theorem.
    if (diagonal.strictlyDominantRows === rows) return 'It is positive definite.';
    return diagonal.dominantRows === rows
      ? 'It is positive definite unless it is singular.'
      : 'It may be positive definite.';
  }
  if (isHermitian && diagonal.positive > 0 && diagonal.negative > 0) return 'It is indefinite, which rules out CG.';
  return diagonal.dominantRows === rows
    ? 'Diagonal dominance favours a cheap preconditioner.'
    : 'Without diagonal dominance, it may need a strong preconditioner.';
}
