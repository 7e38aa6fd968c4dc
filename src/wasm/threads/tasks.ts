import type { KernelModule } from '../kernels/kernel-module.js';

/**
 * A kernel that does part `index` of a job, whose description is at the address `argument`. Its result must not depend
 * on `thread`, which only names a scratch area. It neither allocates nor reports.
 */
export type Task = (argument: number, index: number, thread: number) => void;

export const MAX_TASKS = 2 ** 13 - 1;

export interface TaskList<Exports> {
  readonly module: KernelModule<Exports>;
  /** The export that is the `Task`. */
  readonly name: keyof Exports & string;
  readonly argument: number;
  /** At most `MAX_TASKS`. */
  readonly count: number;
  /**
   * `'forward'` and `'backward'` suit short tasks of equal size: each thread starts with a share of its own, the same
   * every time so that it stays in its cache, and then takes from the others'. `'queue'` suits long or unequal ones:
   * they start in order, and the checkpoint is called after each that the caller runs.
   */
  readonly order: 'forward' | 'backward' | 'queue';
  /** Roughly what all take on one thread. It decides when workers are worth starting, and when one counts as lost. */
  readonly nanoseconds: number;
  /** A small whole number common to lists that recur on the same data. Short ones are then shared only if that pays. */
  readonly series?: number;
}

/** Runs the tasks on the calling thread. */
export function runAlone<Exports>({ count, order }: TaskList<Exports>, run: (index: number) => void): void {
  for (let i = 0; i < count; i++) run(order === 'backward' ? count - 1 - i : i);
}
