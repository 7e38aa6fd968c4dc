import type { PreconditionerChoice } from '../../krylov/driver/linear-solver.js';
import type { Method } from '../../krylov/types.js';
import type { Motive, Pairing } from '../../outcome/outcome.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';

/** One way to solve a system. */
export interface Configuration {
  readonly method: Method;
  readonly preconditioner: PreconditionerChoice;
  /** What to use instead if the preconditioner meets an unusable pivot. */
  readonly substitute?: SplittingSettings;
  /** In place of the method's default. */
  readonly restart?: number;
  /** Whether the next one costs so little that this one deserves less patience. */
  readonly isCheapToLeave?: boolean;
  /** Why it comes first. */
  readonly motive?: Motive;
}

/** What the user has fixed. */
export interface Constraints {
  readonly method?: Method;
  readonly preconditioner?: PreconditionerChoice;
  readonly mayChooseRestart: boolean;
  /** Whether a method honours all the options that were given. GMRES always does. */
  allows(method: Method): boolean;
}

export function pairingOf({ method, preconditioner, restart }: Configuration): Pairing {
  return { method, preconditioner: typeof preconditioner === 'function' ? null : preconditioner, restart };
}
