/** The ways in which a fixed-point iteration ends, and the words for them. */
import type { Status } from '../../space/status.js';
import { API_TERMS, type Wording } from '../../terms.js';
import { counted, formatScientific } from '../../text.js';
import type { Point } from './evaluator.js';

/** Why a method cannot go on. */
export type Failure = 'cycle-stalled' | 'diverged' | 'non-finite';

export type OutcomeCode =
  | 'tolerance-met'
  | 'fixed-to-rounding'
  | 'close-start'
  | 'noise-reached'
  | 'stopped'
  | 'out-of-evaluations'
  | 'stuck-at-rounding'
  | Failure;

export interface Outcome<V> {
  readonly code: OutcomeCode;
  /** The iterate to return. */
  readonly point: Point<V>;
  /** Whether only the componentwise test was left to meet. */
  readonly hasUnsettledComponent?: boolean;
}

const NO_FIXED_POINT = 'f may also have no fixed point.';

const MEANINGS: Record<OutcomeCode, { status: Status; verb: string; cause?: Wording }> = {
  'tolerance-met': { status: 'converged', verb: 'Converged' },
  'fixed-to-rounding': { status: 'converged', verb: 'Converged', cause: () => 'x is a fixed point to rounding.' },
  'close-start': { status: 'converged', verb: 'Converged', cause: () => 'x0 was already close to a fixed point.' },
  'noise-reached': { status: 'converged', verb: 'Converged', cause: () => 'Noise in f allows no smaller residual.' },
  stopped: { status: 'stopped', verb: 'Stopped', cause: ({ option }) => `${option('onIteration')} returned false.` },
  'out-of-evaluations': {
    status: 'max-iterations',
    verb: 'Ran out of evaluations',
    cause: ({ option }) => `Raise ${option('maxEvaluations')}, or try another method or order; ${NO_FIXED_POINT}`,
  },
  'stuck-at-rounding': {
    status: 'stagnated',
    verb: 'Stagnated',
    cause: ({ option }) =>
      `The residual is stuck at the rounding level of x. Raise ${option('rtol')} or ${option('atol')}.`,
  },
  'cycle-stalled': {
    status: 'stagnated',
    verb: 'Stagnated',
    cause: ({ option }) =>
      `A whole cycle made no progress. Raise ${option('order')}, or turn the safeguard on; ${NO_FIXED_POINT}`,
  },
  diverged: {
    status: 'diverged',
    verb: 'Diverged',
    cause: () => `The iterates grew without bound. Start closer, or damp f; ${NO_FIXED_POINT}`,
  },
  'non-finite': {
    status: 'non-finite',
    verb: 'Failed',
    cause: () => 'f gave a NaN or an infinity. Check that the iterates stay in its domain.',
  },
};

const UNSETTLED: Wording = ({ option }) =>
  `The residual is small in norm, but a small component of x still changes; give ${option('rtol')} to test the norm alone.`;

export function statusOf<V>({ code }: Outcome<V>): Status {
  return MEANINGS[code].status;
}

export function describeOutcome<V>(outcome: Outcome<V>, evaluations: number, residualNorm: number): string {
  const { verb, cause } = MEANINGS[outcome.code];
  const level = residualNorm < Infinity ? `, at a residual of ${formatScientific(residualNorm, 2)}` : '';
  const sentences = [`${verb} after ${counted(evaluations, 'evaluation')}${level}.`];
  if (outcome.hasUnsettledComponent) sentences.push(UNSETTLED(API_TERMS));
  if (cause) sentences.push(cause(API_TERMS));
  return sentences.join(' ');
}
