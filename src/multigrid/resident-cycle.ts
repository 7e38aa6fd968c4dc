/**
 * The cycle on the kernels. With A = I + L + U on a level and the right-hand side b:
 *
 *     x = (I + L)⁻¹ b        a forward sweep from zero
 *     r = -U x               its residual
 *     e = P cycle(R r)       the coarse correction
 *     y = (I + U)⁻¹ (x - L e)    a backward sweep from x + e
 *
 * So a level needs two vectors: x takes the place of b, and r, e and y share the other.
 */
import { zeros } from '../sparse/algebra/row-builder.js';
import { writeJob } from '../sparse/algebra/row-tasks.js';
import { uploadIndices } from '../sparse/transfer.js';
import type { Field } from '../sparse/vector.js';
import { CYCLE_KERNELS, type CycleKernels } from './cycle/kernels.js';
import type { PackedMatrix } from './cycle/packed-matrix.js';
import type { Hierarchy, SmoothedLevel } from './hierarchy.js';

type Step = () => void;
type PassName = 'multiply' | 'addExactProduct' | 'multiplyUpper' | 'sweepForward' | 'sweepBackward';

interface Operands {
  readonly base?: number;
  readonly x: number;
  readonly y: number;
  readonly chunks?: readonly number[];
  /** Which end of the whole cycle the pass is at, if any. */
  readonly end?: 'input' | 'output';
}

export function prepareResidentCycle(hierarchy: Hierarchy, field: Field): (input: number, output: number) => void {
  const cycle = new ResidentCycle(hierarchy, field === 'complex' ? 16 : 8);
  if (field === 'real' || hierarchy.isComplex) return (input, output) => cycle.apply(input, output);
  return (input, output) => {
    cycle.apply(input, output);
    cycle.apply(input + 8, output + 8);
  };
}

class ResidentCycle {
  private readonly steps: Step[];
  /** The passes that read the input, and those that write the output. */
  private readonly ends = { input: [] as number[], output: [] as number[] };

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly stride: number,
  ) {
    const { rows, levels } = hierarchy;
    const [x, y] = [this.vector(rows), this.vector(rows)];
    this.steps = this.stepsOf(0, x, y);
    if (levels.length > 0) return;
    const [input, output] = (['input', 'output'] as const).map((end) => this.job(0, { base: x, x, y, end }));
    this.steps = [() => this.kernels.enter(input, 0, rows), ...this.steps, () => this.kernels.leave(output, 0, rows)];
  }

  apply(input: number, output: number): void {
    const { words } = this.hierarchy.heap;
    for (const job of this.ends.input) words[job / 4] = input;
    for (const job of this.ends.output) words[job / 4] = output;
    for (const step of this.steps) step();
  }

  private get kernels(): CycleKernels {
    return this.hierarchy.heap.kernels(CYCLE_KERNELS);
  }

  private bytesOf(rows: number): number {
    return 16 * (this.hierarchy.isComplex ? rows : Math.ceil(rows / 2));
  }

  private vector(rows: number): number {
    return zeros(this.hierarchy.heap, this.bytesOf(rows));
  }

  /** From the right-hand side in x, which is lost, to the result in y. */
  private stepsOf(depth: number, x: number, y: number): Step[] {
    const { levels, coarsest } = this.hierarchy;
    if (depth === levels.length && coarsest) {
      const scratch = this.vector(coarsest.order);
      return [() => this.kernels.solveCoarsest(coarsest.address, x, y, scratch)];
    }
    const once = this.cycleOf(levels[depth], depth, x, y);
    const { repeated } = levels[depth];
    if (!repeated) return once;
    const [saved, bytes] = [this.vector(repeated.rows), this.bytesOf(repeated.rows)];
    const save = (from: number) => () =>
      this.hierarchy.heap.doubles.copyWithin(saved / 8, from / 8, (from + bytes) / 8);
    const residual = this.pass('addExactProduct', repeated, { base: saved, x: y, y: x });
    return [save(x), ...once, residual, save(y), ...once, () => this.kernels.addTo(y, saved, bytes)];
  }

  private cycleOf({ smoother, transfer }: SmoothedLevel, depth: number, x: number, y: number): Step[] {
    const { triangles, colours } = smoother;
    const sweep = (name: PassName, chunks: readonly number[], vector: number, end: Operands['end']) =>
      this.pass(name, triangles, { base: x, x: vector, y: vector, chunks, end: depth === 0 ? end : undefined });
    const forward = colours.map((chunks) => sweep('sweepForward', chunks, x, 'input'));
    const backward = colours.map((chunks) => sweep('sweepBackward', chunks, y, 'output')).reverse();
    if (!transfer) {
      const end = y + this.bytesOf(triangles.rows);
      return [...forward, () => this.hierarchy.heap.doubles.fill(0, y / 8, end / 8), ...backward];
    }
    const { restriction, prolongation } = transfer;
    const [coarseX, coarseY] = [this.vector(restriction.rows), this.vector(restriction.rows)];
    return [
      ...forward,
      this.pass('multiplyUpper', triangles, { x, y }),
      this.pass('multiply', restriction, { x: y, y: coarseX }),
      ...this.stepsOf(depth + 1, coarseX, coarseY),
      this.pass('multiply', prolongation, { x: coarseY, y }),
      ...backward,
    ];
  }

  private pass(name: PassName, M: PackedMatrix, operands: Operands): Step {
    const count = operands.chunks?.length ?? M.chunks;
    const order = name === 'sweepForward' || name === 'multiply' ? 'forward' : 'backward';
    const [argument, nanoseconds] = [this.job(M.address, operands), (M.entries * count) / M.chunks];
    // The sweeps of spaces take the numbers up to 32.
    const series = 33 + Math.clz32(M.rows);
    const tasks = { module: CYCLE_KERNELS, name, argument, count, order, nanoseconds, series } as const;
    return () => this.hierarchy.heap.run(tasks);
  }

  /** The address of a `Pass` of cycle/assembly/sweeps.ts. */
  private job(M: number, { base = 0, x, y, chunks: list = [], end }: Operands): number {
    const {
      heap,
      isComplex,
      scales: { left, right },
    } = this.hierarchy;
    const [chunks, scales] = [
      uploadIndices(heap, Int32Array.from(list)),
      end ? { input: left, output: right }[end] : 0,
    ];
    const job = writeJob(heap, { outside: 0, stride: this.stride, scales, isComplex, M, chunks, base, x, y });
    if (end) this.ends[end].push(job);
    return job;
  }
}
