import type { AnyPreconditioner } from '../../krylov/driver/prepared-system.js';
import type { SetUpContext } from '../../preconditioners/preconditioner.js';
import { setUpSplitting } from '../../preconditioners/registry.js';
import type { DistributedOperators } from '../solve/problem.js';
import type { PreconditionerChoice } from './choice.js';
import { DistributedMultigrid } from './multigrid.js';
import type { DistributedPreconditioner, Purpose } from './preconditioner.js';
import { Schwarz } from './schwarz.js';

/** `earlier` is the P of the same choice, for other values on the same pattern. */
export function setUpDistributed(
  { A, placement }: DistributedOperators,
  choice: PreconditionerChoice,
  use: Omit<Purpose, 'placement'>,
  context: SetUpContext,
  earlier?: DistributedPreconditioner,
): AnyPreconditioner {
  if (typeof choice === 'function') return choice;
  if (!placement || choice.type === 'none' || choice.type === 'richardson') return setUpSplitting(A, choice, context);
  const [{ working }, purpose] = [placement, { ...use, placement }];
  if (earlier) return earlier.update(working, context, purpose);
  return new (choice.type === 'amg' ? DistributedMultigrid : Schwarz)(working, choice, purpose, context);
}
