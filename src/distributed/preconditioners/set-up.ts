import type { AnyPreconditioner } from '../../krylov/driver/prepared-system.js';
import type { SetUpContext } from '../../preconditioners/preconditioner.js';
import { setUpSplitting } from '../../preconditioners/registry.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { OperatorFunction } from '../../space/operator.js';
import type { PreconditionerChoice } from './choice.js';
import type { Purpose } from './preconditioner.js';
import { Schwarz } from './schwarz.js';

export function setUpDistributed(
  A: RowBlock | OperatorFunction,
  choice: PreconditionerChoice,
  purpose: Purpose,
  context: SetUpContext,
): AnyPreconditioner {
  if (typeof choice === 'function') return choice;
  const needsNoEntries = choice.type === 'none' || choice.type === 'richardson';
  if (typeof A === 'function' || needsNoEntries) return setUpSplitting(A, choice, context);
  return new Schwarz(A, choice, purpose, context);
}
