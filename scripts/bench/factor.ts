/**
 * `factorize` and one solve beside CHOLMOD, MUMPS or UMFPACK, on those engineering systems where one of the three is the
 * best setting in PETSc. Each time is that of the first call in a new process, ordering included, on one thread.
 *
 *   python scripts/bench/systems/generate.py FOLDER [--seed N] [--scale S]
 *   npm run bench:factor -- FOLDER [--rounds N] [--threads N] [PATTERN]
 *
 * --threads leaves the peers out, and compares `factorize` and `update` on one thread and on that many.
 */
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { findPetsc } from './peers.js';
import { type Contender, geometricMean, median, ours, peer, row, type Timing, time } from './solve/contender.js';
import { bestSetting, SETTINGS, timeToSolution } from './systems/expert.js';
import { loadSystem, type SavedSystem, systemNames } from './systems/saved.js';

interface FactorTiming extends Timing {
  readonly entries: number;
  readonly factorSeconds: number;
  readonly solveSeconds: number;
  readonly updateSeconds: number;
}

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, threads: { type: 'string' } },
  allowPositionals: true,
});
const [folder, pattern = ''] = positionals;
if (!folder) throw new Error('Name the folder that generate.py has filled.');
const CAP_SECONDS = 60;

function factorizing(threads: number): Contender {
  return { ...ours(threads), before: ['--expose-gc', join(import.meta.dirname, 'factor/ours.js')] };
}

/** The two take turns. Returns, for each, the median of any figure. */
function race(name: string, contenders: Contender[], run: (contender: Contender) => Timing | null) {
  const rounds = Array.from({ length: Number(flags.rounds) }, () => contenders.map(run) as FactorTiming[]);
  if (rounds.flat().some((timing) => !timing)) throw new Error(`${name} was not solved.`);
  return contenders.map(
    (_, index) => (figure: (timing: FactorTiming) => number) => median(rounds.map((round) => figure(round[index]))),
  );
}

function entriesOfPeer({ program, env, after }: Contender, system: SavedSystem): number {
  const script = join(import.meta.dirname, 'factor/fill.py');
  return Number(execFileSync(program, ['-B', script, system.folder, '0', ...after], { env, encoding: 'utf8' }));
}

/** Prints a row, and returns the ratios of speed, fill and memory. */
function besidePeer(name: string, system: SavedSystem): number[] | null {
  const python = findPetsc(system.A.isComplex ? 'complex' : 'real');
  if (!python) throw new Error('This needs PETSc for Python: see docs/performance.md.');
  const setting = bestSetting(python, system);
  if (!setting || !SETTINGS[setting].includes('-pc_factor_mat_solver_type')) return null;
  const rival = peer(python, 'petsc', SETTINGS[setting]);
  const both = race(name, [factorizing(1), rival], (contender) => timeToSolution(contender, system, CAP_SECONDS));
  const seconds = both.map((of) => of((timing) => timing.seconds[0]));
  const millions = [both[0]((timing) => timing.entries), entriesOfPeer(rival, system)].map((count) => count / 1e6);
  const megabytes = both.map((of) => of((timing) => timing.peakBytes / 1e6));
  const ratios = [seconds[1] / seconds[0], millions[0] / millions[1], megabytes[0] / megabytes[1]];
  const cells = [seconds, millions, megabytes].flatMap((pair, k) => [
    ...pair.map((value) => value.toFixed(2 - k)),
    ratios[k].toFixed(2),
  ]);
  console.log(`${row(name, ...cells)}  ${setting}`);
  return ratios;
}

/** Prints a row, and returns the gains of `factorize` and `update`. */
function onThreads(name: string, system: SavedSystem): number[] {
  const contenders = [factorizing(1), factorizing(Number(flags.threads))];
  const both = race(name, contenders, (contender) => time(contender, system.folder, CAP_SECONDS, 1));
  const pairs = (['factorSeconds', 'updateSeconds'] as const).map((key) =>
    both.map((of) => of((timing) => timing[key])),
  );
  const cells = pairs.flatMap(([one, many]) => [one, many, one / many].map((value) => value.toFixed(2)));
  console.log(row(name, ...cells, both[0]((timing) => timing.solveSeconds).toFixed(3)));
  return pairs.map(([one, many]) => one / many);
}

const [measure, figures, headings] = flags.threads
  ? [onThreads, ['gain of factorize', 'gain of update'], 'factorize,threads,gain,update,threads,gain,solve']
  : [besidePeer, ['speed', 'fill', 'memory'], 'ours s,peer s,speed,entries M,peer M,fill,MB,peer MB,memory'];
console.log(`${cpus()[0].model}, Node ${process.version}. Medians of ${flags.rounds}.`);
console.log(row('', ...headings.split(',')));
const results: number[][] = [];
for (const name of systemNames(folder).filter((name) => new RegExp(pattern).test(name))) {
  const ratios = measure(name, await loadSystem(folder, name));
  if (ratios) results.push(ratios);
}
for (const [k, figure] of results.length > 0 ? figures.entries() : []) {
  const ratios = results.map((result) => result[k]);
  const [mean, least, most] = [geometricMean(ratios), Math.min(...ratios), Math.max(...ratios)].map((v) =>
    v.toFixed(2),
  );
  console.log(`${figure}: geometric mean ${mean}, from ${least} to ${most}`);
}
