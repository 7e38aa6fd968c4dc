/**
 * Tables beside the same numbers in Matrix Market, each read in a fresh process with a heap of 256 MB, best of several.
 *
 *   npm run bench:tables -- [--lines 3e6] [--runs 3]
 */
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fastest, helper, type Run, run } from './read/run.js';

const { values: flags } = parseArgs({
  options: { lines: { type: 'string', default: '3e6' }, runs: { type: 'string', default: '3' } },
});
const lines = Number(flags.lines);
const order = Math.ceil(lines / 10);

const value = (p: number) => String(Math.sin(p + 1));
const position = (p: number) => [Math.floor(p / 10) + 1, ((Math.floor(p / 10) + 7 * (p % 10)) % order) + 1];

/** A header, and the line of entry p. The first layout of each kind is the one to compare with. */
const LAYOUTS: Record<string, Record<string, [string, (p: number) => string]>> = {
  vector: {
    'Matrix Market': [`%%MatrixMarket matrix array real general\n${lines} 1`, value],
    'one column': ['b', value],
    pandas: [',0', (p) => `${p},${value(p)}`],
    "R's write.csv2": ['"";"x"', (p) => `"${p + 1}";${value(p).replace('.', ',')}`],
  },
  matrix: {
    'Matrix Market': [
      `%%MatrixMarket matrix coordinate real general\n${order} ${order} ${lines}`,
      (p) => `${position(p).join(' ')} ${value(p)}`,
    ],
    triplets: ['row,col,value', (p) => `${position(p).join()},${value(p)}`],
  },
};

function write(path: string, header: string, line: (p: number) => string): void {
  const file = openSync(path, 'w');
  writeFileSync(file, `${header}\n`);
  for (let start = 0; start < lines; start += 4096) {
    const length = Math.min(4096, lines - start);
    writeFileSync(file, Array.from({ length }, (_, k) => `${line(start + k)}\n`).join(''));
  }
  closeSync(file);
}

const folder = mkdtempSync(join(tmpdir(), 'krylov-bench-'));
try {
  const results: Record<string, Record<string, string>> = {};
  for (const [kind, layouts] of Object.entries(LAYOUTS)) {
    const files = Object.entries(layouts).map(([name, [header, line]], k) => {
      const path = join(folder, String(k));
      write(path, header, line);
      return { name, path, runs: [] as Run[] };
    });
    const args = ['--max-old-space-size=256', ...process.execArgv, helper('ours.ts')];
    for (let round = 0; round < Number(flags.runs); round++) {
      for (const { path, runs } of files) runs.push(run(process.execPath, ...args, path, kind));
    }
    for (const { name, runs } of files) {
      if (runs[0].checksum !== files[0].runs[0].checksum) throw new Error(`Other numbers came from ${name}.`);
      results[`${kind}, ${name}`] = {
        seconds: fastest(runs).toFixed(2),
        'speed / Matrix Market': (fastest(files[0].runs) / fastest(runs)).toFixed(2),
        'peak MB': (Math.max(...runs.map(({ peakBytes }) => peakBytes)) / 1e6).toFixed(0),
      };
    }
  }
  console.table(results);
} finally {
  rmSync(folder, { recursive: true });
}
