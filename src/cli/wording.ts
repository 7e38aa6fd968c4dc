/** The library names options as its API does; on the command line they are flags. */
import { KrylovError, messageIn } from '../errors.js';
import { SPLITTING_TYPES } from '../preconditioners/splitting.js';
import { API_TERMS, type Terms } from '../terms.js';

/** The flag that chooses the splitting in a command: `solve` has --preconditioner, and `verify` has --scheme. */
export type SplittingRole = 'preconditioner' | 'scheme';

type Rewrite = readonly [RegExp, (match: string, ...groups: string[]) => string];

/** The flag of an option of the API: maxIterations is --max-iterations. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export const FLAG_TERMS: Terms = { ...API_TERMS, choice: (name, value) => `${flagOf(name)} ${value}` };

function rewritesFor(role: SplittingRole): Rewrite[] {
  const splitting = `(${SPLITTING_TYPES.join('|')})`;
  return [
    [
      /^The (\w+) '([\w-]+)' has no option "(\w+)"\..*/g,
      (_, owner, name, option) => `--${owner} ${name} takes no ${flagOf(option)}. Leave it out.`,
    ],
    [/\b(?:preconditioner|scheme)\.(\w+)/g, (_, setting) => flagOf(setting)],
    [new RegExp(`\\{ type: '${splitting}' \\}`, 'g'), (_, type) => `--${role} ${type}`],
    [new RegExp(`(?<=^|\\b(?:[Uu]se|[Tt]ry) )'${splitting}'`, 'g'), (_, type) => `--${role} ${type}`],
    [/(?<=\b(?:[Uu]se|[Tt]ry) )'?(gmres|fom|cg|minres|bicgstab)\b'?/g, (_, method) => `--method ${method}`],
    [new RegExp(`'${splitting}'`, 'g'), (_, type) => type],
    [/(?<![\w-])(?:maxIterations|timeLimit|dropTolerance|fillFactor|rtol|atol|x0)\b/g, flagOf],
    [/(?<=\b(?:[Rr]aise|[Ll]ower|longer) )(?:restart|omega)\b/g, flagOf],
    [/^weight 'residual'/g, () => '--weight residual'],
    [/^weight\[(\d+)\]/g, (_, index) => `Entry ${Number(index) + 1} of the weight`],
    [/^weight\b/g, () => 'The weight'],
  ];
}

/** Rewrites a sentence of the library. Never pass text that holds a file name, which must stay as it is. */
export function inFlagTerms(message: string, role: SplittingRole): string {
  return rewritesFor(role).reduce((text, [pattern, rewrite]) => text.replace(pattern, rewrite), message);
}

/** Runs a computation of the library, and rewrites the message of its error. */
export function withFlagTerms<Result>(compute: () => Result, role: SplittingRole = 'preconditioner'): Result {
  try {
    return compute();
  } catch (error) {
    throw error instanceof KrylovError
      ? new KrylovError(inFlagTerms(messageIn(FLAG_TERMS, error), role), { cause: error })
      : error;
  }
}
