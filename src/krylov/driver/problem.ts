/** The arguments of a linear solver, checked once at the door. */
import { checkBoolean, checkChoice, checkFunction, checkLimit, checkNonNegative } from '../../arguments.js';
import { invalid, KrylovError } from '../../errors.js';
import { type CheckedWeight, checkWeight } from '../../orthogonal/weight.js';
import { type CheckedOperator, checkOperator, commonField } from '../../space/operator.js';
import type { IterationCallback } from '../../space/status.js';
import { checkVector, type Field, lengthOf, type Vector } from '../../sparse/vector.js';
import type { SolverOptions } from '../types.js';

/** The options that every method honours. */
export const COMMON_OPTIONS = [
  'x0',
  'rtol',
  'atol',
  'maxIterations',
  'preconditioner',
  'onIteration',
  'timeLimit',
  'threads',
] as const;

/** Its vectors may share the user's storage. */
export interface Problem {
  readonly A: CheckedOperator;
  readonly b: Vector;
  readonly x0: Vector | null;
  readonly dimension: number;
  readonly field: Field;
  readonly weight: CheckedWeight | 'residual';
  readonly rtol: number;
  readonly atol: number;
  readonly maxIterations: number;
  /** Null for the method's default. */
  readonly restart: number | null;
  readonly side: 'left' | 'right';
  readonly flexible: boolean;
  readonly onIteration: IterationCallback | null;
  /** When to stop, on the clock of `performance.now`. */
  readonly deadline: number;
  readonly threads: number | 'auto';
}

/** Checks the values of all options but `preconditioner`. Which options are allowed is for the caller to check. */
export function checkProblem(operator: unknown, rightSide: unknown, options: SolverOptions): Problem {
  const { rtol = 1e-8, atol = 0, maxIterations = 10000, restart, side = 'right', flexible = false } = options;
  const { onIteration, timeLimit = Infinity, threads = 'auto' } = options;
  const deadline = timeLimit === Infinity ? Infinity : performance.now() + checkNonNegative('timeLimit', timeLimit);
  const A = checkOperator('A', operator);
  const b = checkVector('b', rightSide);
  const dimension = lengthOf(b);
  if (typeof A !== 'function' && A.rows !== dimension) {
    throw new KrylovError(`b has ${dimension} entries, but A is ${A.rows} by ${A.rows}. They must match.`);
  }
  const x0 = options.x0 === undefined ? null : checkVector('x0', options.x0, dimension);
  const weight = options.weight === 'residual' ? 'residual' : checkWeight(options.weight, dimension);
  if (checkBoolean('flexible', flexible) && side === 'left') {
    throw new KrylovError("flexible needs the preconditioner on the right, but side is 'left'. Drop one of the two.");
  }
  if (threads !== 'auto' && !(Number.isInteger(threads) && threads >= 1)) {
    throw invalid('threads', "'auto' or a whole number, 1 or more", threads);
  }
  return {
    A,
    b,
    x0,
    dimension,
    field: commonField(A, b, x0, weight === 'residual' ? null : weight),
    weight,
    rtol: checkNonNegative('rtol', rtol),
    atol: checkNonNegative('atol', atol),
    maxIterations: checkLimit('maxIterations', maxIterations, 0),
    restart: restart === undefined ? null : checkLimit('restart', restart, 1),
    side: checkChoice('side', side, ['left', 'right']),
    flexible,
    onIteration: onIteration === undefined ? null : checkFunction('onIteration', onIteration),
    deadline,
    threads,
  };
}
