/** The fixed costs: a small solve, and the import. */
import { execFileSync } from 'node:child_process';
import { gmres, SparseMatrix, solve } from 'krylov-ts';
import { lusolve, matrix } from 'mathjs';
import { median, medianTimes } from './timing.js';

export function reportFixedCosts(): void {
  const rows = Array.from({ length: 10 }, (_, i) =>
    Array.from({ length: 10 }, (_, j) => Math.sin(i * j + i + 1) + (i === j ? 3 : 0)),
  );
  const [A, dense, b] = [SparseMatrix.from(rows), matrix(rows), rows.map((_, i) => i + 1)];
  const calls = {
    'gmres, SparseMatrix': () => gmres(A, b),
    'gmres, array of rows': () => gmres(rows, b),
    'solve, SparseMatrix': () => solve(A, b),
    'mathjs lusolve': () => lusolve(dense, b),
  };
  const times = medianTimes(Object.values(calls), 8);
  console.log(`\nA dense 10 by 10 system, warm (${gmres(A, b).iterations} steps of GMRES):`);
  for (const [i, name] of Object.keys(calls).entries()) console.log(`  ${name}: ${(times[i] * 1e6).toFixed(1)} µs`);

  const program =
    "const start = performance.now(); await import('krylov-ts'); console.log(String(performance.now() - start));";
  const importOnce = () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: import.meta.dirname }));
  console.log(`Importing krylov-ts in a new process: ${median(Array.from({ length: 9 }, importOnce)).toFixed(1)} ms`);
}
