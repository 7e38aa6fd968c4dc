/**
 * File to CSR: `readMatrix` beside SciPy's `mmread(...).tocsr()`, each in a fresh process, interleaved, best of several.
 *
 *   npm run bench:read -- [--entries 5e6] [--runs 5] [--order columns,rows,random] [--digits 17]
 *
 * The files are written to the system's temporary folder, about 36 bytes an entry, and removed afterwards.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fastest, helper, type Run, run } from './read/run.js';
import { ORDERS, writeSample } from './read/sample.js';

const { values: flags } = parseArgs({
  options: {
    entries: { type: 'string', default: '5e6' },
    runs: { type: 'string', default: '5' },
    order: { type: 'string', default: ORDERS.join() },
    digits: { type: 'string', default: '17' },
  },
});

const hasScipy = spawnSync('python3', ['-c', 'import scipy.io']).status === 0;
if (!hasScipy) console.log('SciPy is skipped. Install it with: python3 -m pip install scipy');

function measure(file: string): Record<string, string> {
  const ours: Run[] = [];
  const theirs: Run[] = [];
  for (let round = 0; round < Number(flags.runs); round++) {
    ours.push(run(process.execPath, ...process.execArgv, helper('ours.ts'), file));
    if (hasScipy) theirs.push(run('python3', helper('peer.py'), file));
  }
  if (theirs.some(({ checksum }) => checksum !== ours[0].checksum)) throw new Error('SciPy read other numbers.');
  const megabytes = statSync(file).size / 1e6;
  const peak = Math.max(...ours.map(({ peakBytes }) => peakBytes));
  return {
    'file MB': megabytes.toFixed(0),
    seconds: fastest(ours).toFixed(2),
    'MB/s': (megabytes / fastest(ours)).toFixed(0),
    'SciPy MB/s': hasScipy ? (megabytes / fastest(theirs)).toFixed(0) : '-',
    'speed / SciPy': hasScipy ? (fastest(theirs) / fastest(ours)).toFixed(2) : '-',
    'peak MB': (peak / 1e6).toFixed(0),
    'peak / CSR': (peak / ours[0].csrBytes).toFixed(2),
  };
}

const folder = mkdtempSync(join(tmpdir(), 'krylov-bench-'));
try {
  const results: Record<string, Record<string, string>> = {};
  for (const name of flags.order.split(',')) {
    const order = ORDERS.find((candidate) => candidate === name);
    if (!order) throw new Error(`--order takes ${ORDERS.join(', ')}.`);
    const file = join(folder, 'A.mtx');
    writeSample(file, Number(flags.entries), order, Number(flags.digits));
    results[order] = measure(file);
  }
  console.log(
    `${Number(flags.entries)} entries of ${flags.digits} digits; Node ${process.version}; ${cpus().length} × ${cpus()[0].model}`,
  );
  console.table(results);
} finally {
  rmSync(folder, { recursive: true });
}
