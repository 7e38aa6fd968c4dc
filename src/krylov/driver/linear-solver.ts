import { checkOptions } from '../../arguments.js';
import { scaledIdentity } from '../../preconditioners/classical.js';
import { checkSplitting, setUpSplitting } from '../../preconditioners/registry.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { buildBefore } from '../deadline.js';
import type { MethodDefinition } from '../method.js';
import type { LinearSolver, SolveResult, SolverOptions } from '../types.js';
import { COMMON_OPTIONS, checkProblem } from './problem.js';
import { runMethod } from './run-method.js';

/** The public function for a method. */
export function linearSolver(method: MethodDefinition): LinearSolver {
  const knownOptions = [...COMMON_OPTIONS, ...method.options];
  const solver = (A: unknown, b: unknown, options: SolverOptions = {}): SolveResult => {
    checkOptions(method.name, options, knownOptions);
    const problem = checkProblem(A, b, options);
    method.check?.(problem);
    const { preconditioner = 'none' } = options;
    if (typeof preconditioner === 'function') return runMethod(method, problem, preconditioner);
    const settings = checkSplitting('preconditioner', preconditioner);
    const { dimension, deadline } = problem;
    const factors = buildBefore(deadline, (checkpoint) =>
      withHeap({ isLarge: false }, (heap) => setUpSplitting(problem.A, settings, { dimension, heap, checkpoint })),
    );
    // Where time ran out, the run ends at once with that status.
    return runMethod(
      method,
      problem,
      factors ?? { ...scaledIdentity({ type: 'none' }, 0), settings, prepare: () => null },
    );
  };
  // The overloads only state how the field of the result follows from the fields of the arguments.
  return Object.defineProperty(solver, 'name', { value: method.name }) as LinearSolver;
}
