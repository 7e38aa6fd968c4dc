/** Time for a fixed number of steps, beside PETSc, SciPy and Eigen. Usage: npm run bench [-- [--petsc-only] GROUP...] */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { commandsIn } from './steps/commands.js';
import { type Finish, race } from './steps/race.js';
import { allTasks, SIZES, type Task } from './steps/tasks.js';
import { readBandwidth } from './steps/timing.js';

/** Residuals that differ by more than this share would mean that the solvers did different work. */
const RESIDUAL_TOLERANCE = 0.01;
const MEAN_SIZES = SIZES.map((n) => `n = ${n}`);

function report(task: Task, finishes: Finish[]): void {
  const [ours] = finishes;
  const comparable = finishes.filter(({ name }) => name !== 'no weight');
  const strays = comparable.filter(
    ({ relativeResidual }) => !(Math.abs(relativeResidual / ours.relativeResidual - 1) <= RESIDUAL_TOLERANCE),
  );
  // A peer that differs while another agrees with us is only marked.
  const peers = comparable.slice(2);
  if (strays.includes(finishes[1]) || (peers.length > 0 && strays.length === peers.length)) process.exitCode = 1;
  console.log(`\n${task.group}, ${task.name}, ${task.steps} steps`);
  console.log('                  µs a step   time over ours   peak MB   relative residual');
  for (const { name, secondsPerStep, peakMegabytes, relativeResidual } of finishes) {
    const differs = strays.some((stray) => stray.name === name);
    const cells = [
      name.padEnd(12),
      (secondsPerStep * 1e6).toFixed(1).padStart(12),
      (secondsPerStep / ours.secondsPerStep).toFixed(2).padStart(16),
      peakMegabytes.toFixed(0).padStart(9),
      relativeResidual.toExponential(4).padStart(19),
    ];
    console.log(`  ${cells.join(' ')}${differs ? '   DIFFERS' : ''}`);
  }
}

function reportMeans(group: string, races: Finish[][]): void {
  console.log(`\n${group}, geometric mean of the time over ours, for ${MEAN_SIZES.join(', ')}`);
  for (const [i, { name }] of races[0].entries()) {
    const product = races.reduce(
      (total, finishes) => (total * finishes[i].secondsPerStep) / finishes[0].secondsPerStep,
      1,
    );
    if (i > 0) console.log(`  ${name.padEnd(12)} ${(product ** (1 / races.length)).toFixed(2)}`);
  }
}

const everyTask = allTasks();
const groups = [...new Set(everyTask.map(({ group }) => group)), 'small'];
const { values, positionals } = parseArgs({ options: { 'petsc-only': { type: 'boolean' } }, allowPositionals: true });
const wanted = positionals.length > 0 ? positionals : groups;
if (!wanted.every((group) => groups.includes(group))) throw new Error(`The groups are: ${groups.join(', ')}.`);

const bandwidth = readBandwidth();
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}; one core reads ${(bandwidth / 1e9).toFixed(1)} GB/s`,
);
const folder = mkdtempSync(join(tmpdir(), 'krylov-bench-'));
try {
  const commandsFor = commandsIn(folder, values['petsc-only'] ?? false);
  for (const group of wanted) {
    const averaged: Finish[][] = [];
    for (const task of everyTask.filter((task) => task.group === group)) {
      const A = task.matrix();
      const finishes = race(task, A, commandsFor(task, A.isComplex ? 'complex' : 'real'), folder);
      report(task, finishes);
      if (MEAN_SIZES.includes(task.name)) averaged.push(finishes);
    }
    if (averaged.length === MEAN_SIZES.length) reportMeans(group, averaged);
  }
} finally {
  rmSync(folder, { recursive: true });
}
if (wanted.includes('small')) (await import('./steps/small.js')).reportFixedCosts();
