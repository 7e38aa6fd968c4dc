import { RowScaling } from '../../krylov/driver/row-scaling.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { largestModulus } from '../../sparse/magnitudes.js';
import type { Vector } from '../../sparse/vector.js';

/** Its arrays are this rank's parts, and its numbers are those of the whole matrix. All of it is collective. */
export class DistributedRowScaling extends RowScaling {
  constructor(private readonly block: RowBlock) {
    // A typical row of this rank would make the result depend on how the rows are shared out.
    super(block, false);
    const { ranks } = block.rowLayout;
    this.magnitudes.norm = ranks.vote(this.magnitudes.norm);
    this.magnitudes.scaledNorm = ranks.vote(this.magnitudes.scaledNorm);
  }

  override backwardError(x: Vector, b: Vector, residual: Vector): number {
    return this.block.rowLayout.ranks.vote(super.backwardError(x, b, residual));
  }

  override operandOf(x: Vector): Vector {
    return this.block.halo.extend(x);
  }

  protected override extentOf(x: Vector): { largest: number; dimension: number } {
    const { ranks, dimension } = this.block.rowLayout;
    return { largest: ranks.vote(largestModulus(x)), dimension };
  }
}
