/** The verdict and its grounds, in sentences. */
import type { Terms, Wording } from '../../terms.js';
import { isLinear } from '../diagnosis/linearity.js';
import { identitiesFor } from '../identities/identities.js';
import type { Settings } from '../options.js';
import { isSuspicious } from '../pass.js';
import { isAffordable } from '../precision/cost.js';
import { functionInput, totalSteps, type VerificationProblem } from '../problem.js';
import { type Conclusion, MAX_AUTO_BITS } from './passes.js';
import { figure, type Sentence, stepName } from './phrases.js';
import { remarksOn } from './remarks.js';

/** A reason may be read alone, so it says what a defect is. */
const DEFECT = 'defect (the relative difference of the two sides)';

export function reasonFor(conclusion: Conclusion, problem: VerificationProblem, settings: Settings): Wording {
  const grounds = { verified, inconclusive, violated }[conclusion.verdict](conclusion, problem, settings);
  const sentences = [...grounds, ...remarksOn(conclusion, problem)];
  return (terms) => sentences.map((sentence) => inTerms(terms, sentence)).join(' ');
}

function inTerms(terms: Terms, sentence: Sentence): string {
  return typeof sentence === 'string' ? sentence : sentence(terms);
}

/** "within 1e-12 through step k = 30, computed with 160 bits" */
function extent({ pass, verifiedThrough }: Conclusion, problem: VerificationProblem, { tolerance }: Settings): string {
  return `within ${tolerance.toExponential()} through step ${stepName(problem, verifiedThrough)}, computed with ${pass.bits} bits`;
}

function verified(conclusion: Conclusion, problem: VerificationProblem, settings: Settings): Sentence[] {
  if (conclusion.verifiedThrough === 0) return [];
  const largest = conclusion.pass.records
    .flatMap(({ defects }) => defects)
    .reduce((a: number, b) => Math.max(a, b ?? a), -Infinity);
  return [
    `Every identity holds ${extent(conclusion, problem, settings)}.`,
    `The largest ${DEFECT} is ${figure(largest)}.`,
  ];
}

function violated({ pass, second, identities }: Conclusion, problem: VerificationProblem): Sentence[] {
  const step = Math.min(...identities.map(({ violatedAt }) => violatedAt ?? Infinity));
  const index = identities.findIndex(({ violatedAt }) => violatedAt === step);
  const { defects, bound } = pass.records[step];
  const others = identities.filter(({ verdict }) => verdict === 'violated').length - 1;
  const persistence =
    second && second !== 'unavailable'
      ? `, and with ${second.bits} bits it is still ${figure(second.records[step].defects[index] ?? 0)}`
      : '';
  return [
    `The identity ${identitiesFor(problem)[index].name} fails at step ${stepName(problem, step)}.`,
    `Its ${DEFECT} is ${figure(defects[index] ?? 0)}. ` +
      `Rounding to ${pass.bits} bits is estimated to cause no more than ${figure(bound)}${persistence}.`,
    ...(others > 0 ? [others === 1 ? 'One other identity fails too.' : `${others} other identities fail too.`] : []),
  ];
}

function inconclusive(conclusion: Conclusion, problem: VerificationProblem, settings: Settings): Sentence[] {
  const { pass, verifiedThrough, requiredBits, linearity } = conclusion;
  const held =
    verifiedThrough > 0
      ? `The identities hold ${extent(conclusion, problem, settings)}.`
      : `No step could be verified within ${settings.tolerance.toExponential()} with ${pass.bits} bits.`;
  const grounds = [held, firstOpenStep(conclusion, problem, settings)];
  // More bits do not make a function linear.
  if (linearity.some((test) => test.departure !== null && !isLinear(test))) return grounds;
  const scope = totalSteps(problem) === 1 ? 'it' : `all ${totalSteps(problem)} steps`;
  const how = advice(requiredBits ?? 0, problem, settings);
  return [...grounds, (terms) => `About ${requiredBits} bits should settle ${scope}${inTerms(terms, how)}.`];
}

/** How to get the required bits, or why they cannot be had. */
function advice(bits: number, problem: VerificationProblem, { precision }: Settings): Sentence {
  if (functionInput(problem)) return ', but more than 53 need matrices in place of functions';
  if (!isAffordable(problem, bits)) return ', which is beyond the cost limit; ask for fewer steps';
  if (bits > MAX_AUTO_BITS) return `, which is beyond the cap of 'auto', ${MAX_AUTO_BITS}; give them as the precision`;
  if (precision === 'auto') return ", but 'auto' met the cost limit; ask for fewer steps";
  return (terms) => `; ${terms.choice('precision', 'auto')} finds them`;
}

/** Why the step after the last verified one is open. */
function firstOpenStep(conclusion: Conclusion, problem: VerificationProblem, { tolerance }: Settings): string {
  const { pass, second, verifiedThrough, unconfirmed } = conclusion;
  const index = verifiedThrough + 1;
  const doubt =
    second === 'unavailable'
      ? 'only more bits could tell whether rounding is the cause'
      : second
        ? 'a run with more bits did not confirm it'
        : 'a check with more bits would exceed the cost limit';
  if (unconfirmed && unconfirmed.index <= index) {
    const look = unconfirmed.isLast ? 'the differences look dependent' : 'the MPE iterate seems not to exist';
    return `At ${stepName(problem, unconfirmed.index)} ${look}, but ${doubt}.`;
  }
  const [record, at] = [pass.records[index], `At ${stepName(problem, index)}`];
  if (!record && pass.hasOverflowed) return `${at} a residual is not finite in doubles.`;
  if (!record || record.hasBrokenDown) return `${at} the new basis vector is lost in rounding error.`;
  const worst = Math.max(...record.defects.map((defect) => defect ?? -Infinity));
  const defect = `${at} the largest ${DEFECT} is ${figure(worst)}`;
  if (isSuspicious(worst, record, tolerance)) return `${defect}, but ${doubt}.`;
  if (record.bound === 0) return `${defect}, and rounding may have left no correct digit.`;
  return `${defect}, and rounding is estimated to cause up to ${figure(record.bound)}.`;
}
