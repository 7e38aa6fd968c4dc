import { checkLimit } from '../../arguments.js';
import { checkPreconditioner } from '../../krylov/driver/linear-solver.js';
import { checkSplitting } from '../../preconditioners/registry.js';
import type { SplittingType } from '../../preconditioners/splitting.js';
import type { OperatorFunction } from '../../space/operator.js';
import type { SolveOptions, SplittingSettings } from '../types.js';

export type PreconditionerChoice = SplittingSettings | OperatorFunction;

/** These span the ranks by themselves, and have no use for an overlap. */
const WHOLE: readonly SplittingType[] = ['none', 'richardson', 'jacobi', 'amg'];
const COMPLETE: readonly SplittingType[] = ['cholesky', 'ldlt', 'lu'];
const OVERLAPPING: readonly SplittingType[] = ['ilu0', 'ilut', ...COMPLETE];

export function takesOverlap(type: SplittingType): boolean {
  return !WHOLE.includes(type);
}

export function overlapOf({ type, overlap }: SplittingSettings): number {
  return overlap ?? Number(OVERLAPPING.includes(type));
}

export function isCompleteType({ type }: SplittingSettings): boolean {
  return COMPLETE.includes(type);
}

/** As `checkPreconditioner`, with the setting `overlap`. Complete factors of subdomains always show it, since they are not exact. */
export function checkDistributedPreconditioner(
  given: NonNullable<SolveOptions['preconditioner']>,
  ranks: number,
): PreconditionerChoice {
  if (typeof given === 'object' && given?.overlap !== undefined && takesOverlap(given.type)) {
    const { overlap, ...serial } = given;
    return { ...checkSplitting('preconditioner', serial), overlap: checkLimit('preconditioner.overlap', overlap, 0) };
  }
  const choice = checkPreconditioner(given);
  return typeof choice !== 'function' && isCompleteType(choice) && ranks > 1
    ? { ...choice, overlap: overlapOf(choice) }
    : choice;
}
