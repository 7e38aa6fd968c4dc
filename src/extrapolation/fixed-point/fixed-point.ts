import { LastingSpace, withDoubleSpace } from '../../space/simd/lifetime.js';
import type { Vector, VectorInput } from '../../sparse/vector.js';
import { findFixedPoint } from './driver.js';
import { checkProblem } from './problem.js';
import { runAwaiting, runNow } from './task.js';
import type { FixedPointOptions, FixedPointResult } from './types.js';

type Awaitable<Value> = Value | PromiseLike<Value>;

/**
 * Finds an x with `f(x) = x`, by accelerating the iteration `x ← f(x)`.
 * f gets a new copy of x each time, which it may change, keep or return.
 *
 * @example
 * const { x, converged } = fixedPoint((x) => x.map(Math.cos), [1]); // x = [0.739085...]
 */
export function fixedPoint(
  f: (x: Vector<'real'>) => VectorInput<'real'>,
  x0: VectorInput<'real'>,
  options?: FixedPointOptions<'real'>,
): FixedPointResult<'real'>;
export function fixedPoint(
  f: (x: Vector<'complex'>) => VectorInput,
  x0: VectorInput<'complex'>,
  options?: FixedPointOptions<'complex'>,
): FixedPointResult<'complex'>;
export function fixedPoint(
  f: (x: Vector) => VectorInput,
  x0: VectorInput,
  options?: FixedPointOptions,
): FixedPointResult;
export function fixedPoint(f: unknown, x0: unknown, options: unknown = {}): FixedPointResult {
  const problem = checkProblem('fixedPoint', f, x0, options);
  // On one thread, which leaves the workers to a solver that f may call.
  return withDoubleSpace(problem, (space) => runNow(findFixedPoint(space, problem)));
}

/**
 * As {@link fixedPoint}, with the same numbers, where f, `objective` and `onIteration` may return promises.
 * Each is awaited before the next call.
 *
 * @example
 * const { x } = await fixedPointAsync(async (x) => x.map(Math.cos), [1]); // x = [0.739085...]
 */
export function fixedPointAsync(
  f: (x: Vector<'real'>) => Awaitable<VectorInput<'real'>>,
  x0: VectorInput<'real'>,
  options?: FixedPointOptions<'real', Awaitable<number>>,
): Promise<FixedPointResult<'real'>>;
export function fixedPointAsync(
  f: (x: Vector<'complex'>) => Awaitable<VectorInput>,
  x0: VectorInput<'complex'>,
  options?: FixedPointOptions<'complex', Awaitable<number>>,
): Promise<FixedPointResult<'complex'>>;
export function fixedPointAsync(
  f: (x: Vector) => Awaitable<VectorInput>,
  x0: VectorInput,
  options?: FixedPointOptions<'real' | 'complex', Awaitable<number>>,
): Promise<FixedPointResult>;
export async function fixedPointAsync(f: unknown, x0: unknown, options: unknown = {}): Promise<FixedPointResult> {
  const problem = checkProblem('fixedPointAsync', f, x0, options);
  const lasting = new LastingSpace(problem.dimension, problem.field);
  const task = lasting.use((space) => findFixedPoint(space, problem));
  return runAwaiting(task, (work) => lasting.use(work));
}
