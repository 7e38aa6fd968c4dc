/** Work on the rows of a matrix, cut into tasks. */
import type { Heap } from '../../wasm/heap/heap.js';
import type { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Block } from './heap-matrix.js';

/** The fields of a kernel's job, in the order of its class. Each takes one word; a block stands for its address. */
export type JobFields = Readonly<Record<string, number | boolean | Block>>;

export function writeJob(heap: Heap, fields: JobFields): number {
  const words = Object.values(fields).map((field) => (typeof field === 'object' ? field.address : Number(field)));
  const address = heap.allocate(4 * words.length);
  heap.words.set(words, address / 4);
  return address;
}

export interface RowWork<Exports> {
  readonly module: KernelModule<Exports>;
  readonly name: keyof Exports & string;
  readonly rows: number;
  readonly isComplex: boolean;
  /** Roughly, on one thread. */
  readonly nanoseconds: number;
  /** Default: `rowsPerTaskOf`. */
  readonly rowsPerTask?: number;
}

/** Short, so that the engine has optimized a kernel after a small part of its first job. */
export const TASK_NANOSECONDS = 2 ** 17;
const MOST_TASKS = 1024;

export function rowsPerTaskOf(rows: number, nanoseconds: number): number {
  const count = Math.max(1, Math.min(Math.ceil(nanoseconds / TASK_NANOSECONDS), MOST_TASKS));
  return Math.max(1, Math.ceil(rows / count));
}

/** Runs a kernel whose job is a `RowJob` followed by `fields`. */
export function runRows<Exports>(heap: Heap, work: RowWork<Exports>, fields: JobFields): void {
  const { module, name, rows, isComplex, nanoseconds, rowsPerTask = rowsPerTaskOf(rows, nanoseconds) } = work;
  heap.scoped(() => {
    const argument = writeJob(heap, { rows, rowsPerTask, isComplex, ...fields });
    heap.run({ module, name, argument, count: Math.ceil(rows / rowsPerTask), order: 'queue', nanoseconds });
  });
}
