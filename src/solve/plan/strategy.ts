import type { ErrorEstimator } from '../error-estimate.js';
import type { Builder } from './builder.js';
import type { Plan } from './plan.js';

type Choosing = 'prepare' | 'configuration' | 'patience' | 'aim' | 'canAdvance' | 'advance' | 'abandon' | 'review';

/** What `AutoSolve` needs of a plan. The solver across MPI ranks has a plan of its own. */
export interface Strategy extends Pick<Plan, Choosing | 'system' | 'constraints' | 'hasFactored' | 'isTooLarge'> {
  readonly builder: Pick<Builder, 'singularity' | 'testSingularity'> & {
    readonly estimator: Pick<ErrorEstimator, 'estimate'> | null;
  };
}
