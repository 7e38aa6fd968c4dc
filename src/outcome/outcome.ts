/** What happened in a linear solve, as data. The other files of this folder put it into words. */
import type { Phase } from '../checkpoint.js';
import type { SplittingSettings } from '../preconditioners/splitting.js';
import type { Status } from '../space/status.js';

/** Every way in which a solve can end, with the status that users see. */
const STATUSES = {
  converged: 'converged',
  'zero-right-side': 'converged',
  /** One of the two tests holds, and rounding puts the other out of reach. */
  'plain-test-excused': 'converged',
  'scaled-test-excused': 'converged',
  /** No x has a smaller residual. */
  'least-residual': 'converged',
  stopped: 'stopped',
  'out-of-steps': 'max-iterations',
  'out-of-time': 'time-limit',
  stalled: 'stagnated',
  'too-slow': 'stagnated',
  'at-rounding': 'stagnated',
  diverged: 'diverged',
  'non-finite': 'non-finite',
  'singular-projection': 'breakdown',
  'singular-preconditioner': 'breakdown',
  'indefinite-matrix': 'breakdown',
  'indefinite-preconditioner': 'breakdown',
  'asymmetric-matrix': 'breakdown',
  'asymmetric-preconditioner': 'breakdown',
  'bicgstab-breakdown': 'breakdown',
  'no-limit': 'breakdown',
} as const satisfies Record<string, Status>;

export type EndingCode = keyof typeof STATUSES;

export interface Ending {
  readonly code: EndingCode;
  /** The part of the set-up in which time ran out. */
  readonly phase?: Phase;
}

export function statusOf({ code }: Ending): Status {
  return STATUSES[code];
}

/** How A proved singular: by where its entries are, or by a pivot that vanished. */
export type Singularity = 'pattern' | 'values';

export type WarningFacts =
  | { readonly code: 'badly-scaled'; readonly scaledResidual: number }
  | { readonly code: 'badly-scaled'; readonly columnCosine: number }
  | { readonly code: 'ill-conditioned'; readonly errorEstimate: number }
  | { readonly code: 'singular'; readonly isSolved: boolean }
  | { readonly code: 'x0-ignored' };

/** A method with its preconditioner, where null stands for the user's function. */
export interface Pairing {
  readonly method: string;
  readonly preconditioner: (SplittingSettings & { readonly overlap?: number }) | null;
  /** Where it is not the default. */
  readonly restart?: number;
}

/** Whether each MPI rank has a P of its own rows and an overlap. With an endless one, rank 0 has the P of all. */
export function isOnSubdomains({ preconditioner }: Pairing): boolean {
  return (preconditioner?.overlap ?? Infinity) < Infinity;
}

/** Why a pairing was tried first. */
export type Motive =
  | 'function'
  | 'any-matrix'
  | 'hermitian'
  | 'no-positive-diagonal'
  | 'strong-diagonal'
  | 'well-conditioned'
  | 'cheap-factors'
  | 'cheapest-factors'
  | 'costly-factors'
  | 'diffusion'
  | 'network'
  | 'singular'
  | 'multigrid-scales'
  | 'cheap-subdomains'
  | 'zero-diagonal'
  | 'earlier-solves';

/** A pairing that was given up: before its first step, or after `iterations` of them. */
export type Setback =
  | { readonly code: 'unusable-pivot' | 'too-large'; readonly pairing: Pairing }
  | { readonly code: 'fell-short'; readonly pairing: Pairing; readonly ending: Ending; readonly iterations: number };

/** What all the attempts of `solve` together show about a failure. */
export type Diagnosis =
  | { readonly code: 'no-solution'; readonly singularity: Singularity }
  | { readonly code: 'beyond-doubles' | 'complete-factors-failed' | 'factors-too-large' };

/** What `solve` chose, and why. */
export interface Choice {
  readonly pairing: Pairing;
  readonly motive: Motive;
  readonly setbacks: readonly Setback[];
}

export interface Outcome {
  readonly ending: Ending;
  readonly warnings: readonly WarningFacts[];
  readonly choice?: Choice;
  readonly diagnosis?: Diagnosis;
  readonly isLeastSquares?: boolean;
}
