import type { PreconditionerChoice } from '../../krylov/driver/linear-solver.js';
import type { Method } from '../../krylov/types.js';
import { isOnSubdomains, type Motive, type Pairing } from '../../outcome/outcome.js';

/** One way to solve a system. */
export interface Configuration {
  readonly method: Method;
  readonly preconditioner: PreconditionerChoice;
  /** In place of the method's default. */
  readonly restart?: number;
  /** Why it is used, if it is the first. */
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

/** Times in nanoseconds on one reference core. They are predicted from counts, and no clock is read. */
export interface Cost {
  readonly setUp: number;
  readonly step: number;
  /** The steps of one solve, with a margin for the risk that it fails. */
  readonly steps: number;
}

export interface Candidate {
  configuration: Configuration;
  /** Null where the user gave the preconditioner. Such candidates are tried in order. */
  cost: Cost | null;
  /** Steps that it may take before its rate of convergence is judged. */
  readonly grace?: number;
}

export function pairingOf({ method, preconditioner, restart }: Configuration): Pairing {
  return { method, preconditioner: typeof preconditioner === 'function' ? null : preconditioner, restart };
}

export function typeOf({ preconditioner }: Configuration): string | null {
  return typeof preconditioner === 'function' ? null : preconditioner.type;
}

export function isComplete(configuration: Configuration): boolean {
  const type = typeOf(configuration);
  return (type === 'cholesky' || type === 'ldlt' || type === 'lu') && !isOnSubdomains(pairingOf(configuration));
}
