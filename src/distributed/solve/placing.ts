/** Carries a problem to the ranks on which the solver has placed the rows, and its solution back. All of it is collective. */
import type { Problem } from '../../krylov/driver/problem.js';
import { isRowBlock } from '../../space/mpi/row-block.js';
import type { IterationCallback } from '../../space/status.js';
import { realPart } from '../../sparse/vector.js';
import { Placement } from '../partition/placement.js';
import type { DistributedOperators } from './problem.js';

/** `earlier` is the placement of a matrix with the same pattern. The user's functions expect the user's rows. */
export function placeOperators(
  given: DistributedOperators,
  hasFunction: boolean,
  earlier?: Placement | null,
): DistributedOperators {
  const { A, weight } = given;
  if (typeof A === 'function') return given;
  const isPinned = hasFunction || typeof weight === 'function';
  const placement = earlier?.of(A) ?? (isPinned ? Placement.asGiven(A) : Placement.chosen(A));
  const { working } = placement;
  return {
    ...given,
    A: working,
    weight: placeWeight(weight, placement),
    layout: working.rowLayout,
    dimension: working.rows,
    placement,
  };
}

function placeWeight(weight: DistributedOperators['weight'], placement: Placement): DistributedOperators['weight'] {
  if (weight instanceof Float64Array) return realPart(placement.toWorking(weight));
  return weight && typeof weight === 'object' && isRowBlock(weight) ? placement.of(weight).working : weight;
}

export function placeProblem(problem: Problem, placement: Placement): Problem {
  const { b, x0, monitor } = problem;
  const report = monitor.onIteration;
  const onIteration: IterationCallback | null =
    report &&
    ((info) => {
      const iterate = () => {
        const x = info.iterate();
        return x && placement.toOriginal(x);
      };
      return report({ ...info, iterate });
    });
  return {
    ...problem,
    b: placement.toWorking(b),
    x0: x0 && placement.toWorking(x0),
    monitor: { ...monitor, onIteration },
  };
}
