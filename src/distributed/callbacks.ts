/** `onIteration` may be given on any of the ranks. They stop together, and build an iterate together. */
import { KrylovError } from '../errors.js';
import type { Ranks } from '../space/mpi/ranks.js';
import type { IterationCallback, IterationInfo } from '../space/status.js';
import { copyOf, type Vector } from '../sparse/vector.js';

/** What a rank asks of the others. The largest wins the vote. */
const [GO_ON, STOP, BUILD_ITERATE] = [0, 1, 2];

/** Null if no rank has a callback. Collective. */
export function sharedCallback(ranks: Ranks, own: IterationCallback | null): IterationCallback | null {
  if (!ranks.some(own !== null)) return null;
  return (info) => ranks.guarded(() => report(ranks, own, info)) !== STOP;
}

function report(ranks: Ranks, own: IterationCallback | null, info: IterationInfo): number {
  let built: Vector | null | undefined;
  let isCurrent = true;
  // Building it may apply the preconditioner, which takes all ranks.
  const iterate = () => {
    if (!isCurrent)
      throw new KrylovError('iterate() was called after onIteration returned. Call it inside the callback.');
    if (built === undefined) {
      ranks.vote(BUILD_ITERATE);
      built = info.iterate();
    }
    return built && copyOf(built);
  };
  let wish: number;
  try {
    wish = own?.({ ...info, iterate }) === false ? STOP : GO_ON;
  } finally {
    isCurrent = false;
  }
  const decision = ranks.vote(wish);
  if (decision !== BUILD_ITERATE) return decision;
  info.iterate();
  return ranks.vote(wish);
}
