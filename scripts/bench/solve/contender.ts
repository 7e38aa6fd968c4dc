/** Runs one solver on one saved system, in a new process. */
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import type { Vector } from '../../../src/sparse/vector.js';
import type { Python } from '../peers.js';
import { loadVector } from './files.js';

export interface Contender {
  readonly program: string;
  readonly env: NodeJS.ProcessEnv;
  /** The arguments before and after the common ones. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface Timing {
  /** The first is the first solve in the process, compilation included. */
  readonly seconds: number[];
  readonly steps: number;
  /** Of the whole process, after the first solve. */
  readonly peakBytes: number;
  readonly choice?: string;
  readonly reason?: string;
  readonly x: Vector;
}

/** Starting the process and reading the system come on top of a cap. */
const START_SECONDS = 3;

/** `build` is a checkout with its dist/ built. */
export function ours(threads: number | 'auto', build = resolve(import.meta.dirname, '../../..')): Contender {
  const before = ['--expose-gc', join(import.meta.dirname, 'ours.js')];
  return { program: process.execPath, env: process.env, before, after: [build, String(threads)] };
}

export function peer({ program, env }: Python, name: 'scipy' | 'petsc', options = ''): Contender {
  const before = ['-B', join(import.meta.dirname, `solve_${name}.py`)];
  return { program, env: { ...env, OMP_THREAD_LIMIT: '1' }, before, after: options.split(' ').filter(Boolean) };
}

/** Null if it fails, or takes longer than `cap` seconds. */
export function time(contender: Contender, folder: string, cap: number, repeatSeconds = 0): Timing | null {
  const { program, env, before, after } = contender;
  const timeout = Math.round(1000 * (cap + repeatSeconds + START_SECONDS));
  const { status, stdout } = spawnSync(program, [...before, folder, String(repeatSeconds), ...after], {
    env,
    timeout,
    encoding: 'utf8',
    killSignal: 'SIGKILL',
  });
  return status === 0 ? { ...JSON.parse(stdout), x: loadVector(folder, 'x') } : null;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function row(name: string, ...cells: (string | number)[]): string {
  return name.padEnd(20) + cells.map((cell) => String(cell).padStart(10)).join('');
}
