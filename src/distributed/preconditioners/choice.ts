import { checkLimit } from '../../arguments.js';
import { checkPreconditioner } from '../../krylov/driver/linear-solver.js';
import type { SplittingType } from '../../preconditioners/splitting.js';
import type { OperatorFunction } from '../../space/operator.js';
import type { SolveOptions, SplittingSettings } from '../types.js';

export type PreconditionerChoice = SplittingSettings | OperatorFunction;

/** These span the ranks by themselves, and have no use for an overlap. */
const WHOLE: readonly SplittingType[] = ['none', 'richardson', 'jacobi', 'amg'];
const OVERLAPPING: readonly SplittingType[] = ['ilu0', 'ilut', 'cholesky', 'ldlt', 'lu'];

export function takesOverlap(type: SplittingType): boolean {
  return !WHOLE.includes(type);
}

export function overlapOf({ type, overlap }: SplittingSettings): number {
  return overlap ?? Number(OVERLAPPING.includes(type));
}

/** As `checkPreconditioner`, with the setting `overlap`. */
export function checkDistributedPreconditioner(
  given: NonNullable<SolveOptions['preconditioner']>,
): PreconditionerChoice {
  if (typeof given !== 'object' || given?.overlap === undefined || !takesOverlap(given.type))
    return checkPreconditioner(given);
  const { overlap, ...serial } = given;
  return {
    ...(checkPreconditioner(serial) as SplittingSettings),
    overlap: checkLimit('preconditioner.overlap', overlap, 0),
  };
}
