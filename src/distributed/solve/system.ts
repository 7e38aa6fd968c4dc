import type { Checkpoint } from '../../checkpoint.js';
import { type AnyPreconditioner, PreparedSystem } from '../../krylov/driver/prepared-system.js';
import type { Problem } from '../../krylov/driver/problem.js';
import type { SetUpContext } from '../../preconditioners/preconditioner.js';
import { numbersOfAll } from '../../space/mpi/collectives.js';
import { DistributedSpace, type Timer } from '../../space/mpi/distributed-space.js';
import { normOf } from '../../sparse/magnitudes.js';
import type { Field, Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { DistributedRowScaling } from '../matrix/row-scaling.js';
import type { DistributedOperators } from './problem.js';

/** A `PreparedSystem` in a distributed space. */
export class DistributedSystem extends PreparedSystem {
  private readonly timer: Timer = { deadline: Infinity, isLate: false };

  constructor(
    override readonly operators: DistributedOperators,
    heap: Heap,
  ) {
    super(operators, heap, typeof operators.A === 'function' ? null : new DistributedRowScaling(operators.A, heap));
  }

  /** The problem with a time limit that ends it at the same step on all ranks. */
  timed(problem: Problem): Problem {
    const { timer } = this;
    timer.deadline = problem.monitor.deadline;
    return { ...problem, monitor: { ...problem.monitor, isOutOfTime: () => timer.isLate } };
  }

  override setUp(checkpoint: Checkpoint, build: (context: SetUpContext) => AnyPreconditioner): void {
    const { layout, placement } = this.operators;
    try {
      super.setUp(checkpoint, (context) => layout.ranks.agreed(() => build(context)));
    } catch (error) {
      throw placement ? placement.withOriginalRows(error) : error;
    }
  }

  override get wholeDimension(): number {
    return this.operators.layout.dimension;
  }

  override largestOfParts(value: number): number {
    return this.operators.layout.ranks.vote(value);
  }

  override normOf(x: Vector): number {
    return normOf(numbersOfAll(this.operators.layout.ranks, normOf(x)));
  }

  protected override createSpace(field: Field): DistributedSpace {
    return new DistributedSpace(this.operators.layout, field, this.heap, this.timer);
  }
}
