/** The methods to try with a preconditioner that is not free to choose. */
import type { PreconditionerChoice } from '../../krylov/driver/linear-solver.js';
import { SPLITTINGS } from '../../preconditioners/registry.js';
import { type Configuration, type Constraints, isComplete } from './configuration.js';
import type { Survey } from './survey.js';

/** `survey` is null where A is a function. */
export function configurationsWith(
  preconditioner: PreconditionerChoice,
  survey: Pick<Survey, 'isHermitian' | 'hasPositiveDiagonal'> | null,
  { method, allows }: Constraints,
): Configuration[] {
  if (!survey) return [{ method: method ?? 'gmres', preconditioner, motive: 'function' }];
  if (method) return [{ method, preconditioner }];
  const general: Configuration = { method: 'gmres', preconditioner, motive: 'any-matrix' };
  if (typeof preconditioner === 'function' || isComplete(general)) return [general];
  const { type } = preconditioner;
  if (!SPLITTINGS[type].isDefinite || !survey.isHermitian) return [general];
  const isScaledIdentity = type === 'none' || type === 'richardson';
  const methods = survey.hasPositiveDiagonal
    ? (['cg', 'minres'] as const)
    : isScaledIdentity
      ? (['minres'] as const)
      : [];
  const hermitian = methods
    .filter(allows)
    .map((name): Configuration => ({ method: name, preconditioner, motive: 'hermitian' }));
  return [...hermitian, general];
}
