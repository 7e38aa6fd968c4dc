/**
 * Overlapping Schwarz: each rank applies a serial P to its subdomain. The additive form adds up the results in the
 * overlap, and is Hermitian where P is. The restricted form keeps only each rank's own rows, and converges faster.
 * X.-C. Cai and M. Sarkis, SIAM J. Sci. Comput. 21 (1999) 792-797.
 */

import { CompleteFactorization } from '../../preconditioners/complete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import type { DistributedSpace } from '../../space/mpi/distributed-space.js';
import { gatherEntries, newStorageOf, scatterEntries, storageOf } from '../../space/mpi/entries.js';
import type { Halo } from '../../space/mpi/halo.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { DoubleSpace, DoubleVector } from '../../space/simd/lifetime.js';
import { chain, clear, type LinearMap } from '../../space/space.js';
import { subdomainOf, wholeOnFirstRank } from '../matrix/subdomain.js';
import type { SplittingSettings } from '../types.js';
import { overlapOf } from './choice.js';
import { findingsOf } from './findings.js';
import { DistributedPreconditioner, type Purpose } from './preconditioner.js';
import { setUpOnSubdomain } from './subdomain-solver.js';

type DoubleMap = LinearMap<DoubleVector>;

export class Schwarz extends DistributedPreconditioner {
  private readonly halo: Halo;
  /** Null on a rank that has no subdomain. */
  private readonly local: Preconditioner | null;

  constructor(A: RowBlock, settings: SplittingSettings, purpose: Purpose, context: SetUpContext, earlier?: Schwarz) {
    super(settings, purpose);
    const { ranks } = A.rowLayout;
    const overlap = overlapOf(settings);
    const { overlap: _, ...serial } = settings;
    const subdomain = overlap === Infinity ? wholeOnFirstRank(A) : subdomainOf(A, overlap);
    const isWhole = overlap === Infinity || ranks.size === 1;
    const isIdle = subdomain.matrix.rows === 0 || (isWhole && ranks.rank > 0);
    const request = {
      isChosen: purpose.isChosen,
      isTolerant: purpose.mayBeSingular || !isWhole,
      earlier: earlier?.local,
    };
    this.halo = subdomain.halo;
    this.local = ranks.agreed(() => (isIdle ? null : setUpOnSubdomain(subdomain, serial, context, request)));
    const whole = isWhole && this.local instanceof CompleteFactorization ? this.local : null;
    if (ranks.some(whole !== null)) this.findings = findingsOf(ranks, subdomain.matrix, whole, context.heap);
  }

  update(A: RowBlock, context: SetUpContext, purpose = this.purpose): Schwarz {
    return new Schwarz(A, this.settings, purpose, context, this);
  }

  prepareIn(space: DistributedSpace): DoubleMap {
    const isAdditive = this.purpose.mustBeHermitian || this.settings.overlap === Infinity;
    return space.part.agreed(() => prepareSchwarz(space, this.halo, this.local, isAdditive));
  }
}

function prepareSchwarz(
  space: DistributedSpace,
  halo: Halo,
  local: Preconditioner | null,
  isAdditive: boolean,
): DoubleMap {
  const prepareLocal = (on: DoubleSpace): DoubleMap =>
    local ? (local.prepare(on) ?? chain(on, [])) : (_, out) => clear(on, out);
  if (halo.ghosts.length + halo.exported.length === 0) return prepareLocal(space.local);

  const extended = space.local.withDimension(halo.extendedLength);
  const [solve, r, z] = [prepareLocal(extended), extended.allocate(), extended.allocate()];
  const width = space.field === 'complex' ? 2 : 1;
  const [start, end] = [width * halo.below, width * (halo.below + halo.layout.length)];
  const { exported, ghosts, forward, backward } = halo.channel(width);
  return (x, out) => {
    const own = storageOf(space.local, x);
    gatherEntries(own, halo.exported, width, x.scale, exported);
    forward.start();
    const right = newStorageOf(extended, r, x.scale);
    right.set(own, start);
    forward.finish();
    for (let k = 0; k < ghosts.length; k++) right[k < start ? k : k + end - start] = ghosts[k] / x.scale;

    solve(r, z);
    const solution = storageOf(extended, z);
    const result = newStorageOf(space.local, out, z.scale);
    result.set(solution.subarray(start, end));
    if (!isAdditive) return;
    for (let k = 0; k < ghosts.length; k++) ghosts[k] = z.scale * solution[k < start ? k : k + end - start];
    backward.run();
    scatterEntries(exported, halo.exported, width, 1 / z.scale, result);
  };
}
