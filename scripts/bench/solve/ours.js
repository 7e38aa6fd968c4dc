/**
 * `solve` with no option but `threads`, unless more are given. Arguments: the system's folder, seconds to repeat for, a
 * build, the threads, and other options as JSON.
 */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadCsr, loadVector, saveVector } from './files.js';
import { peakBytes } from './memory.js';

const [folder, repeatSeconds, build, count, options = '{}'] = process.argv.slice(2);
const { solve, SparseMatrix } = await import(pathToFileURL(join(build, 'dist/index.js')).href);
// Like the peer's, the matrix is held once.
const A = SparseMatrix.fromCsr(loadCsr(folder));
const b = loadVector(folder, 'b');
globalThis.gc?.();

const seconds = [];
function timedSolve() {
  const start = performance.now();
  const result = solve(A, b, { threads: Number(count) || 'auto', ...JSON.parse(options) });
  seconds.push((performance.now() - start) / 1000);
  return result;
}

const { x, iterations, method, preconditioner, reason } = timedSolve();
const peak = peakBytes();
while (seconds.reduce((sum, time) => sum + time) < Number(repeatSeconds)) timedSolve();
saveVector(folder, 'x', x);
const choice = `${method} + ${preconditioner.type}`;
console.log(JSON.stringify({ seconds, steps: iterations, peakBytes: peak, choice, reason }));
