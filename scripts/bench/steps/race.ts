/** Runs one task on all contenders, and checks that they did the same work. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { multiply } from '../../../src/sparse/csr.js';
import type { AnySparseMatrix } from '../../../src/sparse/sparse-matrix.js';
import { fromParts, imaginaryPart, realPart, type Vector } from '../../../src/sparse/vector.js';
import { type Command, Contender } from './contender.js';
import type { Task } from './tasks.js';
import { medianTimes } from './timing.js';

export interface Finish {
  name: string;
  secondsPerStep: number;
  peakMegabytes: number;
  relativeResidual: number;
}

export function race(task: Task, A: AnySparseMatrix, commands: Command[], folder: string): Finish[] {
  const b = multiply(
    A,
    Float64Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i)),
  );
  writeTask(task, A, b, folder);
  const contenders = commands.map((command) => new Contender(command, folder));
  try {
    const residuals = contenders.map((contender) => {
      contender.ask('s');
      contender.ask('x');
      return relativeResidual(A, b, folder);
    });
    const solves = contenders.map((contender) => () => contender.ask('s'));
    const times = medianTimes(solves, A.rows > 5e5 ? 5 : 9);
    const roundTrips = medianTimes(
      contenders.map((contender) => () => contender.ask('.')),
      1,
    );
    return contenders.map(({ command, peakMegabytes }, i) => ({
      name: command.name,
      secondsPerStep: (times[i] - roundTrips[i]) / task.steps,
      peakMegabytes,
      relativeResidual: residuals[i],
    }));
  } finally {
    for (const contender of contenders) contender.close();
  }
}

function writeTask(task: Task, A: AnySparseMatrix, b: Vector, folder: string): void {
  const files = {
    'task.json': JSON.stringify({ ...task, n: A.rows, isComplex: A.isComplex }),
    pointers: A.rowPointers,
    columns: A.columnIndices,
    'values.re': realPart(A.values),
    'values.im': imaginaryPart(A.values) ?? '',
    'b.re': realPart(b),
    'b.im': imaginaryPart(b) ?? '',
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
}

function relativeResidual(A: AnySparseMatrix, b: Vector, folder: string): number {
  const load = (name: string) => new Float64Array(new Uint8Array(readFileSync(join(folder, name))).buffer);
  const product = multiply(A, fromParts(load('x.re'), A.isComplex ? load('x.im') : null));
  let [residual, reference] = [0, 0];
  for (const part of [realPart, imaginaryPart]) {
    const computed = part(product) ?? [];
    for (const [i, wanted] of part(b)?.entries() ?? []) {
      residual += (wanted - computed[i]) ** 2;
      reference += wanted ** 2;
    }
  }
  return Math.sqrt(residual / reference);
}
