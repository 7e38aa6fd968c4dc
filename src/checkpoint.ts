/** How long work before the first step is watched and interrupted. */

export type Phase = 'matching' | 'ordering' | 'factoring' | 'multigrid';

/**
 * Long work calls this at least every tenth of a second or so, with the share of its phase that is done, if it knows.
 * It may throw, to end the work. It never changes a result.
 */
export type Checkpoint = (phase: Phase, fraction?: number) => void;

export const NO_CHECKPOINT: Checkpoint = () => {};

/** What a checkpoint throws once `timeLimit` is spent. */
export class OutOfTime extends Error {
  constructor(readonly phase: Phase) {
    super();
  }
}

/** A deadline is a time on the clock of `performance.now`, or Infinity. */
export function hasPassed(deadline: number): boolean {
  return deadline < Infinity && performance.now() >= deadline;
}

/** Tells `watch`, and throws `OutOfTime` once the deadline has passed. */
export function checkpointUntil(deadline: number, watch = NO_CHECKPOINT): Checkpoint {
  return (phase, fraction) => {
    watch(phase, fraction);
    if (hasPassed(deadline)) throw new OutOfTime(phase);
  };
}
