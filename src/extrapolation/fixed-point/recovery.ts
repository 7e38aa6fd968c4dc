/** Where a guarded run starts again if it fails to converge in spite of the safeguard, or because of it. */
import { copy, type Space } from '../../space/space.js';
import type { Point } from './evaluator.js';
import type { Progress } from './progress.js';
import type { Safeguard } from './safeguard.js';

/** How many times the least residual shows that a run is not converging. */
const GROWTH = 2 ** 20;
/** How many evaluations with no new least residual show the same. */
const PATIENCE = 1000;
/** The plain steps after the first return to the plain sequence. Each later return takes four times as many. */
const FIRST_PLAIN_STEPS = 16;

export interface Restart<V> {
  readonly x: V;
  /** The plain steps to take from there. */
  readonly plainSteps: number;
}

export class Recovery<S, V> {
  /** Where the run left the sequence of plain iterates from x0. */
  private readonly checkpoint: V;
  private hasCheckpoint = false;
  private plainSteps = FIRST_PLAIN_STEPS;
  /** The least residual since the run last started, and the evaluation that found it. */
  private least = { residualNorm: Infinity, evaluation: 0 };

  constructor(
    private readonly space: Space<S, V>,
    private readonly progress: Progress<S, V>,
    private readonly safeguard: Safeguard<S, V>,
  ) {
    this.checkpoint = space.allocate();
  }

  reset({ residualNorm }: Point<V>, evaluation: number): void {
    this.hasCheckpoint = false;
    this.plainSteps = FIRST_PLAIN_STEPS;
    this.least = { residualNorm, evaluation };
  }

  record({ residualNorm }: Point<V>, evaluation: number): void {
    if (residualNorm < this.least.residualNorm) this.least = { residualNorm, evaluation };
  }

  /** Notes that an extrapolation took the place of this plain iterate. Only the first is kept. */
  saveCheckpoint(plain: V): void {
    if (!this.hasCheckpoint) copy(this.space, plain, this.checkpoint);
    this.hasCheckpoint = true;
  }

  needsRestart({ residualNorm }: Point<V>, evaluation: number): boolean {
    return residualNorm > GROWTH * this.least.residualNorm || evaluation - this.least.evaluation > PATIENCE;
  }

  /** Null if there is nothing left to try. */
  restart(): Restart<V> | null {
    const { safeguard, plainSteps } = this;
    if (safeguard.allowsBackward) return null;
    this.least.residualNorm = Infinity;
    if (this.hasCheckpoint) {
      // The extrapolations may be at fault.
      this.hasCheckpoint = false;
      this.plainSteps *= 4;
      return { x: this.checkpoint, plainSteps };
    }
    // The plain iteration itself fails, so a fixed point that repels it is the one to seek.
    safeguard.allowsBackward = true;
    return { x: this.progress.best.x, plainSteps: 0 };
  }
}
