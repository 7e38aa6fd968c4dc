/**
 * npm run bench:mpi -- steps            A step of GMRES(30) on two ranks, beside PETSc's
 *                      scaling [SIDE]   The steps and messages of solve on 3D Poisson, from 2 to 16 ranks
 *                      large [SIDE RANKS PRECONDITIONER]
 *                                       3D Poisson with 30 million unknowns, and each rank's memory
 *                      hosts            Ranks on two hosts, made as network namespaces, over TCP. It needs root
 */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { onTwoHosts } from './mpi/hosts.js';
import { commandLine, installedLaunchers } from './mpi/launchers.js';

const launchers = installedLaunchers();
if (launchers.length === 0) throw new Error('Install Open MPI or MPICH first.');
const inFolder = (file) => join(import.meta.dirname, 'mpi', file);
const node = (file, ...args) => [process.execPath, inFolder(file), ...args.map(String)];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The JSON that rank 0 prints. */
function run([command, ...args]) {
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], timeout: 1_800_000 };
  const { status, stdout, error } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${command} failed with status ${status}.\n${stdout}`, { cause: error });
  return JSON.parse(stdout);
}

const TASKS = {
  /** Debian builds PETSc with Open MPI, for its own Python. The two take turns, since machines are noisy. */
  steps(rounds = 3) {
    const programs = [node('steps.js'), ['/usr/bin/python3', inFolder('steps.py')]];
    const samples = Array.from({ length: Number(rounds) }, () =>
      programs.map((program) => run(commandLine(launchers[0], 2, program, { isShared: false }))),
    );
    const rows = Object.keys(samples[0][0]).map((matrix) => {
      const [ours, petsc] = [0, 1].map((k) => median(samples.map((round) => round[k][matrix])));
      return {
        matrix,
        'ours, µs': Math.round(ours),
        'PETSc, µs': Math.round(petsc),
        ratio: +(petsc / ours).toFixed(2),
      };
    });
    console.table(rows);
  },

  scaling(side = 64) {
    const rows = [2, 4, 8, 16].map((ranks) => {
      const { steps, perStep, error } = run(commandLine(launchers[0], ranks, node('solve.js', side)));
      return { ranks, steps, error, ...perStep };
    });
    console.table(rows);
    console.log('Messages and bytes are those of a step, on the rank that sends the most.');
  },

  /** Multigrid, which is chosen, takes about twice the memory of Jacobi. */
  large(side = 311, ranks = 4, preconditioner = 'jacobi') {
    const { memory, ...others } = run(commandLine(launchers[0], Number(ranks), node('solve.js', side, preconditioner)));
    console.log(others);
    console.table(memory.map((bytes, rank) => ({ rank, 'peak memory, MiB': Math.round(bytes / 2 ** 20) })));
  },

  hosts(side = 40) {
    for (const launcher of launchers) {
      const { result, bytes } = onTwoHosts(launcher, node('solve.js', side), run);
      console.log(`${launcher.name} on ${result.hosts.join(' and ')}: ${result.reason}`);
      console.log(
        `Largest error ${result.error}; ${bytes} bytes crossed the link; an all-reduce took ${result.allReduceMicroseconds} µs.`,
      );
      if (new Set(result.hosts).size < 2 || bytes < result.perStep.bytes * result.steps) {
        throw new Error('The ranks did not talk over the link.');
      }
    }
  },
};

const [task, ...args] = process.argv.slice(2);
if (!Object.hasOwn(TASKS, task)) throw new Error(`Name one of: ${Object.keys(TASKS).join(', ')}.`);
TASKS[task](...args);
