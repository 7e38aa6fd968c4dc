/** The library names options as its API does; on the command line they are flags. */
import { KrylovError, messageIn } from '../errors.js';
import { eitherOf, type Terms } from '../terms.js';

/** The flag that chooses the splitting in a command: `solve` has --preconditioner, and `verify` has --scheme. */
export type SplittingRole = 'preconditioner' | 'scheme';

/** The flag of an option or a setting of the API: maxIterations is --max-iterations, and scheme.omega is --omega. */
export function flagOf(option: string): string {
  const name = option.slice(option.lastIndexOf('.') + 1);
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function flagTerms(role: SplittingRole = 'preconditioner'): Terms {
  return {
    option: flagOf,
    choice: (name, value) => `${flagOf(name)} ${value}`,
    toggle: (name, isOn) => flagOf(isOn ? name : `no-${name}`),
    method: (...names) => `--method ${eitherOf(names)}`,
    splitting: (...types) => `--${role} ${eitherOf(types)}`,
    input: (name) => `The ${name}`,
    entry: (vector, index) => `Entry ${index + 1} of the ${vector}`,
    ordinal: (index) => String(index + 1),
  };
}

/** Runs a computation of the library, and words its error in terms of flags. */
export function withFlagTerms<Result>(compute: () => Result, role?: SplittingRole): Result {
  try {
    return compute();
  } catch (error) {
    throw error instanceof KrylovError ? new KrylovError(messageIn(flagTerms(role), error), { cause: error }) : error;
  }
}
