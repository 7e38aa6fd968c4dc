/** The verdict and its grounds, in sentences. */
import type { Terms } from '../../terms.js';
import { formatScientific } from '../../text.js';
import { identitiesFor } from '../identities/identities.js';
import type { Settings } from '../options.js';
import { isSuspicious } from '../pass.js';
import { isAffordable } from '../precision/cost.js';
import { fromLog2 } from '../precision/logarithms.js';
import { functionInput, type VerificationProblem } from '../problem.js';
import { type Findings, MAX_AUTO_BITS } from './passes.js';

export function reasonFor(findings: Findings, problem: VerificationProblem, settings: Settings, terms: Terms): string {
  const grounds = { verified, inconclusive, violated }[findings.verdict](findings, problem, settings, terms);
  const name = functionInput(problem);
  return [
    ...grounds,
    ...aboutZeros(findings, problem),
    ...aboutControl(findings, problem),
    ...(name ? [`The work was done in double precision, because ${name} is a function.`] : []),
  ].join(' ');
}

function figure(log2: number): string {
  const value = fromLog2(log2);
  return formatScientific(value, 2);
}

function limit({ tolerance }: Settings): string {
  return tolerance.toExponential();
}

function verified({ pass, verifiedThrough, k0 }: Findings, _: VerificationProblem, settings: Settings): string[] {
  if (k0 === 0) return [];
  const largest = pass.records
    .flatMap(({ defects }) => defects)
    .reduce((a: number, b) => Math.max(a, b ?? a), -Infinity);
  return [
    `Every identity holds within ${limit(settings)} through k = ${verifiedThrough} at ${pass.bits} bits; ` +
      `the largest defect is ${figure(largest)}.`,
  ];
}

function violated({ pass, second, identities }: Findings, problem: VerificationProblem): string[] {
  const k = Math.min(...identities.map(({ violatedAt }) => violatedAt ?? Infinity));
  const index = identities.findIndex(({ violatedAt }) => violatedAt === k);
  const { defects, bound } = pass.records[k];
  const others = identities.filter(({ verdict }) => verdict === 'violated').length - 1;
  const persistence =
    second && second !== 'unavailable'
      ? `, and is still ${figure(second.records[k].defects[index] ?? 0)} at ${second.bits} bits`
      : '';
  return [
    `${identitiesFor(problem.kind)[index].name} fails at k = ${k}: its defect is ${figure(defects[index] ?? 0)} at ` +
      `${pass.bits} bits, where rounding explains ${figure(bound)}${persistence}.`,
    ...(others > 0 ? [others === 1 ? 'One other identity fails too.' : `${others} other identities fail too.`] : []),
  ];
}

function inconclusive(findings: Findings, problem: VerificationProblem, settings: Settings, terms: Terms): string[] {
  const { pass, verifiedThrough, requiredBits } = findings;
  const held =
    verifiedThrough > 0
      ? `The identities hold within ${limit(settings)} through k = ${verifiedThrough} at ${pass.bits} bits.`
      : `No step could be verified within ${limit(settings)} at ${pass.bits} bits.`;
  const scope = problem.steps === 1 ? 'it' : `all ${problem.steps} steps`;
  const remedy = `About ${requiredBits} bits should settle ${scope}${advice(findings, problem, settings, terms)}.`;
  const isRough = functionInput(problem) === 'A' && pass.records[1]?.bound === 0;
  return [held, firstOpenStep(findings, settings), remedy, ...(isRough ? ['Check that A is linear.'] : [])];
}

/** How to get the required bits, or why they cannot be had. */
function advice(
  { requiredBits }: Findings,
  problem: VerificationProblem,
  { precision }: Settings,
  terms: Terms,
): string {
  const bits = requiredBits ?? 0;
  if (functionInput(problem)) return ', given explicit matrices';
  if (!isAffordable(problem, bits)) return ', which is beyond the cost limit; ask for fewer steps';
  if (bits > MAX_AUTO_BITS) return `, which is beyond the cap of 'auto', ${MAX_AUTO_BITS}; give them as the precision`;
  return precision === 'auto'
    ? ", but 'auto' met the cost limit; ask for fewer steps"
    : `; ${terms.choice('precision', 'auto')} finds them`;
}

/** Why the step after the last verified one is open. */
function firstOpenStep({ pass, second, verifiedThrough, unconfirmed }: Findings, { tolerance }: Settings): string {
  const k = verifiedThrough + 1;
  const doubt =
    second === 'unavailable'
      ? 'only more bits could tell that from rounding'
      : second
        ? 'more bits did not confirm it'
        : 'a check with more bits would exceed the cost limit';
  if (unconfirmed && unconfirmed.k <= k) {
    const look = unconfirmed.isLast ? 'the differences look dependent' : 'the MPE iterate seems not to exist';
    return `At k = ${unconfirmed.k} ${look}, but ${doubt}.`;
  }
  const record = pass.records[k];
  if (!record && pass.hasOverflowed) return `At k = ${k} a residual is not finite in doubles.`;
  if (!record || record.hasBrokenDown) return `At k = ${k} rounding leaves nothing of the new direction.`;
  const worst = Math.max(...record.defects.map((defect) => defect ?? -Infinity));
  const defect = `At k = ${k} a defect is ${figure(worst)}`;
  if (isSuspicious(worst, record, tolerance)) return `${defect}, but ${doubt}.`;
  if (record.bound === 0) return `${defect}, where rounding could explain any.`;
  return `${defect}, within the rounding bound of ${figure(record.bound)}.`;
}

function aboutZeros({ pass, k0, verifiedThrough }: Findings, { kind }: VerificationProblem): string[] {
  const isLinear = kind === 'linear';
  if (k0 === 0) {
    return [
      `${isLinear ? 'x0 already solves the system' : 'The first two iterates are equal'}, so k0 = 0 and there is no step to check.`,
    ];
  }
  const missing = pass.records.filter(({ k, isMissing, isLast }) => isMissing && !isLast && k <= verifiedThrough);
  const [galerkin, minimal] = isLinear ? ['FOM and MPE have', 'GMRES and RRE stagnate'] : ['MPE has', 'RRE stagnates'];
  const sentences = missing.length > 0 ? [`${galerkin} no iterate, and ${minimal}, at ${listSteps(missing)}.`] : [];
  if (k0 === null || k0 > verifiedThrough) return sentences;
  const ending = pass.records[k0].isMissing
    ? `${galerkin} no iterate${isLinear ? ': A is singular, and no point of the Krylov space solves the system' : ''}`
    : isLinear
      ? 'all four methods solve the system'
      : 'MPE and RRE coincide';
  return [...sentences, `The differences become dependent at k0 = ${k0}, where ${ending}.`];
}

function listSteps(records: readonly { k: number }[]): string {
  const steps = records.map(({ k }) => k);
  if (steps.length <= 6) return `k = ${steps.join(', ')}`;
  return `${steps.length} steps (k = ${steps.slice(0, 3).join(', ')}, …, ${steps[steps.length - 1]})`;
}

function aboutControl({ verdict }: Findings, problem: VerificationProblem): string[] {
  if (problem.kind !== 'linear' || !problem.controlWeight) return [];
  const setUp = 'This is a control run: MPE and RRE had another weight than FOM and GMRES';
  if (verdict === 'violated') return [`${setUp}, so it was meant to fail.`];
  if (verdict === 'inconclusive') return [`${setUp}.`];
  return [
    `${setUp}. It cannot fail here: between these two, the iterates do not depend on the weight, to within the tolerance.`,
  ];
}
