/** The `warnings` of a result. */
import type { Terms } from '../terms.js';
import { formatScientific } from '../text.js';
import type { WarningFacts } from './outcome.js';

/** Something about a result that its status does not tell. */
export interface SolveWarning {
  /** The kind of warning. */
  code: WarningFacts['code'];
  /** What was found and what to do, for people. */
  message: string;
}

export function warningOf(facts: WarningFacts, terms: Terms): SolveWarning {
  return { code: facts.code, message: messageOf(facts, terms) };
}

function messageOf(facts: WarningFacts, { option }: Terms): string {
  switch (facts.code) {
    case 'badly-scaled':
      if ('columnCosine' in facts) {
        return (
          'Some columns of A are so small beside the others that their unknowns may be wrong: the cosine between the ' +
          `residual and one of them is ${formatScientific(facts.columnCosine, 2)}, not 0. Scale the columns to one size.`
        );
      }
      return (
        'A few large rows decide the residual, so x may be wrong. With each row divided by its largest entry, the ' +
        `relative residual is ${formatScientific(facts.scaledResidual, 2)}. ` +
        `Use solve with no ${option('atol')}, which tests that too, or scale the rows.`
      );
    case 'ill-conditioned': {
      const { errorEstimate } = facts;
      const loss =
        errorEstimate < 1
          ? `its error may reach ${formatScientific(errorEstimate, 1)} of its largest entry`
          : 'it may have no correct digit';
      return `A is ill-conditioned, so a small residual does not make x accurate: ${loss}.`;
    }
    case 'singular':
      return facts.isSolved
        ? 'A is singular to working precision, so x is one of many solutions.'
        : 'A is singular to working precision, so there is no solution unless b lies in its range.';
    case 'x0-ignored':
      return (
        `b is zero, so x = 0 was returned and ${option('x0')} was not used. ` +
        `To look for a null vector of A from ${option('x0')}, give a small ${option('atol')}.`
      );
  }
}
