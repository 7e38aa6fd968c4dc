/** A V-cycle with Chebyshev smoothing. It takes only products, so it needs no inner product and no order among the ranks. */
import type { DistributedSpace } from '../../space/mpi/distributed-space.js';
import type { DoubleVector } from '../../space/simd/lifetime.js';
import { add, chain, copy, type LinearMap } from '../../space/space.js';
import type { DistributedHierarchy, SmoothedLevel } from './hierarchy.js';

type DoubleMap = LinearMap<DoubleVector>;

/** The degree of the smoother on the finest level, and on the others, where products cost less. */
const [FINE_DEGREE, COARSE_DEGREE] = [2, 3];

/** Collective. */
export function prepareCycle(space: DistributedSpace, hierarchy: DistributedHierarchy, depth = 0): DoubleMap {
  const level = hierarchy.levels.at(depth);
  if (!level) return space.part.agreed(() => hierarchy.coarsest?.prepare(space.local) ?? chain(space.local, []));
  const smoother = new Chebyshev(space, level, depth === 0 ? FINE_DEGREE : COARSE_DEGREE);
  if (!level.transfer) return (b, x) => smoother.smooth(b, x, 'zero');

  const { P, R } = level.transfer;
  const coarse = space.withLayout(R.rowLayout);
  const [restrict, prolong] = [
    coarse.prepare({ kind: 'product', matrix: R }),
    space.prepare({ kind: 'product', matrix: P }),
  ];
  const [coarseB, coarseX] = [coarse.allocate(), coarse.allocate()];
  const solveCoarse = prepareCycle(coarse, hierarchy, depth + 1);
  return (b, x) => {
    smoother.smooth(b, x, 'zero');
    restrict(smoother.residualOf(b, x), coarseB);
    solveCoarse(coarseB, coarseX);
    prolong(coarseX, smoother.scratch);
    add(space, x, smoother.scratch, x);
    smoother.smooth(b, x, 'given');
  };
}

/** The polynomials of the fourth kind need only an upper bound on the spectrum. J. Lottes, Numer. Linear Algebra Appl. 30 (2023) e2518. */
class Chebyshev {
  readonly scratch: DoubleVector;
  private readonly step: DoubleVector;
  private readonly multiply: DoubleMap;
  private readonly divide: DoubleMap;

  constructor(
    private readonly space: DistributedSpace,
    { A, inverseDiagonal }: SmoothedLevel,
    private readonly degree: number,
  ) {
    this.multiply = space.prepare({ kind: 'product', matrix: A });
    this.divide = space.prepare({ kind: 'multiply', diagonal: inverseDiagonal });
    [this.scratch, this.step] = [space.allocate(), space.allocate()];
  }

  /** b - A x, in `scratch`. */
  residualOf(b: DoubleVector, x: DoubleVector): DoubleVector {
    const { space, scratch } = this;
    this.multiply(x, scratch);
    space.combine([space.arithmetic.from(-1), space.arithmetic.one], [scratch, b], scratch);
    return scratch;
  }

  smooth(b: DoubleVector, x: DoubleVector, start: 'zero' | 'given'): void {
    const { space, scratch, step } = this;
    for (let k = 1; k <= this.degree; k++) {
      const isZero = k === 1 && start === 'zero';
      this.divide(isZero ? b : this.residualOf(b, x), scratch);
      // z_k = (2k - 3) / (2k + 1) · z_{k-1} + (8k - 4) / (2k + 1) · D⁻¹ r
      const [kept, gain] = [(2 * k - 3) / (2 * k + 1), (8 * k - 4) / (2 * k + 1)].map((c) => space.arithmetic.from(c));
      if (k === 1) space.combine([gain], [scratch], step);
      else space.combine([kept, gain], [step, scratch], step);
      if (isZero) copy(space, step, x);
      else add(space, x, step, x);
    }
  }
}
