/** The sentence that says what `solve` chose, and why. */
import type { SplittingType } from '../preconditioners/splitting.js';
import type { Status } from '../space/status.js';
import { counted } from '../text.js';
import { type Choice, isOnSubdomains, type Motive, type Pairing, type Setback, statusOf } from './outcome.js';

const MOTIVES: Record<Motive, string> = {
  function: 'A is a function, with no entries to look at',
  'any-matrix': 'gmres suits any matrix and preconditioner',
  hermitian: 'A is Hermitian',
  'no-positive-diagonal': 'no splitting is definite unless the diagonal of A is positive',
  'strong-diagonal': 'the diagonal of A dominates',
  'well-conditioned': 'its row sums suggest that A is well conditioned',
  'cheap-factors': 'A is cheap to factor',
  'cheapest-factors': 'factoring A is predicted to cost less than iterating',
  'costly-factors': 'a complete factorization is predicted to cost more',
  diffusion: 'A resembles a discretized elliptic problem, on which multigrid is predicted to cost least',
  network: 'A resembles a network in which a few links lead everywhere, so that few steps are needed',
  singular: 'that keeps x small where factors do not',
  'multigrid-scales': 'the diagonal of A suits multigrid, whose steps do not grow with the number of ranks',
  'cheap-subdomains': 'it is the cheapest that suits a general matrix',
  'zero-diagonal': 'A has zeros on its diagonal, which call for pivoting',
  'earlier-solves': 'earlier right-hand sides needed it',
};

const FAILURES: Partial<Record<Status, string>> = {
  stagnated: 'stagnated',
  breakdown: 'broke down',
  diverged: 'diverged',
  'non-finite': 'overflowed',
};

const FACTORIZATIONS: Partial<Record<SplittingType, string>> = {
  cholesky: 'a Cholesky factorization',
  ldlt: 'an LDLᵀ factorization',
  lu: 'an LU factorization',
};

export function describeChoice({ pairing, motive, setbacks }: Choice): string {
  const why = setbacks.length > 0 ? setbacks.map(describeSetback).join('; ') : MOTIVES[motive];
  return `Used ${describePairing(pairing)}, since ${why}.`;
}

function describeSetback(setback: Setback): string {
  if (setback.code !== 'fell-short') {
    return `${nameOf(setback.pairing)} ${setback.code === 'too-large' ? 'does not fit in memory' : 'met an unusable pivot'}`;
  }
  const { pairing, ending, iterations } = setback;
  const failure =
    ending.code === 'too-slow' ? 'was too slow' : (FAILURES[statusOf(ending)] ?? 'was not accurate enough');
  return `${describePairing(pairing)} ${failure} after ${counted(iterations, 'step')}`;
}

function describePairing(pairing: Pairing): string {
  const { method, restart, preconditioner } = pairing;
  if (preconditioner && preconditioner.type in FACTORIZATIONS && !isOnSubdomains(pairing))
    return `${nameOf(pairing)}, refined by ${method}`;
  return `${method}${restart ? ` (restart ${restart})` : ''} with ${nameOf(pairing)}`;
}

function nameOf(pairing: Pairing): string {
  const overlap = pairing.preconditioner?.overlap;
  if (overlap === undefined) return serialNameOf(pairing);
  const place = overlap < Infinity ? `on each rank's subdomain (overlap ${overlap})` : 'of the whole matrix on rank 0';
  return `${serialNameOf(pairing)} ${place}`;
}

function serialNameOf({ preconditioner }: Pairing): string {
  if (!preconditioner) return 'the given preconditioner';
  const { type, dropTolerance } = preconditioner;
  if (type === 'none') return 'no preconditioner';
  if (dropTolerance === undefined) return FACTORIZATIONS[type] ?? type;
  return `${type} (dropTolerance ${dropTolerance === 0 ? 0 : dropTolerance.toExponential()})`;
}
