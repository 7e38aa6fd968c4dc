/** The compiled kernels as JavaScript sees them, and the jobs that they are given. See assembly/job.ts. */
import type { Heap } from '../../wasm/heap/heap.js';
import { LINE } from '../../wasm/heap/layout.js';
import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Task } from '../../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';
import { type Format, formatOf, MAX_LIMB_BITS, outOfRange } from './format.js';
import { BATCH, EXTRA_POSITIONS, IS_OUT_OF_RANGE, MAX_LENGTH } from './layout.js';

type TaskName = 'addOrSubtract' | 'combine' | 'dots' | 'gather' | 'multiply' | 'plainProduct';

interface Exports extends Record<TaskName, Task> {
  widenCoefficients(job: number): void;
  addShares(job: number, tasks: number): void;
  substitute(job: number, isUpper: boolean): void;
}

const MODULE = /* @__PURE__ */ new KernelModule<Exports>(binary);

/** Addresses, but for `count` and `mayCancel`. What a kernel does not use may be left out. */
export interface Operands {
  readonly out: number;
  readonly x?: number;
  readonly operand?: number;
  readonly count?: number;
  readonly extra?: number;
  /** Whether sums get `EXTRA_POSITIONS`, and use them all. */
  readonly mayCancel?: boolean;
}

/** The words of a job before its operands, and in all. */
const [FIRST_OPERAND, JOB_WORDS] = [10, 17];
const MAX_TASKS = 64;

/** The entries of a task. They depend on the length alone, so that inner products are the same on any number of threads. */
export function blockOf(length: number): number {
  return BATCH * Math.max(4, Math.ceil(length / MAX_TASKS / BATCH));
}

/** The kernels for vectors of one length, whose entries have `parts` real numbers of so many bits. */
export class LimbKernels {
  readonly format: Format;
  readonly taskCount: number;
  private readonly job: number;

  constructor(
    readonly heap: Heap,
    length: number,
    readonly parts: number,
    bits: number,
  ) {
    if (length > MAX_LENGTH) throw new RangeError(`A multiprecision vector cannot have ${length} entries.`);
    this.format = formatOf(bits);
    const { digits, positions, numberBytes, wideBytes, sumBytes } = this.format;
    const scratchBytes =
      LINE *
      Math.ceil(
        (8 * (BATCH + positions + EXTRA_POSITIONS + 2) + parts * (sumBytes + BATCH * wideBytes + numberBytes)) / LINE,
      );
    const scratch = this.allocateZeros(heap.threads * scratchBytes);
    const block = blockOf(length);
    this.taskCount = Math.ceil(length / block);
    this.job = heap.allocate(4 * JOB_WORDS);
    const constants = [0, bits, digits, parts, wideBytes, sumBytes, scratch, scratchBytes, length, block];
    heap.words.set(constants, this.job / 4);
  }

  allocateZeros(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.heap.bytes.fill(0, address, address + bytes);
    return address;
  }

  /** The address of a copy of `words`. */
  upload(words: ArrayLike<number>): number {
    const address = this.heap.allocate(4 * words.length);
    this.heap.words.set(words, address / 4);
    return address;
  }

  /** Runs a kernel on all blocks. It makes about so many `products` of entries. */
  run(name: TaskName, operands: Operands, products: number): void {
    const nanoseconds = products * this.parts * this.parts * productNanoseconds(this.format);
    const argument = this.describe(operands);
    this.heap.run({ module: MODULE, name, argument, count: this.taskCount, order: 'forward', nanoseconds });
    this.checkRange();
  }

  /** Runs kernels that are not tasks, on this thread. */
  runAlone(operands: Operands, call: (kernels: Exports, job: number) => void): void {
    call(this.heap.kernels(MODULE), this.describe(operands));
    this.checkRange();
  }

  private describe({ out, x = 0, operand = 0, count = 0, extra = 0, mayCancel }: Operands): number {
    const { positions, guardedBits } = this.format;
    const accuracy = mayCancel ? [positions + EXTRA_POSITIONS, 2 * MAX_LIMB_BITS] : [positions, guardedBits];
    this.heap.words.set([...accuracy, out, x, operand, count, extra], this.job / 4 + FIRST_OPERAND);
    return this.job;
  }

  private checkRange(): void {
    const flag = this.job / 4 + IS_OUT_OF_RANGE;
    if (!this.heap.words[flag]) return;
    this.heap.words[flag] = 0;
    throw outOfRange();
  }
}

/** One multiply-add of real numbers in a long sum, on an ordinary core. */
export function productNanoseconds({ positions }: Format): number {
  return 10 + 0.075 * positions * positions;
}
