/** Runs one case with the build in a folder, and prints what it measured. Arguments: FOLDER CASE [THREADS]. */
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CASES } from './cases.js';

const [folder, name, threads] = process.argv.slice(2);
const { SparseMatrix, verifyEquivalence } = await import(pathToFileURL(resolve(folder, 'dist/index.js')).href);
const { load, options } = CASES.find((entry) => entry.name === name);
const { A, b } = load();
const { rows, columns, rowPointers, columnIndices, values } = A;
const matrix = SparseMatrix.fromCsr({ rows, columns, rowPointers, columnIndices, values });

const estimates = new Map();
const onProgress = ({ pass, estimatedSeconds }) => estimates.set(pass, estimatedSeconds);
const start = performance.now();
const report = verifyEquivalence(matrix, b, { ...options, ...(threads && { threads: Number(threads) }), onProgress });
const seconds = (performance.now() - start) / 1000;
console.log(
  JSON.stringify({
    outcome: [report.verdict, report.k0, report.verifiedThrough],
    bits: report.precisionBits,
    seconds,
    estimatedSeconds: [...estimates.values()].reduce((total, estimate) => total + estimate, 0),
    megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
    digest: createHash('sha256').update(JSON.stringify(report)).digest('hex'),
  }),
);
