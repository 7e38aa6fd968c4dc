/** Vectors that are spread over the ranks. Each rank works on its part in a SIMD space. */
import { hasPassed } from '../../checkpoint.js';
import type { Arithmetic } from '../../scalar/arithmetic.js';
import type { Field, Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { type Double, type DoubleSpace, type DoubleVector, doubleSpaceIn } from '../simd/lifetime.js';
import type { SimdSpace } from '../simd/simd-space.js';
import type { LinearMap, Part } from '../space.js';
import type { Stage } from '../stage.js';
import { Layout } from './layout.js';
import { prepareProduct } from './product.js';
import type { Ranks } from './ranks.js';
import { isRowBlock } from './row-block.js';

export interface Timer {
  /** This rank's own, on the clock of `performance.now`. */
  deadline: number;
  /** Whether the deadline of any rank had passed at the last inner product, which carries the news. */
  isLate: boolean;
}

/** All ranks must make the same calls. A stage acts on this rank's part alone, unless it is the product with a `RowBlock`. */
export class DistributedSpace implements DoubleSpace {
  readonly dimension: number;
  readonly arithmetic: Arithmetic<Double>;
  readonly local: SimdSpace<Double>;
  readonly part: Part<Double, DoubleVector>;
  private readonly ranks: Ranks;
  private terms = new Float64Array(0);
  private sums = new Float64Array(0);

  constructor(
    readonly layout: Layout,
    readonly field: Field,
    readonly heap: Heap,
    private readonly timer: Timer = { deadline: Infinity, isLate: false },
  ) {
    const { ranks } = layout;
    this.ranks = ranks;
    this.dimension = layout.dimension;
    this.local = ranks.agreed(() => doubleSpaceIn(heap, layout.length, field) as SimdSpace<Double>);
    this.arithmetic = this.local.arithmetic;
    this.part = { space: this.local, agreed: (work) => ranks.agreed(work) };
  }

  withDimension(dimension: number): DistributedSpace {
    return this.withLayout(Layout.even(this.ranks, dimension));
  }

  withLayout(layout: Layout): DistributedSpace {
    return new DistributedSpace(layout, this.field, this.heap, this.timer);
  }

  allocate(): DoubleVector {
    return this.ranks.agreed(() => this.local.allocate());
  }

  write(values: Vector, out: DoubleVector): void {
    this.local.write(values, out);
  }

  read(x: DoubleVector, into?: Vector): Vector {
    return this.local.read(x, into);
  }

  combine(coefficients: readonly Double[], vectors: readonly DoubleVector[], out: DoubleVector): void {
    this.local.combine(coefficients, vectors, out);
  }

  divide(x: DoubleVector, divisor: Double): void {
    this.local.divide(x, divisor);
  }

  multiplyEntries(factors: DoubleVector, x: DoubleVector, out: DoubleVector): void {
    this.local.multiplyEntries(factors, x, out);
  }

  dots(vectors: readonly DoubleVector[], z: DoubleVector): Double[] {
    return this.summed(this.local.dots(vectors, z));
  }

  largestPart(x: DoubleVector): Double {
    return this.arithmetic.from(this.ranks.vote(this.arithmetic.real(this.local.largestPart(x))));
  }

  prepare(stage: Stage): LinearMap<DoubleVector> {
    return this.ranks.agreed(() =>
      stage.kind === 'product' && isRowBlock(stage.matrix)
        ? prepareProduct(this.local, stage.matrix)
        : this.local.prepare(stage),
    );
  }

  /** The sums of the ranks' terms, by one all-reduce. */
  private summed(own: readonly Double[]): Double[] {
    const { arithmetic } = this;
    const width = this.field === 'complex' ? 2 : 1;
    const count = width * own.length;
    if (this.terms.length <= count) [this.terms, this.sums] = [0, 1].map(() => new Float64Array(2 * count + 64));
    const { terms, sums } = this;
    for (let i = 0; i < own.length; i++) {
      terms[width * i] = arithmetic.real(own[i]);
      if (width === 2) terms[2 * i + 1] = arithmetic.imaginary(own[i]);
    }
    terms[count] = Number(hasPassed(this.timer.deadline));
    this.ranks.communicator.reduce('SUM', terms, sums, count + 1);
    this.timer.isLate = sums[count] > 0;
    return own.map((_, i) => arithmetic.from(sums[width * i], width === 2 ? sums[2 * i + 1] : 0));
  }
}
