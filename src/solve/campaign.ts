/** One right-hand side, solved by as many attempts as it takes. To the user they are one run. */
import { buildBefore } from '../krylov/deadline.js';
import type { Problem } from '../krylov/driver/problem.js';
import { type Preconditioner, runMethod } from '../krylov/driver/run-method.js';
import type { SolveResult } from '../krylov/types.js';
import { scaledIdentity } from '../preconditioners/classical.js';
import type { IterationCallback } from '../space/status.js';
import { mapParts, type Vector } from '../sparse/vector.js';
import type { Rung } from './ladder.js';
import { METHODS } from './methods.js';
import { Pace, patienceWith } from './pace.js';
import { normOf, roundingLevel } from './rounding.js';
import { Story } from './story.js';
import type { Strategy } from './strategy.js';

/** No preconditioner is worth building to get below this relative residual, once rounding has stopped an attempt. */
const FULL_ACCURACY = 2 ** -44;
/** Above this relative residual, rounding is a symptom of singularity and not the cause of failure. */
const SOME_ACCURACY = 1e-4;
/** Residuals within this factor of each other are as good as equal. */
const REAL_GAIN = 0.99;
/** An x this many times another has swollen along a null space. */
const SWELLING = 100;

const IDENTITY: Preconditioner = /* @__PURE__ */ scaledIdentity({ type: 'none' }, 0);

interface Attempt {
  readonly rung: Rung;
  readonly result: SolveResult;
  /** Whether it ended in a way that another method or preconditioner might mend. */
  readonly hasFallenShort: boolean;
  /** Whether it was cut short for its pace. */
  readonly isSlow: boolean;
  readonly rate: number;
}

export class Campaign {
  private readonly problem: Problem;
  private readonly story = new Story();
  private readonly normOfB: number;
  /** The relative residual to reach. */
  private readonly tolerance: number;
  private history: number[] = [];
  private iterations = 0;
  private operatorCalls = 0;
  private start: Vector | null;
  private best?: SolveResult;
  /** The rounding level of the last attempt, if its residual had come down to it. */
  private floor: number | null = null;

  constructor(
    problem: Problem,
    private readonly strategy: Strategy,
  ) {
    // Each attempt reads b and x0 again, after callbacks that may have reused their storage.
    const copyOf = (x: Vector) => mapParts(x, (part) => part.slice());
    this.problem = { ...problem, b: copyOf(problem.b), x0: problem.x0 && copyOf(problem.x0) };
    this.start = this.problem.x0;
    this.normOfB = normOf(problem.b);
    this.tolerance = Math.max(problem.rtol, problem.atol / this.normOfB || 0, Number.EPSILON);
  }

  run(): SolveResult {
    const last = this.climb();
    const plain = last.hasFallenShort && this.strategy.plainRung();
    if (!plain || last.result.relativeResidual <= FULL_ACCURACY) return this.conclude(last);
    this.start = this.problem.x0;
    const retreat = this.attempt(plain, IDENTITY, false);
    if (retreat.hasFallenShort && retreat.result !== this.best) return this.conclude(last);
    this.story.gaveUp(last.rung, last.result, last.isSlow);
    return this.conclude(retreat);
  }

  /** Goes up the ladder until an attempt settles the matter, and returns that one. */
  private climb(): Attempt {
    const { strategy, problem } = this;
    for (;;) {
      const preconditioner = this.prepare();
      const attempt = this.attempt(strategy.rung, preconditioner, strategy.isFinal);
      if (!attempt.hasFallenShort) return attempt;
      const { rung, result, isSlow, rate } = attempt;
      const level = roundingLevel(problem, result.x);
      if (this.isBeyondDoubles(result.relativeResidual, level) || strategy.isFinal) return attempt;
      if (strategy.isComplete && !isSlow) return attempt;
      // An x so large that its rounding would put the tolerance out of reach is no place to start from.
      if (result === this.best && level <= Math.max(this.tolerance, FULL_ACCURACY)) this.start = result.x;
      this.story.gaveUp(rung, result, isSlow);
      strategy.advance(isSlow ? rate : 0, problem.dimension);
    }
  }

  /** Where time runs out during set-up, the attempt that follows ends at once with that status. */
  private prepare(): Preconditioner {
    const { problem, strategy, story } = this;
    const built = buildBefore(problem.deadline, (checkpoint) =>
      strategy.prepare(problem.dimension, checkpoint, (rung) => story.passedOver(rung)),
    );
    const settings = strategy.rung.preconditioner;
    return (
      built ??
      (typeof settings === 'function'
        ? settings
        : { ...scaledIdentity({ type: 'none' }, 0), settings, prepare: () => null })
    );
  }

  private attempt(rung: Rung, preconditioner: Preconditioner, isFinal: boolean): Attempt {
    const { problem, iterations } = this;
    const restart = problem.restart ?? rung.restart ?? null;
    const maxIterations = problem.maxIterations - iterations;
    const pace = this.paceOf(rung, isFinal);
    let isSlow = false;
    const watch: IterationCallback = (info) => {
      if (problem.onIteration?.({ ...info, iteration: iterations + info.iteration }) === false) return false;
      isSlow = pace?.isAcceptable(info.residualNorm) === false && info.iteration < maxIterations;
      return !isSlow;
    };
    const onIteration = pace || problem.onIteration ? watch : null;
    const part = { ...problem, x0: this.start, restart, maxIterations, onIteration };
    const result = runMethod(METHODS[rung.method], part, preconditioner);
    isSlow &&= result.status === 'stopped';
    const hasFallenShort = isSlow || this.isCurable(result);
    if (hasFallenShort) this.best ??= this.standStill();
    this.record(result);
    return { rung, result, hasFallenShort, isSlow, rate: pace?.rate ?? 0 };
  }

  /** The result of no step at all, which any attempt has to beat. */
  private standStill(): SolveResult {
    const result = runMethod(METHODS.gmres, { ...this.problem, maxIterations: 0 }, IDENTITY);
    this.operatorCalls += result.operatorCalls;
    return result;
  }

  private paceOf(rung: Rung, isFinal: boolean): Pace | null {
    const { weight, side, dimension } = this.problem;
    const patience = patienceWith(rung, isFinal, dimension);
    const estimatesTrueNorm = weight === null && side === 'right' && rung.method !== 'mpe' && rung.method !== 'rre';
    return patience && new Pace(patience, (first) => this.tolerance * (estimatesTrueNorm ? this.normOfB : first));
  }

  private record(result: SolveResult): void {
    const { best } = this;
    this.history = this.history.length > 0 ? this.history.concat(result.history.slice(1)) : result.history;
    this.iterations += result.iterations;
    this.operatorCalls += result.operatorCalls;
    if (!best || result.converged || isBetter(result, best)) this.best = result;
  }

  private isCurable({ status, preconditioner }: SolveResult): boolean {
    // A NaN from the user's own function would only come again.
    if (status === 'non-finite') return typeof this.problem.A !== 'function' && typeof preconditioner !== 'function';
    return status === 'stagnated' || status === 'breakdown' || status === 'diverged';
  }

  /** An x swollen by a poor preconditioner also stops at its rounding level. Only the solution's level comes twice. */
  private isBeyondDoubles(relativeResidual: number, level: number): boolean {
    const before = this.floor;
    // The level of a function is not known.
    this.floor = relativeResidual <= Math.min(4 * level || FULL_ACCURACY, SOME_ACCURACY) ? level : null;
    if (this.floor === null) return false;
    return relativeResidual <= FULL_ACCURACY || (before !== null && Math.abs(level / before - 1) < 0.01);
  }

  private conclude({ rung, result: last, isSlow }: Attempt): SolveResult {
    const { iterations, operatorCalls, history, strategy } = this;
    const { x, residualNorm, relativeResidual } = this.best ?? last;
    const status = isSlow ? 'stagnated' : last.status;
    const result = { ...last, x, status, iterations, operatorCalls, residualNorm, relativeResidual, history };
    return { ...result, reason: this.story.tell(result, last, rung, strategy, this.floor !== null) };
  }
}

/** Of two approximations with about the same residual, the later wins only if it is far smaller. */
function isBetter(later: SolveResult, earlier: SolveResult): boolean {
  if (later.residualNorm < REAL_GAIN * earlier.residualNorm) return true;
  return REAL_GAIN * later.residualNorm < earlier.residualNorm && SWELLING * normOf(later.x) < normOf(earlier.x);
}
