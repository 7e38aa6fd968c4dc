/** The sentence that says what `solve` chose, and why. */
import type { Status } from '../space/status.js';
import { counted } from '../text.js';
import { type Choice, type Motive, type Pairing, type Setback, statusOf } from './outcome.js';

const MOTIVES: Record<Motive, string> = {
  function: 'A is a function, with no entries to look at',
  'any-matrix': 'gmres suits any matrix and preconditioner',
  hermitian: 'A is Hermitian',
  'no-positive-diagonal': 'no splitting is definite unless the diagonal of A is positive',
  'strong-diagonal': 'the diagonal of A dominates',
  'positive-diagonal': 'A is Hermitian with a positive diagonal',
  'dominant-diagonal': 'A is about diagonally dominant',
  'cheapest-general': 'it is the cheapest that suits a general matrix',
  'earlier-solves': 'earlier right-hand sides needed it',
};

const FAILURES: Partial<Record<Status, string>> = {
  stagnated: 'stagnated',
  breakdown: 'broke down',
  diverged: 'diverged',
  'non-finite': 'overflowed',
};

export function describeChoice({ pairing, motive, setbacks }: Choice): string {
  const why = setbacks.length > 0 ? setbacks.map(describeSetback).join('; ') : MOTIVES[motive];
  return `Used ${describePairing(pairing)}, since ${why}.`;
}

function describeSetback(setback: Setback): string {
  if (setback.code === 'unusable-pivot') return `${nameOf(setback.pairing)} met an unusable pivot`;
  const { pairing, ending, iterations } = setback;
  const failure = ending.code === 'too-slow' ? 'was too slow' : (FAILURES[statusOf(ending)] ?? 'was not accurate');
  return `${describePairing(pairing)} ${failure} after ${counted(iterations, 'step')}`;
}

function describePairing(pairing: Pairing): string {
  const { method, restart } = pairing;
  return `${method}${restart ? ` (restart ${restart})` : ''} with ${nameOf(pairing)}`;
}

function nameOf({ preconditioner }: Pairing): string {
  if (!preconditioner) return 'the given preconditioner';
  const { type, dropTolerance } = preconditioner;
  if (type === 'none') return 'no preconditioner';
  if (dropTolerance === undefined) return type;
  return `${type} (dropTolerance ${dropTolerance === 0 ? 0 : dropTolerance.toExponential()})`;
}
