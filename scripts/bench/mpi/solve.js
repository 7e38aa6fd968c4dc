/** solve.js SIDE [PRECONDITIONER]: solves 3D Poisson on the ranks, and prints what it took as JSON. */
import { hostname } from 'node:os';
import { solve, world } from 'krylov-ts/mpi';
import { distributedPoisson } from './poisson.js';

const { rank, size, sum, max, traffic } = world();
const [side, preconditioner = 'chosen'] = process.argv.slice(2);
const A = distributedPoisson(Number(side), 3);
const exact = (i) => 1 + Math.sin(A.firstRow + i) / 2;
const b = A.multiply(new Float64Array(A.localRows).map((_, i) => exact(i)));

const marks = [];
const start = performance.now();
const { x, converged, iterations, reason } = solve(A, b, {
  preconditioner: preconditioner === 'chosen' ? undefined : preconditioner,
  onIteration: () => void marks.push({ ...traffic(), time: performance.now() }),
});
const seconds = (performance.now() - start) / 1000;
// Steps 5 and 6 hold no test of symmetry. The callback itself costs one all-reduce.
const inOneStep = (key) => max(marks[5][key] - marks[4][key]);
const perStep = { allReduces: inOneStep('reductions') - 1, messages: inOneStep('messages'), bytes: inOneStep('bytes') };

const [before, timer] = [traffic().reductions, performance.now()];
for (let k = 0; k < 200; k++) max(0);
const allReduceMicroseconds = +((1000 * (performance.now() - timer)) / (traffic().reductions - before)).toFixed(1);

const ofEachRank = (value) => Array.from({ length: size }, (_, r) => sum(r === rank ? value : 0));
const report = {
  unknowns: A.rows,
  reason,
  steps: iterations,
  error: +max(x.reduce((most, entry, i) => Math.max(most, Math.abs(entry - exact(i))), 0)).toPrecision(2),
  seconds: +seconds.toFixed(2),
  secondsInAStep: +((marks[5].time - marks[4].time) / 1000).toPrecision(2),
  perStep,
  allReduceMicroseconds,
  memory: ofEachRank(1024 * process.resourceUsage().maxRSS),
  hosts: [...new Set(ofEachRank(Number(/^krylov-host-(\d)$/.exec(hostname())?.[1] ?? 0)))].map((k) => `host ${k}`),
};
if (rank === 0) console.log(JSON.stringify(report));
process.exitCode = converged ? 0 : 1;
