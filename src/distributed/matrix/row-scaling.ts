import { RowScaling } from '../../krylov/driver/row-scaling.js';
import { sum } from '../../space/mpi/collectives.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { largestModulus } from '../../sparse/magnitudes.js';
import type { Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';

/** Its arrays are this rank's parts, and its norms are those of the whole matrix. All of it is collective. */
export class DistributedRowScaling extends RowScaling {
  constructor(
    private readonly block: RowBlock,
    heap: Heap,
  ) {
    // Empty rows are weighed below, by a typical row of all ranks.
    super(block, heap, false);
    const { ranks } = block.rowLayout;
    const { profile } = this;
    this.profile = { ...profile, norm: ranks.vote(profile.norm), scaledNorm: ranks.vote(profile.scaledNorm) };
    if (ranks.some(this.profile.maxima.includes(0))) this.weighEmptyRows();
  }

  /** The median is the largest number with at most half the rows below it. It is found bit by bit, with no rank holding all. */
  override get typicalRow(): number {
    const { ranks } = this.block.rowLayout;
    const sizes = this.profile.maxima.filter((largest) => largest > 0);
    const total = sum(ranks, sizes.length);
    if (total === 0) return 0;
    const bits = new BigUint64Array(1);
    const median = new Float64Array(bits.buffer);
    for (let bit = 1n << 62n; bit > 0n; bit >>= 1n) {
      bits[0] ^= bit;
      let below = sizes.length;
      for (let i = 0; i < sizes.length; i++) if (sizes[i] >= median[0]) below--;
      if (sum(ranks, below) > total / 2) bits[0] ^= bit;
    }
    return median[0];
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
