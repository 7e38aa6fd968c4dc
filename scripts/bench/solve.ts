/**
 * `solve` with no options beside SciPy's splu, each on one core in a new process: the error of x, and the time warm and
 * on the first call. b = A x for x_i = 1 + sin(i) / 2.
 *
 *   KRYLOV_TEST_DATA=folder npm run bench:solve -- [--rounds N] [--beside CHECKOUT] [PATTERN]
 *
 * PATTERN is a regular expression for names such as "harder/watt_2" and "gallery/stokes-2d". With --beside, the peer is
 * another build of this package, and generated problems of 30,000 to a million unknowns are run too.
 */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import * as grids from '../../src/gallery/grid-problems.js';
import { readMatrix } from '../../src/node.js';
import type { AnySparseMatrix } from '../../src/sparse/sparse-matrix.js';
import { imaginaryPart, realPart, type Vector } from '../../src/sparse/vector.js';
import { saddlePoint } from '../../test/solve/problems.js';
import { hasPublicData, publicFile } from '../../test/support/data.js';
import { findScipy } from './peers.js';
import { type Contender, geometricMean, median, ours, peer, row, time } from './solve/contender.js';
import { saveSystem } from './solve/files.js';

/** The right-hand sides and the singular matrices of the collection. */
const NOT_SYSTEMS = /_b\.|_rhs|Harvard500|Ragusa16|mhd1280a|SOURCES/;
const [CAP_SECONDS, REPEAT_SECONDS] = [60, 0.5];

type Problem = [name: string, build: () => AnySparseMatrix | Promise<AnySparseMatrix>];

const GALLERY: Problem[] = [
  ['gallery/poisson-2d', () => grids.poisson2d(316)],
  ['gallery/poisson-3d', () => grids.poisson3d(46)],
  ['gallery/convection-2d', () => grids.convectionDiffusion2d(316)],
  ['gallery/convection-3d', () => grids.convectionDiffusion3d(46)],
  ['gallery/strong-wind-2d', () => grids.convectionDiffusion2d(316, 1e4)],
  ['gallery/helmholtz-2d', () => grids.helmholtz2d(316, 100)],
  ['gallery/stokes-2d', () => saddlePoint(100)],
  ['gallery/convection-2d-1e6', () => grids.convectionDiffusion2d(1000)],
  ['gallery/convection-3d-1e6', () => grids.convectionDiffusion3d(100)],
];

function collection(group: string): Problem[] {
  return (hasPublicData ? readdirSync(publicFile(group)) : [])
    .filter((file) => !NOT_SYSTEMS.test(file))
    .map((file) => [`${group}/${file.split('.')[0]}`, () => readMatrix(publicFile(group, file))]);
}

function errorOf(x: Vector, exact: Float64Array): number {
  const [re, im] = [realPart(x), imaginaryPart(x)];
  return exact.reduce((most, entry, i) => Math.max(most, Math.hypot(re[i] - entry, im?.[i] ?? 0)), 0) / 1.5;
}

/** The contenders take turns. A warm time is the median of the later half of a process's solves. */
function race(contenders: Contender[], folder: string, exact: Float64Array) {
  const rounds = Array.from({ length: Number(flags.rounds) }, () =>
    contenders.map((contender) => time(contender, folder, CAP_SECONDS, REPEAT_SECONDS)),
  );
  return contenders.map((_, index) => {
    const timings = rounds.flatMap((round) => round[index] ?? []);
    return {
      first: median(timings.map(({ seconds }) => seconds[0])),
      warm: median(timings.map(({ seconds }) => median(seconds.slice(seconds.length >> 1)))),
      error: timings[0] ? errorOf(timings[0].x, exact) : NaN,
      choice: timings[0]?.choice,
    };
  });
}

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, beside: { type: 'string' } },
  allowPositionals: true,
});
const scipy = flags.beside ? null : findScipy();
const other = flags.beside ? ours(1, resolve(flags.beside)) : scipy && peer(scipy, 'scipy');
const pattern = new RegExp(positionals[0] ?? '');
const problems = [...collection('matrices'), ...collection('harder'), ...(flags.beside ? GALLERY : [])];
const chosen = problems.filter(([name]) => pattern.test(name));
if (!other || chosen.length === 0) throw new Error('Nothing to run. KRYLOV_TEST_DATA must hold matrices/ and harder/.');

const folder = mkdtempSync(join(tmpdir(), 'krylov-bench-'));
const ratios: Record<string, { warm: number; first: number }[]> = {};
try {
  console.log(`${cpus()[0].model}, Node ${process.version}, one core. Milliseconds: ours, then the peer's.`);
  console.log(row(''.padEnd(26), 'warm', 'first', 'error', 'warm', 'first', 'error'));
  for (const [name, build] of chosen) {
    const A = await build();
    const exact = Float64Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i) / 2);
    saveSystem(folder, A, A.multiply(exact));
    const [mine, theirs] = race([ours(1), other], folder, exact);
    const isAccurate = mine.error <= Math.max(1e-4, 100 * theirs.error || 0);
    if (!isAccurate) process.exitCode = 1;
    const cells = [mine, theirs].flatMap(({ warm, first, error }) => [
      (1000 * warm).toFixed(1),
      (1000 * first).toFixed(1),
      error.toExponential(0),
    ]);
    console.log(`${row(name.padEnd(26), ...cells)}  ${mine.choice}${isAccurate ? '' : ', NOT ACCURATE'}`);
    const group = name.split('/')[0];
    ratios[group] ??= [];
    if (theirs.warm > 0) ratios[group].push({ warm: theirs.warm / mine.warm, first: theirs.first / mine.first });
  }
} finally {
  rmSync(folder, { recursive: true });
}
for (const [group, all] of Object.entries(ratios)) {
  const [warm, first] = (['warm', 'first'] as const).map((key) => geometricMean(all.map((one) => one[key])).toFixed(2));
  console.log(`${group}: the peer's time over ours, geometric mean of ${all.length}: ${warm} warm, ${first} first`);
}
