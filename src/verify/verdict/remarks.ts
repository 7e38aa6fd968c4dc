/** What `reason` says beside the verdict: of the zeros met, of the inputs, and of the options. */
import { isLinear, type Linearity } from '../diagnosis/linearity.js';
import { identitiesFor } from '../identities/identities.js';
import type { BranchRecord, StepRecord } from '../methods/records.js';
import { functionInput, type LinearProblem, type VerificationProblem } from '../problem.js';
import { type Hypothesis, holdsForCg } from '../related/hypothesis.js';
import type { Conclusion } from './passes.js';
import { figure, listSteps, type Sentence, stepName } from './phrases.js';

export function remarksOn(conclusion: Conclusion, problem: VerificationProblem): Sentence[] {
  const name = functionInput(problem);
  return [
    ...aboutZeros(conclusion, problem),
    ...aboutNearMiss(conclusion, problem),
    ...(problem.kind === 'linear' ? [...aboutRelated(conclusion, problem), ...aboutControl(conclusion, problem)] : []),
    ...(name ? [`The work was done in double precision, because ${name} is a function.`] : []),
    ...conclusion.linearity.map((test) => aboutLinearity(test, conclusion)),
  ];
}

function aboutZeros({ pass, dependent, verifiedThrough }: Conclusion, problem: VerificationProblem): string[] {
  const isSystem = problem.kind === 'linear';
  if (dependent?.index === 0) return [`${startIsLimit(problem)}, so k0 = 0 and there is no step to check.`];
  const records = pass.records.slice(0, verifiedThrough + 1);
  const stepsWithout = (member: keyof StepRecord['latest']) =>
    records.filter(({ latest }) => latest[member].isMissing && !latest[member].isLast).map(({ index }) => index);
  const [missing, stagnant] = [stepsWithout('galerkin'), stepsWithout('minimal')];
  const [noIterate, stagnation] = [noGalerkinIterate(problem), isSystem ? 'GMRES and RRE stagnate' : 'RRE stagnates'];
  // After a restart the two pairs have different starts, and need not meet their zeros together.
  const events: [string, number[]][] =
    String(missing) === String(stagnant)
      ? [[`${noIterate}, and ${stagnation},`, missing]]
      : [
          [noIterate, missing],
          [stagnation, stagnant],
        ];
  return [
    ...events.flatMap(([event, steps]) => (steps.length > 0 ? `${event} at ${listSteps(problem, steps)}.` : [])),
    ...records.flatMap((record) =>
      record.branches.filter(({ isLast }) => isLast).map((branch) => aboutEnd(branch, record, problem)),
    ),
  ];
}

function startIsLimit({ kind }: VerificationProblem): string {
  return kind === 'linear' ? 'x0 already solves the system' : 'The first two iterates are equal';
}

function noGalerkinIterate({ kind }: VerificationProblem): string {
  return kind === 'linear' ? 'FOM and MPE have no iterate' : 'MPE has no iterate';
}

function aboutEnd(branch: BranchRecord, { latest }: StepRecord, problem: VerificationProblem): string {
  const pair = branch === latest.galerkin ? 'FOM and MPE' : 'GMRES and RRE';
  const [whose, who] = branch.cycle === 1 ? ['', 'all four methods'] : [` after the restart of ${pair}`, 'these two'];
  const dependence = `The differences of successive iterates${whose} become dependent at step ${stepName(problem, branch.index, 'k0')}`;
  if (problem.kind === 'sequence') {
    return `${dependence}, where ${branch.isMissing ? noGalerkinIterate(problem) : 'MPE and RRE coincide'}.`;
  }
  if (!branch.isMissing) return `${dependence}, where ${who} solve the system.`;
  return `${dependence}, where ${noGalerkinIterate(problem)}: A is singular, and no point of the Krylov space solves the system.`;
}

function aboutNearMiss({ nearMiss }: Conclusion, problem: VerificationProblem): Sentence[] {
  if (!nearMiss) return [];
  const { index, isLast, isMissing } = nearMiss;
  const zeros = [
    ...(isLast ? ['the differences are dependent'] : []),
    ...(isMissing ? [noGalerkinIterate(problem)] : []),
  ];
  const event = `${zeros.join(' and ')} at ${stepName(problem, index)}`;
  return [
    (terms) =>
      'This is a near miss. The inputs were taken as binary numbers, in which 0.1 is not exactly one tenth. ' +
      `Read as decimals, they give another result: ${event}. If the decimals are meant, use ${terms.choice('inputs', 'decimal')}.`,
  ];
}

function aboutRelated({ pass, verifiedThrough }: Conclusion, problem: LinearProblem): Sentence[] {
  const { related } = problem;
  if (!related) return [];
  const names = identitiesFor(problem).map(({ name }) => name);
  const aboutStop = (name: string, member: keyof StepRecord['latest'], cause: string) => {
    const stop = pass.records
      .slice(1, verifiedThrough + 1)
      .find(
        ({ latest: { [member]: branch } }) =>
          branch.defects[names.indexOf(name)] === null && !(branch.isLast && branch.isMissing),
      );
    const extent = problem.cycles > 1 ? ' to the end of that cycle' : '';
    return stop ? [`${name} does not apply from ${stepName(problem, stop.index)}${extent}, as ${cause}.`] : [];
  };
  return [
    ...aboutStop('anderson-gmres', 'minimal', 'Anderson acceleration finds no new direction once GMRES has stagnated'),
    ...aboutHypothesis(related),
    ...(holdsForCg(related) ? aboutStop('cg-mpe', 'galerkin', 'CG stops where A shows that it is not definite') : []),
  ];
}

function aboutHypothesis(hypothesis: Hypothesis): Sentence[] {
  const neither = 'cg-mpe and minres-rre do not apply, as';
  switch (hypothesis.code) {
    case 'weight-is-p':
      return [];
    case 'weight-is-p-rounded':
      return [
        `The weight equals the scheme's matrix P to within ${figure(hypothesis.log2Distance)}, so cg-mpe and minres-rre use P itself.`,
      ];
    case 'a-not-hermitian':
      return [
        `${neither} A is ${hypothesis.isRounding ? 'Hermitian only to rounding; (A + A*) / 2 is so exactly' : 'not Hermitian'}.`,
      ];
    case 'p-not-hermitian':
      return [`${neither} the scheme's matrix P is not exactly Hermitian.`];
    case 'weight-is-not-p':
      return [
        (terms) =>
          `${neither} the weight is not a positive multiple of the scheme's matrix P. Use ${terms.choice('scheme', 'jacobi')} with the ` +
          `diagonal of A as the weight, or ${terms.choice('scheme', 'richardson')} with no weight.`,
      ];
  }
}

function aboutControl({ verdict }: Conclusion, { controlWeight, related }: LinearProblem): string[] {
  if (!controlWeight) return [];
  const setUp = related
    ? 'This is a control run: MPE, RRE and Anderson acceleration had another weight than the Krylov methods'
    : 'This is a control run: MPE and RRE had another weight than FOM and GMRES';
  if (verdict === 'violated') return [`${setUp}, so it was meant to fail.`];
  if (verdict === 'inconclusive') return [`${setUp}.`];
  return [
    `${setUp}. It cannot fail here, since the iterates of this problem do not depend on the weight, to within the tolerance.`,
  ];
}

function aboutLinearity(test: Linearity, { verdict }: Conclusion): string {
  const [subject, F] = test.name === 'A' ? ['A', 'A'] : ['the weight', 'M'];
  if (test.departure === null)
    return `Check that ${subject} is linear: test vectors gave results that are out of range.`;
  const departure = `${F} (u + c v) differs from ${F} u + c ${F} v by ${figure(test.departure)} of their size`;
  if (isLinear(test))
    return `On test vectors u and v, with a number c, ${subject} is linear to rounding: ${departure}.`;
  const finding = `On test vectors u and v, with a number c, ${subject} is not linear: ${departure}, where rounding leaves about 1e-16.`;
  if (verdict === 'verified') return finding;
  return (
    `${finding} The identities can hold no more closely than that. Check that ${subject} is linear; for a finite ` +
    'difference, use the exact product, or a tolerance well above this figure.'
  );
}
