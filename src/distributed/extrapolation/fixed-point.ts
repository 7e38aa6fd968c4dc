/** `fixedPoint` on vectors that are spread over the ranks. */
import { invalid, KrylovError } from '../../errors.js';
import { findFixedPoint } from '../../extrapolation/fixed-point/driver.js';
import { checkProblem, type FixedPointProblem } from '../../extrapolation/fixed-point/problem.js';
import { runNow } from '../../extrapolation/fixed-point/task.js';
import type { FixedPointOptions } from '../../extrapolation/fixed-point/types.js';
import { sum } from '../../space/mpi/collectives.js';
import { DistributedSpace } from '../../space/mpi/distributed-space.js';
import { Layout } from '../../space/mpi/layout.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { allRanks } from '../../space/mpi/start.js';
import { checkReturned, commonField } from '../../space/operator.js';
import { heapRequestFor } from '../../space/simd/lifetime.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { checkDistributedWeight, checkSameOptions } from '../arguments.js';
import { sharedCallback } from '../callbacks.js';
import { commonFieldOf, inField } from '../matrix/field.js';
import type { FindFixedPoint } from '../types.js';

/**
 * Finds an x with `f(x) = x`. f takes and returns this rank's part, and is called on all ranks at once.
 * The values of an `objective` are added up over the ranks.
 */
export const fixedPoint = ((f: unknown, x0: unknown, options: FixedPointOptions = {}) => {
  const ranks = allRanks();
  return ranks.collective('fixedPoint', () => {
    const { problem, layout } = checkDistributedProblem(ranks, f, x0, options);
    return withHeap(heapRequestFor(problem), (heap) =>
      runNow(findFixedPoint(new DistributedSpace(layout, problem.field, heap), problem)),
    );
  });
}) as FindFixedPoint;

function checkDistributedProblem(
  ranks: Ranks,
  f: unknown,
  x0: unknown,
  options: FixedPointOptions,
): { problem: FixedPointProblem; layout: Layout } {
  let layout!: Layout;
  const own = ranks.agreed(() =>
    checkProblem('fixedPoint', f, x0, options, (weight, length) => {
      layout = Layout.ofLength(ranks, length);
      checkSameOptions(ranks, options);
      return { weight: checkDistributedWeight(weight, layout), wholeLength: layout.dimension };
    }),
  );
  const field = commonField(own.weight) === 'complex' ? 'complex' : commonFieldOf(ranks, own.x0);
  const { objective } = own;
  const problem: FixedPointProblem = {
    ...own,
    field,
    x0: inField(own.x0, field),
    f: (x) => ranks.agreed(() => checkReturned('f', refusePromise(own.f(x)), { dimension: own.dimension, field })),
    objective: objective && ((x) => ranks.guarded(() => sum(ranks, checkNumber(refusePromise(objective(x)))))),
    onIteration: sharedCallback(ranks, own.onIteration),
  };
  return { problem, layout };
}

function refusePromise(returned: unknown): unknown {
  if (returned instanceof Promise)
    throw new KrylovError('A function given to fixedPoint returned a promise, but must return at once.');
  return returned;
}

function checkNumber(value: unknown): number {
  if (typeof value !== 'number') throw invalid('The result of objective', 'a number', value);
  return value;
}
