/**
 * Time, estimated time and peak memory of verifications on one thread, each in a process of its own.
 * Exits with 1 unless all are verified, and agree with the runs that they are compared with.
 *
 *   npm run bench:verify -- [--against FOLDER] [--threads N] [--public] [NAME ...]
 *
 * --against   Also runs the build in FOLDER, such as that of an earlier commit, and compares verdict, k0 and verifiedThrough.
 * --threads   Also runs on N threads, and compares the whole report.
 * --public    Takes every matrix of KRYLOV_TEST_DATA with the default options, in place of the usual cases.
 */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES, PUBLIC_CASES, TIMED_CASES } from './verify/cases.js';

const root = resolve(import.meta.dirname, '../..');
const { values: flags, positionals } = parseArgs({
  options: { against: { type: 'string' }, threads: { type: 'string' }, public: { type: 'boolean' } },
  allowPositionals: true,
});

function measure(folder: string, name: string, threads = '') {
  const words = [...process.execArgv, resolve(import.meta.dirname, 'verify/measure.ts'), folder, name, threads];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
}

/** A build from before the option `threads` refuses it, and has only one. */
async function oneThreadIn(folder: string): Promise<string> {
  const entry = resolve(folder, 'dist/index.js');
  if (!existsSync(entry)) throw new Error(`${entry} does not exist. Run npm install in ${folder} to build it.`);
  const { verifyEquivalence } = await import(pathToFileURL(entry).href);
  try {
    verifyEquivalence([[1]], [1], { threads: 1 });
    return '1';
  } catch {
    return '';
  }
}

function printRow([name, ...cells]: unknown[]): void {
  console.log([String(name).padEnd(14), ...cells.map((cell) => String(cell).padStart(9))].join(' '));
}

function comparison(other, speedUp: number, isSame: boolean): string[] {
  if (!isSame) process.exitCode = 1;
  return [other.seconds.toFixed(1), other.megabytes.toFixed(0), speedUp.toFixed(1), isSame ? 'same' : 'DIFFERS'];
}

const names =
  positionals.length > 0 ? positionals : (flags.public ? PUBLIC_CASES : TIMED_CASES).map(({ name }) => name);
const unknown = names.find((name) => !CASES.some((entry) => entry.name === name));
if (unknown) throw new Error(`No case is named ${unknown}. Is KRYLOV_TEST_DATA set?`);
if (PUBLIC_CASES.length === 0) console.log('KRYLOV_TEST_DATA is not set, so the public matrices are left out.');
const otherThreads = flags.against && (await oneThreadIn(flags.against));

console.log(`Node ${process.version}, ${cpus()[0].model}`);
printRow([
  ...['case', 'verdict', 'k0', 'through', 'bits', 'seconds', 'estimate', 'peak MB'],
  ...(flags.against ? ['other: s', 'peak MB', 'speed-up', 'outcome'] : []),
  ...(flags.threads ? ['threads: s', 'peak MB', 'speed-up', 'report'] : []),
]);
for (const name of names) {
  const own = measure(root, name, '1');
  if (own.outcome[0] !== 'verified') process.exitCode = 1;
  const row = [
    name,
    ...own.outcome,
    own.bits,
    own.seconds.toFixed(1),
    own.estimatedSeconds.toFixed(1),
    own.megabytes.toFixed(0),
  ];
  if (flags.against) {
    const other = measure(flags.against, name, otherThreads);
    row.push(...comparison(other, other.seconds / own.seconds, String(other.outcome) === String(own.outcome)));
  }
  if (flags.threads) {
    const threaded = measure(root, name, flags.threads);
    row.push(...comparison(threaded, own.seconds / threaded.seconds, threaded.digest === own.digest));
  }
  printRow(row);
}
