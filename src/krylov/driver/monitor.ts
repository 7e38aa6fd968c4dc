/** The limits and the callback of a run. */
import { hasPassed } from '../../checkpoint.js';
import { KrylovError } from '../../errors.js';
import type { Ending } from '../../outcome/outcome.js';
import type { Vector } from '../../sparse/vector.js';
import type { Monitor } from './problem.js';

/** Calls `onIteration`, if there is one, and returns whether it asked to stop. */
export function reportStep(
  { onIteration }: Monitor,
  iteration: number,
  residualNorm: number,
  preview: () => Vector,
): boolean {
  let isCurrent = true;
  const iterate = () => {
    if (!isCurrent)
      throw new KrylovError('iterate() was called after onIteration returned. Call it inside the callback.');
    return residualNorm === Infinity ? null : preview();
  };
  try {
    return onIteration?.({ iteration, residualNorm, iterate }) === false;
  } finally {
    isCurrent = false;
  }
}

export function limitReached(
  { maxIterations, deadline, isOutOfTime }: Monitor,
  iterations: number,
  isStopped: boolean,
): Ending | undefined {
  if (isStopped) return { code: 'stopped' };
  if (iterations >= maxIterations) return { code: 'out-of-steps' };
  return (isOutOfTime ? isOutOfTime() : hasPassed(deadline)) ? { code: 'out-of-time' } : undefined;
}
