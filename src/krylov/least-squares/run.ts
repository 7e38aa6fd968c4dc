/** Runs LSMR in any space. Where rounding has parted its estimates from the recomputed residuals, it starts again from those. */
import type { Ending } from '../../outcome/outcome.js';
import { hypot } from '../../scalar/elementary.js';
import { add, clear, copy } from '../../space/space.js';
import type { Vector } from '../../sparse/vector.js';
import { limitReached, reportStep } from '../driver/monitor.js';
import type { Monitor } from '../driver/problem.js';
import { NON_FINITE } from '../method.js';
import { Bidiagonalization, type RectangularSystem } from '../processes/bidiagonalization.js';
import { LsmrCycle, type LsmrVectors, type Misfit } from './lsmr-cycle.js';
import { type Judgement, type LeastSquaresRule, PRODUCT_ROUNDING } from './rule.js';

/** A recomputed gradient this many times its estimate ends a cycle, and a cycle must gain this factor to earn another. */
const DRIFT = 2;

export class LsmrRun<S, V> {
  readonly history: number[];
  iterations = 0;
  /** The iterate at the last restart, and what its residuals show. */
  readonly x: V;
  judgement: Judgement;
  private readonly candidate: V;
  private readonly vectors: LsmrVectors<V>;
  /** The process of the cycle, and the one that is started from each candidate. */
  private process: Bidiagonalization<S, V>;
  private check: Bidiagonalization<S, V>;
  private isStopped = false;

  constructor(
    private readonly system: RectangularSystem<S, V>,
    private readonly rule: LeastSquaresRule<S, V>,
    private readonly monitor: Monitor,
    x0: Vector | null,
  ) {
    const { domain } = system;
    [this.x, this.candidate] = [domain.allocate(), domain.allocate()];
    this.vectors = { correction: domain.allocate(), h: domain.allocate(), hBar: domain.allocate() };
    [this.process, this.check] = [new Bidiagonalization(system), new Bidiagonalization(system)];
    if (x0) domain.write(x0, this.x);
    else clear(domain, this.x);
    this.process.start(x0 && this.x);
    this.judgement = rule.judge(this.process, this.x);
    this.history = [this.judgement.residual];
  }

  run(): Ending {
    const { rule } = this;
    if (!isFiniteMisfit(this.judgement) || !Number.isFinite(rule.normOfB)) return NON_FINITE;
    let ending: Ending | undefined;
    while (!ending && !rule.isDone(this.judgement)) ending = this.limitReached() ?? this.runCycle();
    return { code: rule.passOf(this.judgement) ?? ending?.code ?? 'converged' };
  }

  /** Says how the run ends, unless another cycle may be of use. */
  private runCycle(): Ending | undefined {
    const { rule, candidate, judgement: start } = this;
    const { domain } = this.system;
    const { rtol } = rule.tolerance;
    const cycle = new LsmrCycle(domain, this.process, this.vectors);
    const residualGoal = Math.max(rule.target, Number.EPSILON * start.residual);
    for (let goal = rtol; ; ) {
      const estimate = this.takeStep(cycle);
      if (!estimate) return NON_FINITE;
      const [gradient, limit] = [estimate.gradient / rule.normOfA, this.limitReached()];
      const isOver = limit !== undefined || estimate.residual <= residualGoal || gradient <= PRODUCT_ROUNDING;
      if (!isOver && gradient > goal) continue;

      add(domain, this.x, this.vectors.correction, candidate);
      this.check.start(candidate);
      const actual = rule.judge(this.check, candidate);
      if (!isFiniteMisfit(actual) || !Number.isFinite(actual.size)) return NON_FINITE;
      if (isOver || rule.isDone(actual) || actual.gradient > DRIFT * estimate.gradient) {
        return this.conclude(actual, limit);
      }
      // The estimate is right, but a test still fails. Keep the Krylov space, and aim lower.
      goal = (gradient / 2) * (actual.cosine > rtol ? rtol / actual.cosine : 1);
    }
  }

  private conclude(actual: Judgement, limit: Ending | undefined): Ending | undefined {
    const { rule, judgement: start } = this;
    const hasGained = DRIFT * rule.meritOf(actual) < rule.meritOf(start) || DRIFT * actual.residual < start.residual;
    if (hasGained || limit || rule.isDone(actual) || rule.meritOf(actual) < rule.meritOf(start)) {
      copy(this.system.domain, this.candidate, this.x);
      [this.judgement, this.process, this.check] = [actual, this.check, this.process];
    }
    if (limit) return limit;
    if (hasGained) return undefined;
    return { code: rule.isExcused(this.judgement) ? 'least-residual' : 'at-rounding' };
  }

  /** Null if a product was not finite. */
  private takeStep(cycle: LsmrCycle<S, V>): Misfit | null {
    const { process, rule, candidate } = this;
    const { domain } = this.system;
    const { real } = domain.arithmetic;
    const alpha = real(process.alpha);
    process.step();
    if (!Number.isFinite(real(process.alpha))) return null;
    // ‖Ā v‖ for a unit vector v.
    rule.normOfA = Math.max(rule.normOfA, hypot(alpha, real(process.beta)));
    const estimate = cycle.advance();
    if (!isFiniteMisfit(estimate)) return null;
    this.history.push(estimate.residual);
    this.isStopped = reportStep(this.monitor, ++this.iterations, estimate.residual, () => {
      add(domain, this.x, this.vectors.correction, candidate);
      return domain.read(candidate);
    });
    return estimate;
  }

  private limitReached(): Ending | undefined {
    return limitReached(this.monitor, this.iterations, this.isStopped);
  }
}

function isFiniteMisfit({ residual, gradient }: Misfit): boolean {
  return Number.isFinite(residual) && Number.isFinite(gradient);
}
