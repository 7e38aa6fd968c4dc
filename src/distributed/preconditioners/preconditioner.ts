import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { DistributedSpace } from '../../space/mpi/distributed-space.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { DoubleVector } from '../../space/simd/lifetime.js';
import type { LinearMap, Space } from '../../space/space.js';
import type { Placement } from '../partition/placement.js';
import type { SplittingSettings } from '../types.js';
import { noFindings } from './findings.js';

export interface Purpose {
  /** As CG and MINRES need. */
  readonly mustBeHermitian: boolean;
  /** Whether `solve` chose it, and has others to fall back on. */
  readonly isChosen: boolean;
  /** Whether a singular A is to be reported in the result, as by `solve`, and is no error. */
  readonly mayBeSingular: boolean;
  /** A is its working matrix. */
  readonly placement: Placement;
}

/** A P for a `RowBlock`. All of it is collective. */
export abstract class DistributedPreconditioner implements Preconditioner {
  /** It is not counted, since no choice rests on it. */
  readonly cost = NaN;
  findings = noFindings();

  constructor(
    readonly settings: SplittingSettings,
    readonly purpose: Purpose,
  ) {}

  abstract update(A: RowBlock, context: SetUpContext, purpose?: Purpose): DistributedPreconditioner;

  abstract prepareIn(space: DistributedSpace): LinearMap<DoubleVector>;

  prepare<S, V>(space: Space<S, V>): LinearMap<V> {
    if (!(space instanceof DistributedSpace))
      throw new Error('A distributed preconditioner needs a distributed space.');
    return this.prepareIn(space) as LinearMap<V>;
  }
}
