/**
 * 'amg' beside hypre's BoomerAMG and an expert's best setting in PETSc, on the systems of systems/generate.py. Each time
 * is that of the first call in a new process, set-up included, to a true relative residual of 1e-8.
 *
 *   npm run bench:multigrid -- FOLDER [--rounds N] [--threads N] [--alone] [PATTERN]
 *
 * For growth with size, run it on folders that were generated at two scales. --alone leaves PETSc out.
 */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { findNonHermitianEntry } from '../../src/sparse/symmetry.js';
import { findPetsc } from './peers.js';
import { type Contender, median, ours, peer, row } from './solve/contender.js';
import { bestSetting, SETTINGS, timeToSolution } from './systems/expert.js';
import { loadSystem, systemNames } from './systems/saved.js';

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, threads: { type: 'string' }, alone: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder, pattern = 'poisson|quadratic|composite|anisotropic|network|steel'] = positionals;
if (!folder) throw new Error('Name the folder that generate.py has filled.');

function multigrid(method: string, threads: number): Contender {
  const plain = ours(threads);
  return { ...plain, after: [...plain.after, JSON.stringify({ method, preconditioner: 'amg' })] };
}

const petsc = flags.alone ? null : findPetsc('real');
console.log(`${cpus()[0].model}, Node ${process.version}. Medians of ${flags.rounds}.`);
console.log(row('', 'seconds', 'steps', 'MB'));
for (const name of systemNames(folder).filter((name) => new RegExp(pattern).test(name))) {
  const system = await loadSystem(folder, name);
  const method = findNonHermitianEntry(system.A) ? 'gmres' : 'cg';
  const contenders = new Map([['amg', multigrid(method, 1)]]);
  if (flags.threads) contenders.set(`amg, ${flags.threads} threads`, multigrid(method, Number(flags.threads)));
  if (petsc && !system.A.isComplex) {
    for (const setting of [bestSetting(petsc, system), method === 'cg' ? ('hypre' as const) : null]) {
      if (setting) contenders.set(setting, peer(petsc, 'petsc', SETTINGS[setting]));
    }
  }
  const rounds = Array.from({ length: Number(flags.rounds) }, () =>
    [...contenders.values()].map((contender) => timeToSolution(contender, system)),
  );
  console.log(`${name}, ${system.A.rows} unknowns`);
  for (const [index, label] of [...contenders.keys()].entries()) {
    const timings = rounds.flatMap((round) => round[index] ?? []);
    const seconds = median(timings.map((timing) => timing.seconds[0])).toFixed(2);
    const megabytes = median(timings.map(({ peakBytes }) => peakBytes / 1e6)).toFixed(0);
    console.log(row(`  ${label}`, ...(timings.length > 0 ? [seconds, timings[0].steps, megabytes] : ['failed'])));
  }
}
