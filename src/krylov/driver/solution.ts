/** A result before it is put into words. */
import { type Outcome, statusOf } from '../../outcome/outcome.js';
import { reasonFor } from '../../outcome/reason.js';
import { warningOf } from '../../outcome/warning.js';
import { API_TERMS } from '../../terms.js';
import type { SolveResult } from '../types.js';

export interface Solution extends Omit<SolveResult, 'converged' | 'status' | 'reason' | 'warnings'> {
  readonly outcome: Outcome;
}

export function isConverged({ outcome }: Pick<Solution, 'outcome'>): boolean {
  return statusOf(outcome.ending) === 'converged';
}

export function resultOf(solution: Solution): SolveResult {
  const { outcome, preconditioner } = solution;
  return {
    x: solution.x,
    converged: isConverged(solution),
    status: statusOf(outcome.ending),
    iterations: solution.iterations,
    operatorCalls: solution.operatorCalls,
    residualNorm: solution.residualNorm,
    relativeResidual: solution.relativeResidual,
    history: solution.history,
    method: solution.method,
    preconditioner: typeof preconditioner === 'function' ? preconditioner : { ...preconditioner },
    reason: reasonFor(solution, API_TERMS),
    backwardError: solution.backwardError,
    errorEstimate: solution.errorEstimate,
    warnings: outcome.warnings.map((warning) => warningOf(warning, API_TERMS)),
  };
}
