/** Runs passes until there is a verdict, or no more bits can be had. */

import { type Linearity, testLinearity } from '../diagnosis/linearity.js';
import { hasRoundedDecimals, newZero, suspectStep, withDecimalInputs } from '../diagnosis/near-miss.js';
import { identitiesFor } from '../identities/identities.js';
import { type BranchRecord, isFinal } from '../methods/records.js';
import type { Settings } from '../options.js';
import { type Pass, type PassPlan, runPass } from '../pass.js';
import { checkCost, estimateCost, isAffordable } from '../precision/cost.js';
import { bitsFor, extrapolatedBits, forecastBits, raisedBits } from '../precision/forecast.js';
import { bitsOf, type WorkingPrecision } from '../precision/working-precision.js';
import { firstSteps, functionInput, inputSpread, totalSteps, type VerificationProblem } from '../problem.js';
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

/** The findings, and what in the inputs may explain them. */
export interface Conclusion extends Findings {
  /** A step with a zero that only the rounding of decimal inputs has kept from this run. */
  readonly nearMiss: BranchRecord | null;
  readonly linearity: readonly Linearity[];
}

export function runPasses(problem: VerificationProblem, settings: Settings): Conclusion {
  const { precision } = settings;
  const runner = new PassRunner(problem, settings);
  const findings = precision === 'auto' ? runner.withAutomaticBits() : runner.atFixedPrecision(precision);
  return { ...findings, nearMiss: runner.findNearMiss(findings), linearity: testLinearity(problem) };
}

class PassRunner {
  private readonly criteria: Criteria;

  constructor(
    private readonly problem: VerificationProblem,
    private readonly settings: Settings,
    private passCount = 0,
  ) {
    // The bound is found in the weight of MPE and RRE. Under control, FOM and GMRES have other peaks and errors.
    const isControl = problem.kind === 'linear' && problem.controlWeight !== null;
    const identities = identitiesFor(problem).map(({ role }) => ({
      isBounded: role === 'equivalence' || role === 'related' || !isControl,
      isKrylovOnly: role === 'krylov',
    }));
    this.criteria = {
      dimension: problem.dimension,
      steps: totalSteps(problem),
      tolerance: settings.tolerance,
      identities,
    };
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
      const next = Math.min(raisedBits(findings.pass, totalSteps(problem), tolerance), MAX_AUTO_BITS);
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
    const findings = unconfirmed ? this.assessPass(precision, false, unconfirmed.index) : first;
    if (findings.verdict !== 'inconclusive') return findings;
    // Where a scheme converges within a few steps, doubles cannot forecast the later ones.
    const [{ pass, dependent }, { tolerance }] = [findings, this.settings];
    const steps = dependent && isFinal(pass.records[dependent.index]) ? dependent.index : totalSteps(problem);
    const estimate = Math.max(forecastBits(problem, tolerance), extrapolatedBits(pass, steps, tolerance));
    const requiredBits = estimate > pass.bits ? estimate : raisedBits(pass, totalSteps(problem), tolerance);
    return { ...findings, unconfirmed, second, requiredBits };
  }

  /** Repeats the run with decimal inputs, up to the first step at which a quantity is suspiciously small. */
  findNearMiss({ pass, unconfirmed }: Findings): BranchRecord | null {
    const { problem, settings } = this;
    if (problem.inputs === 'decimal' || functionInput(problem)) return null;
    const believed = pass.records.slice(0, unconfirmed?.index);
    const index = suspectStep(pass.records, believed.length);
    if (index === null || !hasRoundedDecimals(problem)) return null;
    const decimal = withDecimalInputs(firstSteps(problem, Math.max(index, 1)));
    const bits = Math.min(Math.max(forecastBits(decimal, settings.tolerance), LEAST_SECOND_BITS / 2), MAX_AUTO_BITS);
    if (!isAffordable(decimal, bits)) return null;
    const again = new PassRunner(decimal, settings, this.passCount).assessPass(bits, false, Infinity);
    const record = again.pass.records.slice(0, again.unconfirmed?.index)[index];
    return record ? newZero(record, believed[index]) : null;
  }

  private assessPass(precision: WorkingPrecision, isTrial: boolean, claimsBefore: number): Findings {
    const { criteria } = this;
    const plan = { precision, steps: criteria.steps, tolerance: criteria.tolerance, isTrial, claimsBefore };
    const pass = this.run(this.problem, plan);
    const second = this.secondPass(pass, { ...plan, steps: lastStepToConfirm(pass, criteria), isTrial: false });
    return { ...assess(pass, second, criteria), pass, second, requiredBits: null };
  }

  private secondPass({ bits }: Pass, plan: PassPlan): SecondPass {
    const { problem } = this;
    if (functionInput(problem)) return 'unavailable';
    if (plan.steps < 0) return null;
    const precision = Math.max(2 * bits, LEAST_SECOND_BITS, bits + inputSpread(problem) + LEAST_SECOND_BITS / 2);
    const part = firstSteps(problem, plan.steps);
    return isAffordable(part, precision) ? this.run(part, { ...plan, precision }) : null;
  }

  private run(problem: VerificationProblem, plan: PassPlan): Pass {
    const { steps, precision } = plan;
    const pass = ++this.passCount;
    const estimatedSeconds = estimateCost(problem, precision).seconds;
    return runPass(problem, plan, (k) =>
      this.settings.onProgress?.({ pass, precisionBits: bitsOf(precision), k, steps, estimatedSeconds }),
    );
  }
}
