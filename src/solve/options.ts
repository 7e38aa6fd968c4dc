/** The options of `solve` and `createSolver`. */
import { checkChoice, checkOptions } from '../arguments.js';
import { checkPreconditioner } from '../krylov/driver/linear-solver.js';
import { COMMON_OPTIONS, checkSystem, type Operators, type Problem } from '../krylov/driver/problem.js';
import type { Method, SolverOptions } from '../krylov/types.js';
import type { Field } from '../sparse/vector.js';
import { METHOD_NAMES, METHODS } from './methods.js';
import type { Constraints } from './plan/configuration.js';

/** Options of `solve` and `createSolver`. The method and the preconditioner are chosen unless they are given. */
export interface SolveOptions<F extends Field = Field> extends SolverOptions<F> {
  /** Fixes the method. For `'mpe'` and `'rre'`, `preconditioner` is the scheme and `restart` the order (default: 10). */
  method?: Method;
  /** For `createSolver`: as `deflate`, and the vectors are also kept across solves and updates. Default: 0. */
  recycle?: number;
}

const METHOD_OPTIONS = ['restart', 'weight', 'side', 'flexible', 'deflate'] as const;

/** Refuses unknown options, and those that the method cannot honour. */
export function checkOptionNames(owner: string, options: SolveOptions): void {
  const recycle = owner === 'createSolver' ? ['recycle'] : [];
  checkOptions(owner, options, ['method', ...COMMON_OPTIONS, ...METHOD_OPTIONS, ...recycle]);
  if (options.method === undefined) return;
  const method = METHODS[checkChoice('method', options.method, METHOD_NAMES)];
  const own = [...method.options, ...(method.options.includes('deflate') ? recycle : [])];
  checkOptions(`The method '${method.name}'`, options, ['method', ...COMMON_OPTIONS, ...own]);
}

/** As `checkSystem`, and a method that was given must apply. */
export function checkSolvable(A: unknown, b: unknown, options: SolveOptions): [Operators, Problem] {
  const [operators, problem] = checkSystem(A, b, options);
  if (options.method) METHODS[options.method].check?.(operators);
  return [operators, problem];
}

export function constraintsOf(options: SolveOptions): Constraints {
  const { method, restart, weight } = options;
  const preconditioner = options.preconditioner === undefined ? undefined : checkPreconditioner(options.preconditioner);
  const given = METHOD_OPTIONS.filter((option) =>
    option === 'deflate' ? options.deflate || options.recycle : options[option] !== undefined,
  );
  const needed = weight === 'residual' ? [...given, 'restart' as const] : given;
  return {
    method,
    preconditioner,
    mayChooseRestart: restart === undefined && !(method && preconditioner),
    allows: (name) => needed.every((option) => METHODS[name].options.includes(option)),
  };
}
