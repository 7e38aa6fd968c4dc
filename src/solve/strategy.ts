/** Where a solver stands on its ladder, and what it has built. It lasts from one right-hand side to the next. */

import { type EliminationPlan, planElimination } from '../ilu/elimination-plan.js';
import { PivotError } from '../ilu/ilu0.js';
import type { Preconditioner } from '../krylov/driver/run-method.js';
import { ThresholdIlu } from '../preconditioners/incomplete.js';
import { setUpSplitting } from '../preconditioners/registry.js';
import type { SplittingSettings } from '../preconditioners/splitting.js';
import type { CheckedOperator } from '../space/operator.js';
import { withHeap } from '../wasm/heap/lifetime.js';
import { longRestart } from './budget.js';
import { ladderFor, type Rung, type Wishes } from './ladder.js';
import { METHODS } from './methods.js';

export class Strategy {
  rung: Rung;
  /** Whether the rung is the last resort, to be given all the steps that remain. */
  isFinal = false;
  /** How A proved singular, if it did. */
  singularity: 'pattern' | 'values' | null = null;
  /** Whether a factorization dropped nothing, so that none can be stronger. */
  isComplete = false;
  private ahead: Rung[];
  private fastest?: { rung: Rung; rate: number };
  private built?: { from: Rung['preconditioner']; preconditioner: Preconditioner };
  private plan?: EliminationPlan;

  /** `mayLengthen` says whether the restart length is free to choose. */
  constructor(
    private readonly A: CheckedOperator,
    private readonly wishes: Wishes,
    private readonly mayLengthen: boolean,
  ) {
    [this.rung, ...this.ahead] = ladderFor(A, wishes);
    this.isFinal = this.ahead.length === 0 && !this.canLengthen(this.rung);
  }

  /** Whether the user left nothing to choose. */
  get isFixed(): boolean {
    return this.wishes.method !== undefined && this.wishes.preconditioner !== undefined;
  }

  get hasTriedThreshold(): boolean {
    return this.plan !== undefined;
  }

  /** The preconditioner of the rung, built once. A chosen one that does not exist is reported and passed over. */
  prepare(dimension: number, checkpoint?: () => void, onUnusable?: (rung: Rung) => void): Preconditioner {
    const from = this.rung.preconditioner;
    if (typeof from === 'function') return from;
    if (this.built?.from === from) return this.built.preconditioner;
    // Let go of the old factors first.
    this.built = undefined;
    try {
      this.built = { from, preconditioner: this.build(from, dimension, checkpoint) };
      return this.built.preconditioner;
    } catch (error) {
      if (!(error instanceof PivotError) || this.wishes.preconditioner) throw error;
      onUnusable?.(this.rung);
      const { substitute, ...rung } = this.rung;
      if (substitute) this.rung = { ...rung, preconditioner: substitute };
      else [this.rung, ...this.ahead] = this.ahead;
      return this.prepare(dimension, checkpoint, onUnusable);
    }
  }

  /** Moves up after an attempt that fell short at `rate`. Above the top comes the fastest rung again, for good. */
  advance(rate: number, dimension: number): void {
    if (!this.fastest || rate >= this.fastest.rate || this.isComplete) this.fastest = { rung: this.rung, rate };
    if (this.ahead.length > 0) {
      [this.rung, ...this.ahead] = this.ahead;
      return;
    }
    this.rung = this.lengthened(this.fastest.rung, dimension);
    this.isFinal = true;
  }

  /**
   * What to try when factorizations have failed, if it is free to choose. On a matrix that is singular to working
   * precision they swell x along the null space, while plain GMRES keeps x small and may yet reach the tolerance.
   */
  plainRung(): Rung | null {
    const { method = 'gmres', preconditioner } = this.wishes;
    return preconditioner || !this.hasTriedThreshold || method !== 'gmres'
      ? null
      : { method, preconditioner: { type: 'none' } };
  }

  private lengthened(rung: Rung, dimension: number): Rung {
    const { method, preconditioner } = rung;
    const restart = longRestart(dimension);
    const isLonger = this.canLengthen(rung) && restart > METHODS[method].defaultRestart;
    return isLonger ? { method, preconditioner, restart } : { method, preconditioner };
  }

  private canLengthen({ method }: Rung): boolean {
    return this.mayLengthen && (method === 'gmres' || method === 'fom');
  }

  private build(given: SplittingSettings, dimension: number, checkpoint = () => {}): Preconditioner {
    return withHeap({ isLarge: false }, (heap) => {
      const { A } = this;
      const context = { dimension, heap, checkpoint };
      if (given.type !== 'ilut' || typeof A === 'function') return setUpSplitting(A, given, context);
      this.plan ??= planElimination(A, checkpoint);
      const preconditioner = new ThresholdIlu(A, given, context, this.plan);
      const { isComplete, isCrowded, repairedPivots } = preconditioner.factors;
      if (this.plan.deficiency > 0) this.singularity = 'pattern';
      else if (isComplete && repairedPivots > 0) this.singularity = 'values';
      this.isComplete = isComplete;
      // A lower tolerance is of no use where nothing was dropped, or where there is no more room.
      if (isComplete || isCrowded) this.ahead = [];
      return preconditioner;
    });
  }
}
