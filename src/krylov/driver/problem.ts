/** The arguments of a linear solver, checked once at the door. */
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkInteger,
  checkLimit,
  checkNonNegative,
} from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import { type CheckedWeight, checkWeight } from '../../orthogonal/weight.js';
import { type CheckedOperator, checkOperator, commonField } from '../../space/operator.js';
import type { IterationCallback } from '../../space/status.js';
import { checkVector, copyOf, type Field, lengthOf, type Vector } from '../../sparse/vector.js';
import { checkThreads, type Threads } from '../../wasm/threads/count.js';
import type { Deflation } from '../method.js';
import type { SolverOptions } from '../types.js';

/** The options that may differ from one right-hand side to the next. */
export const RUN_OPTIONS = ['x0', 'rtol', 'atol', 'maxIterations', 'timeLimit', 'onIteration'] as const;
/** The options that every method honours. */
export const COMMON_OPTIONS = [...RUN_OPTIONS, 'preconditioner', 'threads'] as const;

/** What stays the same for all right-hand sides. It may share the user's storage. */
export interface Operators {
  readonly A: CheckedOperator;
  readonly weight: CheckedWeight | 'residual';
  readonly dimension: number;
  readonly threads: Threads;
  /** In place of `findNonHermitianEntry`, where A is only some rows of the matrix. */
  readonly findAsymmetry?: () => { row: number; column: number } | null;
}

export interface MethodSettings {
  /** Null for the method's default. */
  readonly restart: number | null;
  readonly side: 'left' | 'right';
  readonly flexible: boolean;
  readonly deflation?: Deflation;
}

export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
  readonly isRtolGiven: boolean;
}

/** What watches a run, and may end it early. */
export interface Monitor {
  readonly maxIterations: number;
  /** When to stop, on the clock of `performance.now`. */
  readonly deadline: number;
  /** In place of a look at the clock, where several processes must stop at the same step. */
  readonly isOutOfTime?: () => boolean;
  readonly onIteration: IterationCallback | null;
  /** Gets the estimate of each step, and the estimate at which the tolerance should be met. */
  readonly isTooSlow?: ((estimate: number, goal: number) => boolean) | null;
}

/** One right-hand side, and how to solve for it. */
export interface Problem {
  readonly b: Vector;
  readonly x0: Vector | null;
  readonly field: Field;
  readonly settings: MethodSettings;
  readonly tolerance: Tolerance;
  readonly monitor: Monitor;
}

/** Checks the values of all options but `preconditioner`. Which options are allowed is for the caller to check. */
export function checkSystem(operator: unknown, rightSide: unknown, options: SolverOptions): [Operators, Problem] {
  const monitor = checkMonitor(options);
  const A = checkOperator('A', operator);
  const b = checkVector('b', rightSide);
  const dimension = lengthOf(b);
  if (typeof A !== 'function' && A.rows !== dimension) {
    throw new KrylovError(`b has ${dimension} entries, but A is ${A.rows} by ${A.rows}. They must match.`);
  }
  const weight = options.weight === 'residual' ? 'residual' : checkWeight(options.weight, dimension);
  const operators: Operators = { A, weight, dimension, threads: checkThreads(options.threads) };
  return [operators, checkProblem(operators, b, options, monitor)];
}

/** The rest of `checkSystem`, for operators and a b that are checked already. */
export function checkProblem(
  { A, weight, dimension }: Operators,
  b: Vector,
  options: SolverOptions,
  monitor = checkMonitor(options),
): Problem {
  const x0 = options.x0 === undefined ? null : checkVector('x0', options.x0, dimension);
  // b and x0 are read again after the user's functions have run, which may reuse their storage.
  const mayChange = [A, weight, options.preconditioner, monitor.onIteration].some((part) => typeof part === 'function');
  return {
    b: mayChange ? copyOf(b) : b,
    x0: x0 && mayChange ? copyOf(x0) : x0,
    field: commonField(A, b, x0, weight === 'residual' ? null : weight),
    settings: checkSettings(options),
    tolerance: checkTolerance(options),
    monitor,
  };
}

export function checkTolerance({ rtol, atol = 0 }: SolverOptions): Tolerance {
  return {
    rtol: rtol === undefined ? 1e-8 : checkNonNegative('rtol', rtol),
    atol: checkNonNegative('atol', atol),
    isRtolGiven: rtol !== undefined,
  };
}

function checkSettings({ restart, side = 'right', flexible = false, deflate = 0 }: SolverOptions): MethodSettings {
  if (checkBoolean('flexible', flexible) && side === 'left') {
    throw new KrylovError("flexible needs the preconditioner on the right, but side is 'left'. Drop one of the two.");
  }
  return {
    restart: restart === undefined ? null : checkLimit('restart', restart, 1),
    side: checkChoice('side', side, ['left', 'right']),
    flexible,
    deflation: checkInteger('deflate', deflate, 0) > 0 ? { count: deflate } : undefined,
  };
}

export function checkMonitor({ maxIterations = 10000, timeLimit = Infinity, onIteration }: SolverOptions): Monitor {
  return {
    maxIterations: checkLimit('maxIterations', maxIterations, 0),
    deadline: timeLimit === Infinity ? Infinity : performance.now() + checkNonNegative('timeLimit', timeLimit),
    onIteration: onIteration === undefined ? null : checkFunction('onIteration', onIteration),
    isTooSlow: null,
  };
}
