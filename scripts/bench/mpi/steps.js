/** Prints the microseconds of a step of GMRES(30), as the difference between a long run and a short one. See steps.py. */
import { createSolver, world } from 'krylov-ts/mpi';
import { distributedPoisson } from './poisson.js';

const times = {};
for (const [side, steps] of [
  [316, 300],
  [1000, 60],
]) {
  for (const variation of [0, 0.5]) {
    const A = distributedPoisson(side, 2, variation);
    const b = new Float64Array(A.localRows).fill(1);
    const solver = createSolver(A, { method: 'gmres', preconditioner: 'none', rtol: 0 });
    const timeOf = (maxIterations) => {
      const start = performance.now();
      const { iterations, reason } = solver.solve(b, { maxIterations });
      if (iterations !== maxIterations) throw new Error(reason);
      return world().max(performance.now() - start);
    };
    timeOf(steps);
    const samples = [0, 1, 2].map(() => (1000 * (timeOf(30 + steps) - timeOf(30))) / steps);
    times[`n = ${A.rows}, ${variation ? 'varying' : 'constant'} rows`] = samples.sort((u, v) => u - v)[1];
  }
}
if (world().rank === 0) console.log(JSON.stringify(times));
