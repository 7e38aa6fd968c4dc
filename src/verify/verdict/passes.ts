/** Runs passes until there is a verdict, or no more bits can be had. */

import { identitiesFor } from '../identities/identities.js';
import type { Settings } from '../options.js';
import { type Pass, type PassPlan, runPass } from '../pass.js';
import { checkCost, isAffordable } from '../precision/cost.js';
import { bitsFor, carriedOnBits, forecastBits, raisedBits } from '../precision/forecast.js';
import { bitsOf, type WorkingPrecision } from '../precision/working-precision.js';
import { functionInput, inputSpread, type VerificationProblem } from '../problem.js';
import { type Judgement, judge, lastDoubt, type SecondOpinion, type Standard } from './verdict.js';

/** `'auto'` goes no higher. */
export const MAX_AUTO_BITS = 2 ** 15;
/** A second opinion has at least this many bits, since one step of a good scheme can lose all those of a double. */
const LEAST_SECOND_BITS = 256;

export interface Findings extends Judgement {
  readonly pass: Pass;
  readonly second: SecondOpinion;
  /** After an inconclusive verdict, the bits that should settle it. */
  readonly requiredBits: number | null;
}

export function investigate(subject: VerificationProblem, settings: Settings): Findings {
  const investigation = new Investigation(subject, settings);
  return settings.precision === 'auto' ? investigation.search() : investigation.settle(settings.precision);
}

class Investigation {
  private passCount = 0;
  private readonly standard: Standard;

  constructor(
    private readonly subject: VerificationProblem,
    private readonly settings: Settings,
  ) {
    const { dimension, steps } = subject;
    // The bound is found in the weight of MPE and RRE. Under control, FOM and GMRES have other peaks and errors.
    const isControl = subject.kind === 'linear' && subject.controlWeight !== null;
    const identities = identitiesFor(subject.kind).map(({ role }) => ({
      isBounded: role === 'equivalence' || !isControl,
      isKrylovOnly: role === 'krylov',
    }));
    this.standard = { dimension, steps, tolerance: settings.tolerance, identities };
  }

  /** Starts from the forecast, and raises the bits while rounding explains what fails. */
  search(): Findings {
    const { subject } = this;
    const { tolerance } = this.settings;
    checkCost(subject, bitsFor(0, tolerance), true);
    let bits = Math.min(forecastBits(subject, tolerance), MAX_AUTO_BITS);
    checkCost(subject, bits);
    while (bits < MAX_AUTO_BITS) {
      const findings = this.examine(bits, true, Infinity);
      if (findings.verdict !== 'inconclusive') return findings;
      const next = Math.min(raisedBits(findings.pass, subject.steps, tolerance), MAX_AUTO_BITS);
      if (!isAffordable(subject, next)) break;
      bits = next;
    }
    return this.settle(bits);
  }

  /** Reports on every step at one precision, and on no zero that more bits do not confirm. */
  settle(precision: WorkingPrecision): Findings {
    const { subject } = this;
    checkCost(subject, precision);
    const first = this.examine(precision, false, Infinity);
    const { unconfirmed, second } = first;
    const findings = unconfirmed ? this.examine(precision, false, unconfirmed.k) : first;
    if (findings.verdict !== 'inconclusive') return findings;
    // Where a scheme converges within a few steps, doubles cannot forecast the later ones.
    const [{ pass, k0 }, { tolerance }] = [findings, this.settings];
    const estimate = Math.max(forecastBits(subject, tolerance), carriedOnBits(pass, k0 ?? subject.steps, tolerance));
    const requiredBits = estimate > pass.bits ? estimate : raisedBits(pass, subject.steps, tolerance);
    return { ...findings, unconfirmed, second, requiredBits };
  }

  private examine(precision: WorkingPrecision, isTrial: boolean, claimsBefore: number): Findings {
    const { standard } = this;
    const plan = { precision, steps: standard.steps, tolerance: standard.tolerance, isTrial, claimsBefore };
    const pass = this.run(plan);
    const second = this.secondOpinion(pass, { ...plan, steps: lastDoubt(pass, standard), isTrial: false });
    return { ...judge(pass, second, standard), pass, second, requiredBits: null };
  }

  private secondOpinion({ bits }: Pass, plan: PassPlan): SecondOpinion {
    const { subject } = this;
    if (functionInput(subject)) return 'unavailable';
    if (plan.steps < 0) return null;
    const precision = Math.max(2 * bits, LEAST_SECOND_BITS, bits + inputSpread(subject) + LEAST_SECOND_BITS / 2);
    return isAffordable(subject, precision, plan.steps) ? this.run({ ...plan, precision }) : null;
  }

  private run(plan: PassPlan): Pass {
    const { steps, precision } = plan;
    const pass = ++this.passCount;
    return runPass(this.subject, plan, (k) =>
      this.settings.onProgress?.({ pass, precisionBits: bitsOf(precision), k, steps }),
    );
  }
}
