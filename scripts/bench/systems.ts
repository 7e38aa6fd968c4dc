/**
 * `solve` with no options beside the best of an expert's settings in PETSc, on engineering systems. Each time is that of
 * the first call in a new process, set-up included, to a true relative residual of 1e-8.
 *
 *   python scripts/bench/systems/generate.py FOLDER [--seed N] [--scale S]
 *   npm run bench:systems -- FOLDER [--rounds N] [--threads N] [--alone] [PATTERN]
 *
 * --threads adds a run of ours on that many threads, or on 'auto'. --alone leaves PETSc out, and prints our reasons.
 */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { findPetsc } from './peers.js';
import { type Contender, geometricMean, median, ours, peer, row } from './solve/contender.js';
import { bestSetting, SETTINGS, timeToSolution } from './systems/expert.js';
import { loadSystem, type SavedSystem, systemNames } from './systems/saved.js';

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, threads: { type: 'string' }, alone: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder, pattern = ''] = positionals;
if (!folder) throw new Error('Name the folder that generate.py has filled.');

/** The contenders take turns. One that is missing or fails has NaN. */
function race(contenders: (Contender | null)[], system: SavedSystem) {
  const rounds = Array.from({ length: Number(flags.rounds) }, () =>
    contenders.map((contender) => contender && timeToSolution(contender, system, 60)),
  );
  return contenders.map((_, index) => {
    const timings = rounds.flatMap((round) => round[index] ?? []);
    const megabytes = median(timings.map(({ peakBytes }) => peakBytes / 1e6));
    return { ...timings[0], seconds: median(timings.map(({ seconds }) => seconds[0])), megabytes };
  });
}

const shown = (value: number, digits: number) => (Number.isNaN(value) ? '-' : value.toFixed(digits));
const petsc = flags.alone ? null : { real: findPetsc('real'), complex: findPetsc('complex') };
const threaded = flags.threads ? ours(Number(flags.threads) || 'auto') : null;
const [ratios, gains]: number[][] = [[], []];
console.log(`${cpus()[0].model}, Node ${process.version}. Medians of ${flags.rounds}.`);
console.log(row('', 'unknowns', 'ours s', 'MB', 'PETSc s', 'MB', 'ratio', 'threads s', 'gain', 'steps'));
for (const name of systemNames(folder).filter((name) => new RegExp(pattern).test(name))) {
  const system = await loadSystem(folder, name);
  const python = petsc?.[system.A.isComplex ? 'complex' : 'real'];
  const setting = python && bestSetting(python, system);
  const [mine, theirs, parallel] = race(
    [ours(1), setting ? peer(python, 'petsc', SETTINGS[setting]) : null, threaded],
    system,
  );
  if (Number.isNaN(mine.seconds)) process.exitCode = 1;
  const [ratio, gain] = [theirs.seconds / mine.seconds, mine.seconds / parallel.seconds];
  if (ratio > 0) ratios.push(ratio);
  if (gain > 0) gains.push(gain);
  const costs = [mine, theirs].flatMap(({ seconds, megabytes }) => [shown(seconds, 2), shown(megabytes, 0)]);
  const cells = [
    system.A.rows,
    ...costs,
    shown(ratio, 2),
    shown(parallel.seconds, 2),
    shown(gain, 2),
    mine.steps ?? '-',
  ];
  const note = flags.alone ? mine.reason : `${mine.choice} against ${setting}`;
  console.log(`${row(name, ...cells)}  ${mine.choice ? note : 'NOT SOLVED'}`);
}
if (ratios.length > 0) {
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)].map((value) => value.toFixed(2));
  console.log(`The best setting's time over ours, on ${ratios.length} systems: geometric mean ${mean}, least ${least}`);
}
if (gains.length > 0) {
  const [mean, least] = [geometricMean(gains), Math.min(...gains)].map((value) => value.toFixed(2));
  console.log(`The gain from threads: geometric mean ${mean}, least ${least}`);
}
