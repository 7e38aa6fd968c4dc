/** The `reason` of a linear solve: how it ended, what was chosen and why, and what to do. */
import type { Phase } from '../checkpoint.js';
import type { Status } from '../space/status.js';
import type { Terms, Wording } from '../terms.js';
import { counted, formatScientific } from '../text.js';
import { describeChoice } from './choice.js';
import { type Diagnosis, type Ending, type EndingCode, type Outcome, statusOf } from './outcome.js';

export interface Figures {
  readonly iterations: number;
  readonly residualNorm: number;
  readonly relativeResidual: number;
  readonly outcome: Outcome;
}

const VERBS: Record<Status, string> = {
  converged: 'Converged',
  'max-iterations': 'Ran out of steps',
  'time-limit': 'Ran out of time',
  stagnated: 'Stagnated',
  breakdown: 'Broke down',
  diverged: 'Diverged',
  'non-finite': 'Failed',
  stopped: 'Stopped',
};

/** The work of each phase, to follow "while". */
export const PHASE_NAMES: Record<Phase, string> = {
  matching: 'choosing pivots',
  ordering: 'ordering the unknowns',
  factoring: 'factoring',
  multigrid: 'setting up multigrid',
};

const definiteRemedy: Wording = ({ splitting, method }) =>
  `Use ${splitting('jacobi', 'ssor', 'ic0')} if A has a positive diagonal, else ${splitting('none')}; or use ${method('gmres')}.`;

const CAUSES: Record<EndingCode, Wording | null> = {
  converged: null,
  'zero-right-side': null,
  'plain-test-excused': () =>
    'Rounding in the largest rows allows no smaller residual; with the rows scaled to one size, it meets the tolerance.',
  'scaled-test-excused': null,
  'least-residual': () => 'This is the least-squares solution, which leaves a residual.',
  stopped: () => 'onIteration returned false.',
  'out-of-steps': ({ option }) => `Raise ${option('maxIterations')}, or use a stronger preconditioner.`,
  'out-of-time': ({ option }) => `Raise ${option('timeLimit')}, or go on from this x as ${option('x0')}.`,
  stalled: ({ option }) =>
    `A whole cycle made no progress. Raise ${option('restart')} or use a stronger preconditioner; A may also be singular.`,
  'too-slow': () => 'The residual falls too slowly. Use a stronger preconditioner; A may also be singular.',
  'at-rounding': ({ option }) =>
    `Rounding keeps the true residual from falling further. Raise ${option('rtol')}, or scale or precondition the system.`,
  diverged: ({ method }) => `The residual grew without bound. Use ${method('gmres')}, or a stronger preconditioner.`,
  'non-finite': () =>
    'A NaN or an infinity appeared. Check the functions given for A, the preconditioner and the weight, ' +
    'or scale the system so that its solution fits in doubles; A may also be singular.',
  'singular-projection': () =>
    'A or the preconditioner is singular to working precision, and the system may have no solution.',
  'singular-preconditioner': () => 'The preconditioner is singular: it maps the residual to zero.',
  'indefinite-matrix': ({ method }) =>
    'A is indefinite or singular, not positive definite: <p, A p> vanished or changed its sign for a search direction p. ' +
    `Use ${method('minres')} if A is symmetric (Hermitian), else ${method('gmres')}.`,
  'indefinite-preconditioner': (terms) =>
    `The preconditioner is not positive definite. ${definiteRemedy(terms)} Negate a negative definite system.`,
  'asymmetric-matrix': ({ method }) =>
    `A is not symmetric (Hermitian): <u, A v> differs from <A u, v>. Use ${method('gmres', 'bicgstab')}.`,
  'asymmetric-preconditioner': (terms) => `The preconditioner is not symmetric (Hermitian). ${definiteRemedy(terms)}`,
  'bicgstab-breakdown': ({ method }) =>
    `BiCGSTAB cannot go on, since <r, A r> is zero for the residual r. Use ${method('gmres')}; A may also be singular.`,
  'no-limit': ({ method }) =>
    'The iterates of the scheme have no limit: P⁻¹ A is singular, or so small that it is lost to rounding beside I. ' +
    `Use a preconditioner that scales the system, or ${method('gmres')}.`,
};

/** Least squares has other remedies. */
const LEAST_SQUARES_CAUSES: Partial<Record<EndingCode, Wording>> = {
  'out-of-steps': ({ option }) =>
    `Raise ${option('maxIterations')}, scale the columns of A to one size, or regularize with ${option('damp')}.`,
  'at-rounding': ({ option }) =>
    `Rounding allows no better x. Raise ${option('rtol')}, or scale the columns of A to one size.`,
  'non-finite': () =>
    'A NaN or an infinity appeared. Check any functions given for A, or scale the problem so that x fits in doubles.',
};

function describeDiagnosis(diagnosis: Diagnosis, { option, splitting }: Terms): string {
  const causes = 'Look for a missing boundary condition or a repeated equation';
  switch (diagnosis.code) {
    case 'no-solution': {
      const noSolution = 'and b seems to lie outside its range, so that there is no solution.';
      return diagnosis.singularity === 'pattern'
        ? `A is singular by its pattern alone, ${noSolution} Look for empty rows or columns, or missing equations.`
        : `A is singular to working precision, ${noSolution} ${causes}.`;
    }
    case 'beyond-doubles':
      return `The residual is down to the rounding error of A x, so doubles can do no better. Raise ${option('rtol')}.`;
    case 'complete-factors-failed':
      return (
        'Even a complete factorization did not help: A is singular with b outside its range, or too ill-conditioned ' +
        `for doubles. ${causes}; otherwise rescale the system or raise ${option('rtol')}.`
      );
    case 'factors-too-large':
      return (
        `A complete factorization does not fit in memory, and A may be singular. If it is not, try ${splitting('ilut')} ` +
        `with a larger ${option('fillFactor')}, or a preconditioner made for it.`
      );
  }
}

function describeEnding({ code, phase }: Ending, terms: Terms): string {
  if (phase) return `Time ran out while ${PHASE_NAMES[phase]}. Raise ${terms.option('timeLimit')}.`;
  return CAUSES[code]?.(terms) ?? '';
}

/** The sentence with which a `reason` opens. */
export function summarize({ outcome, iterations, residualNorm, relativeResidual }: Figures): string {
  if (outcome.ending.code === 'zero-right-side') return 'b is zero, so x = 0 is the solution.';
  // Nothing is relative to b = 0.
  const [name, value] =
    relativeResidual < Infinity ? ['relative residual', relativeResidual] : ['residual', residualNorm];
  const level = value < Infinity ? `, at a ${name} of ${formatScientific(value, 2)}` : '';
  return `${VERBS[statusOf(outcome.ending)]} after ${counted(iterations, 'step')}${level}.`;
}

/** What follows the summary. It may be empty. */
export function explain({ ending, choice, diagnosis, isLeastSquares }: Outcome, terms: Terms): string {
  if (ending.code === 'zero-right-side') return '';
  const ownCause = isLeastSquares && LEAST_SQUARES_CAUSES[ending.code];
  if (ownCause) return ownCause(terms);
  const cause = diagnosis ? describeDiagnosis(diagnosis, terms) : describeEnding(ending, terms);
  return `${choice ? describeChoice(choice) : ''} ${cause}`.trim();
}

export function reasonFor(figures: Figures, terms: Terms): string {
  return `${summarize(figures)} ${explain(figures.outcome, terms)}`.trimEnd();
}
