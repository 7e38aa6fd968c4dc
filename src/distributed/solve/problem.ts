/** The arguments of a linear solver, checked on all ranks together. */
import { KrylovError } from '../../errors.js';
import { checkProblem, type Monitor, type Operators, type Problem } from '../../krylov/driver/problem.js';
import type { SolverOptions } from '../../krylov/types.js';
import type { Layout } from '../../space/mpi/layout.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { OperatorFunction } from '../../space/operator.js';
import { checkVector, lengthOf, zeroVector } from '../../sparse/vector.js';
import { checkThreads } from '../../wasm/threads/count.js';
import { checkDistributedWeight } from '../arguments.js';
import { sharedCallback } from '../callbacks.js';
import { inField } from '../matrix/field.js';
import { findAsymmetry } from '../matrix/symmetry.js';
import type { Placement } from '../partition/placement.js';
import type { SolveOptions } from '../types.js';

/** `dimension` is the length of this rank's part. */
export interface DistributedOperators extends Operators {
  readonly A: RowBlock | OperatorFunction;
  readonly layout: Layout;
  /** Null where A is a function, and until the rows are placed. */
  readonly placement: Placement | null;
}

export function checkOperators(
  A: DistributedOperators['A'],
  layout: Layout,
  options: SolveOptions,
): DistributedOperators {
  const weight = options.weight === 'residual' ? 'residual' : checkDistributedWeight(options.weight, layout);
  const threads = layout.ranks.agreed(() => checkThreads(options.threads));
  // The ranks usually fill the cores already.
  return withMatrix(
    { weight, layout, placement: null, dimension: layout.length, threads: threads === 'auto' ? 1 : threads },
    A,
  );
}

export function withMatrix(
  others: Omit<DistributedOperators, 'A'>,
  A: DistributedOperators['A'],
): DistributedOperators {
  return { ...others, A, findAsymmetry: () => (typeof A === 'function' ? null : findAsymmetry(A)) };
}

/** `monitor` is this rank's own. A rank that gives no x0 starts from zero. */
export function checkDistributedProblem(
  operators: DistributedOperators,
  given: unknown,
  options: SolveOptions,
  monitor: Monitor,
): Problem {
  const { ranks, length } = operators.layout;
  const own = ranks.agreed(() => {
    const b = checkVector('b', given);
    if (lengthOf(b) === length) return checkProblem(operators, b, options as SolverOptions, monitor);
    throw new KrylovError(
      `b has ${lengthOf(b)} entries, but this rank has ${length} rows of A. Pass its own part of b.`,
    );
  });
  const field = ranks.some(own.field === 'complex') ? 'complex' : 'real';
  const x0 = ranks.some(own.x0 !== null) ? (own.x0 ?? zeroVector(length, field)) : null;
  return {
    ...own,
    field,
    b: inField(own.b, field),
    x0: x0 && inField(x0, field),
    monitor: { ...monitor, onIteration: sharedCallback(ranks, monitor.onIteration) },
  };
}
