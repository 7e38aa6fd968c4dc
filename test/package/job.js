/** The main job, for Node and a browser alike. It returns every number in full. */
import {
  createSolver,
  factorize,
  fixedPoint,
  gmres,
  parseMatrixMarket,
  rre,
  SparseMatrix,
  solve,
  stationary,
  verifyEquivalence,
} from 'krylov-ts';
import { helmholtz2d, poisson3d } from 'krylov-ts/gallery';

const irregular = (n) => Float64Array.from({ length: n }, (_, i) => 1 + ((i * 7919) % 101) / 101);

/** Long enough, and slow enough to converge, for workers to start where there are any. */
export function longSolve(threads) {
  const n = 40_000;
  const entries = Array.from({ length: n }, (_, i) => [
    [i, i - 1, -1.1],
    [i, i, 2],
    [i, i + 1, -0.9],
  ])
    .flat()
    .filter(([, j]) => j >= 0 && j < n);
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  const A = SparseMatrix.fromTriplets({ rows: n, columns: n, rowIndices, columnIndices, values });
  return gmres(A, irregular(n), { maxIterations: 900, threads }).history;
}

/** All that a factorization tells. Node shares the larger of these among threads, and a browser does not. */
function factorFacts(A, type) {
  const [F, b] = [factorize(A, { type }), irregular(A.rows)];
  return [F.type, F.solve(b), F.solve(b, { adjoint: true }), F.inertia, F.determinant, F.conditionEstimate()];
}

export function job(matrixTexts) {
  const results = matrixTexts.map((text) => {
    const A = parseMatrixMarket(text);
    const b = A.multiply(irregular(A.rows));
    const sweep = stationary(A, b);
    const sequence = [b];
    while (sequence.length < 8) sequence.push(sweep(sequence.at(-1)));
    return {
      solved: solve(A, b),
      factored: createSolver(A, { preconditioner: 'ilut' }).solve(b),
      complete: factorFacts(A, 'auto'),
      weighted: gmres(A, b, { weight: irregular(A.rows), preconditioner: 'ssor' }),
      extrapolated: rre(sequence),
      cycled: fixedPoint(sweep, b, { maxEvaluations: 60 }),
      verified: verifyEquivalence(A, b, { steps: 10 }),
    };
  });
  const factors = [
    factorFacts(poisson3d(24), 'cholesky'),
    factorFacts(poisson3d(20), 'lu'),
    factorFacts(helmholtz2d(90), 'ldlt'),
  ];
  return JSON.stringify({ results, factors, long: longSolve('auto') });
}
