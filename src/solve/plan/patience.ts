/** How long an attempt may go on. */
import type { Method } from '../../krylov/types.js';
import type { Patience } from '../convergence-rate.js';
import { METHODS } from '../methods.js';
import { type Candidate, type Configuration, isComplete } from './configuration.js';

/** A long restart, the last resort, ends only where its rate would need this many steps. */
const HOPELESS = 1e6;
/** A candidate so plainly best that no other was priced is left once it needs this many times its predicted steps. */
const UNPRICED = 5;
/** A short recurrence may gain nothing for this many times its predicted steps, and still finish soon. */
const PLATEAU = 2;

/** A restarted method slows down as it goes. A short recurrence often starts with a plateau and then speeds up. */
const restarts = (method: Method) => METHODS[method].options.includes('restart');

/** Null gives it all the steps that remain. */
export function finalPatience({ restart }: Configuration): Patience | null {
  return restart ? { grace: 3 * restart, steps: HOPELESS } : null;
}

/** Where no cost is known: on a mesh, the steps that any simple preconditioner needs grow as √n. */
export function usualPatience({ method }: Configuration, dimension: number): Patience {
  const steps = 100 + 2 * Math.sqrt(dimension);
  return { grace: restarts(method) ? Math.max(30, steps / 20) : steps / 3, steps };
}

/**
 * An attempt is left once it has cost, or is predicted to cost, as much as the next candidate would.
 * `fallback` is that cost: null if no other candidate is listed, and Infinity if it is not known.
 */
export function patienceWith(candidate: Candidate, fallback: number | null, dimension: number): Patience {
  const { configuration, cost, grace } = candidate;
  if (cost && grace && fallback === null) return { grace, steps: UNPRICED * cost.steps };
  if (!cost || fallback === null || fallback === Infinity || isComplete(configuration)) {
    return usualPatience(configuration, dimension);
  }
  const affordable = Math.max(20, fallback / cost.step);
  const early = grace ?? (restarts(configuration.method) ? 30 : null);
  // A rate that is measured early flatters the attempt.
  const steps = early ? affordable / 2 : affordable;
  return { grace: Math.min(early ?? PLATEAU * cost.steps, (2 * affordable) / 3), steps, mostSteps: affordable };
}
