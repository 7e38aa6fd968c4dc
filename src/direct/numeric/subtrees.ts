/** Shares the lower part of the assembly tree out among threads, as tasks of whole subtrees. */
import { uploadIndices } from '../../sparse/transfer.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { LINE } from '../../wasm/heap/layout.js';
import { DIRECT_KERNELS } from '../kernels.js';
import type { Forecaster, SubtreeRun } from '../symbolic/forecast.js';

/** No checkpoint is called within a task, so none is longer than this. */
const LONGEST_TASK_NANOSECONDS = 1.5e8;
/** Each thread gets several tasks, so that all end at about the same time. */
const TASKS_PER_THREAD = 4;
const MOST_TASKS = 4096;
const TASK_WORDS = 6;

export class SubtreeTasks {
  /** The room that they need for their factors, for what they leave to their parents, and for all threads' stacks. */
  readonly factorBytes: number;
  readonly leftBytes: number;
  readonly stackBytes: number;
  /** What their factors take if no pivot is delayed. */
  readonly predictedFactorBytes: number;
  private readonly subtrees: SubtreeRun[];
  private readonly table: number;
  private readonly job: number;

  /** `margin` is the share by which each room is larger than predicted. */
  constructor(
    private readonly heap: Heap,
    factorization: number,
    forecaster: Forecaster,
    nanoseconds: number,
    private readonly margin: number,
  ) {
    const longest = Math.min(nanoseconds / (TASKS_PER_THREAD * heap.threads), LONGEST_TASK_NANOSECONDS);
    this.subtrees = forecaster
      .subtrees(longest)
      .sort((a, b) => b.nanoseconds - a.nanoseconds)
      .slice(0, MOST_TASKS);
    this.predictedFactorBytes = this.total(({ factorBytes }) => factorBytes);
    this.factorBytes = this.total(({ factorBytes }) => this.roomFor(factorBytes));
    this.leftBytes = this.total(({ leftBytes }) => this.roomFor(leftBytes));
    const largestStack = Math.max(0, ...this.subtrees.map(({ stackBytes }) => stackBytes));
    this.stackBytes = heap.threads * this.roomFor((1 + 2 * margin) * largestStack);
    this.table = uploadIndices(heap, new Int32Array(TASK_WORDS * this.subtrees.length));
    this.job = heap.kernels(DIRECT_KERNELS).createSubtreeJob(factorization, this.table, heap.threads);
  }

  /** Each address is that of a room of the size above. */
  run(factors: number, stacks: number, left: number): void {
    const { heap, subtrees } = this;
    subtrees.forEach(({ first, end, factorBytes, leftBytes }, index) => {
      const [factorLimit, leftLimit] = [factors + this.roomFor(factorBytes), left + this.roomFor(leftBytes)];
      heap.words.set([first, end, factors, factorLimit, left, leftLimit], this.table / 4 + TASK_WORDS * index);
      [factors, left] = [factorLimit, leftLimit];
    });
    heap.kernels(DIRECT_KERNELS).setStacks(this.job, stacks, this.stackBytes / heap.threads);
    const nanoseconds = this.total((task) => task.nanoseconds);
    const list = { argument: this.job, count: subtrees.length, order: 'queue', nanoseconds } as const;
    heap.run({ module: DIRECT_KERNELS, name: 'runSubtrees', ...list });
  }

  private total(of: (task: SubtreeRun) => number): number {
    return this.subtrees.reduce((sum, task) => sum + of(task), 0);
  }

  private roomFor(bytes: number): number {
    return LINE * Math.ceil(((1 + this.margin) * bytes + this.margin * 2 ** 16) / LINE);
  }
}
