/** The steps, products and time of GMRES(30), with and without deflation and recycling. */
import { createSolver, gmres, type SolveResult, SparseMatrix } from '../../../dist/index.js';
import { convectionDiffusion2d, helmholtz2d } from '../../../src/gallery/grid-problems.js';
import { slowlyChanging, withSmallEigenvalues } from '../../../test/krylov/deflation-problems.js';
import { randomSource } from '../../../test/support/plain.js';
import { row } from '../solve/contender.js';

function report(name: string, run: () => SolveResult[]): void {
  const start = performance.now();
  const results = run();
  const milliseconds = performance.now() - start;
  const total = (key: 'iterations' | 'operatorCalls') => results.reduce((sum, result) => sum + result[key], 0);
  const status = results.find(({ converged }) => !converged)?.status ?? '';
  console.log(row(`  ${name}`, total('iterations'), total('operatorCalls'), milliseconds.toFixed(0), ` ${status}`));
}

export function compareDeflation(): void {
  console.log(`\n${row('', 'steps', 'products', 'ms')}\nTen small eigenvalues among 10,000`);
  const small = SparseMatrix.fromCsr(withSmallEigenvalues(10_000));
  const b = randomSource(1).vector(small.rows);
  for (const [restart, deflate] of [
    [30, 0],
    [30, 10],
    [20, 10],
  ]) {
    report(`restart ${restart}, k ${deflate}`, () => [gmres(small, b, { restart, deflate, threads: 1 })]);
  }
  const sequences = [
    ['convectionDiffusion2d(100, 5)', convectionDiffusion2d(100, 5), 'none'],
    ['convectionDiffusion2d(200, 5)', convectionDiffusion2d(200, 5), 'ilu0'],
    ['helmholtz2d(60)', helmholtz2d(60), 'ilu0'],
  ] as const;
  for (const [name, first, preconditioner] of sequences) {
    console.log(`Ten systems from ${name}, with ${preconditioner}`);
    const matrices = slowlyChanging(first).map((A) => SparseMatrix.fromCsr(A));
    for (const recycle of [0, 10]) {
      const solver = createSolver(matrices[0], { method: 'gmres', preconditioner, recycle, threads: 1 });
      report(`recycle ${recycle}`, () =>
        matrices.map((A, k) => {
          solver.update(A);
          return solver.solve(randomSource(k + 1).vector(A.rows));
        }),
      );
    }
  }
}
