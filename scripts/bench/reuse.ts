/**
 * What a later `solver.solve` costs beside its steps. The time of a step is that from the first call of `onIteration`
 * to the last in a solve just before, so all that comes before and after counts as overhead.
 *
 *   npm run bench:reuse
 */
import { createSolver, type SolveOptions, SparseMatrix } from '../../dist/index.js';
import { convectionDiffusion2d, helmholtz2d, poisson2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { wavy } from '../../test/solve/problems.js';
import { median, row } from './solve/contender.js';

const ROUNDS = 21;
const CASES: [string, ReturnType<typeof poisson2d | typeof helmholtz2d>, SolveOptions][] = [
  ['poisson-2d 1e4', poisson2d(100), { preconditioner: 'ic0' }],
  ['poisson-3d 1e5', poisson3d(46), { preconditioner: 'ic0' }],
  ['convection-2d 4e4', convectionDiffusion2d(200), { preconditioner: 'ilu0' }],
  ['convection-2d 4e4', convectionDiffusion2d(200), { preconditioner: { type: 'ilut', dropTolerance: 1e-2 } }],
  ['helmholtz-2d 1e4', helmholtz2d(100, 30), { preconditioner: { type: 'ilut', dropTolerance: 1e-2 } }],
  ['poisson-2d 1e5', poisson2d(316), { preconditioner: 'amg' }],
];

console.log(row('', 'with', 'steps', 'solve ms', 'steps ms', 'ratio'));
for (const [name, matrix, options] of CASES) {
  const A = SparseMatrix.fromCsr(matrix);
  const solver = createSolver(A, { ...options, threads: 1 });
  const b = A.multiply(wavy(A.rows));
  const samples = Array.from({ length: ROUNDS }, () => {
    const times: number[] = [];
    solver.solve(b, { onIteration: () => times.push(performance.now()) });
    const start = performance.now();
    const result = solver.solve(b);
    const whole = performance.now() - start;
    return { result, whole, steps: ((times[times.length - 1] - times[0]) * times.length) / (times.length - 1) };
  }).slice(1);
  const [whole, steps] = (['whole', 'steps'] as const).map((key) => median(samples.map((sample) => sample[key])));
  const ratio = median(samples.map((sample) => sample.whole / sample.steps));
  const { iterations, preconditioner } = samples[0].result;
  console.log(row(name, preconditioner.type, iterations, whole.toFixed(1), steps.toFixed(1), ratio.toFixed(2)));
}
