import { checkOptions } from '../../arguments.js';
import { checkpointUntil, OutOfTime, type Phase } from '../../checkpoint.js';
import { checkSplitting, setUpSplitting } from '../../preconditioners/registry.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import type { OperatorFunction } from '../../space/operator.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { isHermitianMethod, type MethodDefinition } from '../method.js';
import type { LinearSolver, SolveResult, SolverOptions } from '../types.js';
import { withMemoryAdvice } from './memory-advice.js';
import { heapRequestOf, PreparedSystem } from './prepared-system.js';
import { COMMON_OPTIONS, checkSystem, type Problem } from './problem.js';
import type { Strictness } from './row-scaled-rule.js';
import { type Run, runMethod } from './run-method.js';
import { resultOf, type Solution } from './solution.js';

/** A preconditioner as it was asked for. */
export type PreconditionerChoice = SplittingSettings | OperatorFunction;

export function checkPreconditioner(given: NonNullable<SolverOptions['preconditioner']>): PreconditionerChoice {
  return typeof given === 'function' ? given : checkSplitting('preconditioner', given);
}

/** Runs a set-up, and returns the phase in which time ran out, if it did. */
export function untilOutOfTime(setUp: () => void): Phase | undefined {
  try {
    setUp();
    return undefined;
  } catch (error) {
    if (error instanceof OutOfTime) return error.phase;
    throw error;
  }
}

/** How the preconditioner of a run came to be. */
export interface Preparation {
  readonly asked: PreconditionerChoice;
  /** Where time ran out in its set-up. The run then has no preconditioner, and ends at once. */
  readonly phase?: Phase;
  /** Whether to run with no preconditioner, and leave that of the system as it is. */
  readonly isBypassed?: boolean;
}

export function runPrepared(
  method: MethodDefinition,
  system: PreparedSystem,
  problem: Problem,
  { asked, phase, isBypassed }: Preparation,
  strictness?: Strictness,
): Run & Solution {
  const run = withMemoryAdvice(method, system.operators, problem, () =>
    system.use(problem.field, (maps) =>
      runMethod(method, isBypassed ? { ...maps, precondition: null } : maps, problem, strictness),
    ),
  );
  const { preconditioner: P, rows } = system;
  const { outcome, residual } = run;
  return Object.assign(run, {
    // Only now, so that its scratch takes the place of the method's vectors.
    backwardError: rows && residual && rows.backwardError(run.x, problem.b, residual),
    preconditioner: phase || isBypassed || typeof P === 'function' ? asked : P.settings,
    outcome: outcome.ending.code === 'out-of-time' ? { ...outcome, ending: { ...outcome.ending, phase } } : outcome,
  });
}

/** The public function for a method. */
export function linearSolver(method: MethodDefinition): LinearSolver {
  const knownOptions = [...COMMON_OPTIONS, ...method.options];
  const solver = (A: unknown, b: unknown, options: SolverOptions = {}): SolveResult => {
    checkOptions(method.name, options, knownOptions);
    const [operators, problem] = checkSystem(A, b, options);
    method.check?.(operators);
    const { preconditioner = 'none' } = options;
    const asked = checkPreconditioner(preconditioner);
    return withHeap(heapRequestOf(operators, problem.field), (heap) => {
      const system = new PreparedSystem(operators, heap);
      const phase = untilOutOfTime(() =>
        system.setUp(checkpointUntil(problem.monitor.deadline), (context) =>
          typeof asked === 'function'
            ? asked
            : setUpSplitting(operators.A, asked, { ...context, isKnownHermitian: isHermitianMethod(method.name) }),
        ),
      );
      return resultOf(runPrepared(method, system, problem, { asked, phase }));
    });
  };
  // The overloads only state how the field of the result follows from the fields of the arguments.
  return Object.defineProperty(solver, 'name', { value: method.name }) as LinearSolver;
}
