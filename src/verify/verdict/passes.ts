/** Runs passes until there is a verdict, or no more bits can be had. */

import { identitiesFor } from '../identities/identities.js';
import type { Settings } from '../options.js';
import { type Pass, type PassPlan, runPass } from '../pass.js';
import { checkCost, isAffordable } from '../precision/cost.js';
import { bitsFor, extrapolatedBits, forecastBits, raisedBits } from '../precision/forecast.js';
import { bitsOf, type WorkingPrecision } from '../precision/working-precision.js';
import { functionInput, inputSpread, type VerificationProblem } from '../problem.js';
import { type Assessment, assess, type Criteria, lastStepToConfirm, type SecondPass } from './verdict.js';

/** `'auto'` goes no higher. */
export const MAX_AUTO_BITS = 2 ** 15;
/** A second pass has at least this many bits, since one step of a good scheme can lose all those of a double. */
const LEAST_SECOND_BITS = 256;

export interface Findings extends Assessment {
  readonly pass: Pass;
  readonly second: SecondPass;
  /** After an inconclusive verdict, the bits that should settle it. */
  readonly requiredBits: number | null;
}

export function runPasses(problem: VerificationProblem, settings: Settings): Findings {
  const runner = new PassRunner(problem, settings);
  return settings.precision === 'auto' ? runner.withAutomaticBits() : runner.atFixedPrecision(settings.precision);
}

class PassRunner {
  private passCount = 0;
  private readonly criteria: Criteria;

  constructor(
    private readonly problem: VerificationProblem,
    private readonly settings: Settings,
  ) {
    const { dimension, steps } = problem;
    // The bound is found in the weight of MPE and RRE. Under control, FOM and GMRES have other peaks and errors.
    const isControl = problem.kind === 'linear' && problem.controlWeight !== null;
    const identities = identitiesFor(problem.kind).map(({ role }) => ({
      isBounded: role === 'equivalence' || !isControl,
      isKrylovOnly: role === 'krylov',
    }));
    this.criteria = { dimension, steps, tolerance: settings.tolerance, identities };
  }

  /** Starts from the forecast, and raises the bits while rounding explains what fails. */
  withAutomaticBits(): Findings {
    const { problem } = this;
    const { tolerance } = this.settings;
    checkCost(problem, bitsFor(0, tolerance), true);
    let bits = Math.min(forecastBits(problem, tolerance), MAX_AUTO_BITS);
    checkCost(problem, bits);
    while (bits < MAX_AUTO_BITS) {
      const findings = this.assessPass(bits, true, Infinity);
      if (findings.verdict !== 'inconclusive') return findings;
      const next = Math.min(raisedBits(findings.pass, problem.steps, tolerance), MAX_AUTO_BITS);
      if (!isAffordable(problem, next)) break;
      bits = next;
    }
    return this.atFixedPrecision(bits);
  }

  /** Reports on every step at one precision, and on no zero that more bits do not confirm. */
  atFixedPrecision(precision: WorkingPrecision): Findings {
    const { problem } = this;
    checkCost(problem, precision);
    const first = this.assessPass(precision, false, Infinity);
    const { unconfirmed, second } = first;
    const findings = unconfirmed ? this.assessPass(precision, false, unconfirmed.k) : first;
    if (findings.verdict !== 'inconclusive') return findings;
    // Where a scheme converges within a few steps, doubles cannot forecast the later ones.
    const [{ pass, k0 }, { tolerance }] = [findings, this.settings];
    const estimate = Math.max(forecastBits(problem, tolerance), extrapolatedBits(pass, k0 ?? problem.steps, tolerance));
    const requiredBits = estimate > pass.bits ? estimate : raisedBits(pass, problem.steps, tolerance);
    return { ...findings, unconfirmed, second, requiredBits };
  }

  private assessPass(precision: WorkingPrecision, isTrial: boolean, claimsBefore: number): Findings {
    const { criteria } = this;
    const plan = { precision, steps: criteria.steps, tolerance: criteria.tolerance, isTrial, claimsBefore };
    const pass = this.run(plan);
    const second = this.secondPass(pass, { ...plan, steps: lastStepToConfirm(pass, criteria), isTrial: false });
    return { ...assess(pass, second, criteria), pass, second, requiredBits: null };
  }

  private secondPass({ bits }: Pass, plan: PassPlan): SecondPass {
    const { problem } = this;
    if (functionInput(problem)) return 'unavailable';
    if (plan.steps < 0) return null;
    const precision = Math.max(2 * bits, LEAST_SECOND_BITS, bits + inputSpread(problem) + LEAST_SECOND_BITS / 2);
    return isAffordable(problem, precision, plan.steps) ? this.run({ ...plan, precision }) : null;
  }

  private run(plan: PassPlan): Pass {
    const { steps, precision } = plan;
    const pass = ++this.passCount;
    return runPass(this.problem, plan, (k) =>
      this.settings.onProgress?.({ pass, precisionBits: bitsOf(precision), k, steps }),
    );
  }
}
