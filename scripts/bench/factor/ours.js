/** `factorize` and one solve. Arguments: the system's folder, seconds to repeat for, a build, the threads. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadCsr, loadVector, saveVector } from '../solve/files.js';
import { peakBytes } from '../solve/memory.js';

const [folder, repeatSeconds, build, threads] = process.argv.slice(2);
const { factorize, SparseMatrix } = await import(pathToFileURL(join(build, 'dist/index.js')).href);
const A = SparseMatrix.fromCsr(loadCsr(folder));
const b = loadVector(folder, 'b');
globalThis.gc?.();

function timed(work) {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

const [F, factorSeconds] = timed(() => factorize(A, { threads: Number(threads) }));
const [x, solveSeconds] = timed(() => F.solve(b));
const first = { seconds: [factorSeconds + solveSeconds], peakBytes: peakBytes(), factorSeconds };
const repeated = (work) => (Number(repeatSeconds) > 0 ? timed(work)[1] : NaN);
const later = { solveSeconds: repeated(() => F.solve(b)), updateSeconds: repeated(() => F.update(A)) };
saveVector(folder, 'x', x);
console.log(JSON.stringify({ ...first, ...later, steps: 1, choice: F.type, entries: F.storedEntries }));
