/**
 * The results that tie a minimizing method to its Galerkin partner (Sidi 2017, section 3), and their defining
 * conditions. Each gives the log₂ of its defect, or null where it does not apply. Every norm is that of a residual
 * vector actually formed, and ρ_k and φ_k are the norms of the minimizing and the Galerkin method.
 */
import { type Arithmetic, euclideanNorm, isZero } from '../../scalar/arithmetic.js';
import type { Iterate, Member } from '../methods/family.js';
import type { Claims, IterateHistory } from '../methods/iterate-history.js';
import { EXACT, FAILED, relativeTo } from './defect-norm.js';

export interface StepFlags extends Claims {
  /** No Galerkin iterate has existed since k = 0, so every correction is zero in theory. */
  readonly isAtStart: boolean;
}

export type Relation = <S, V>(history: IterateHistory<S, V>, flags: StepFlags) => number | null;

/** Whether a method defines an iterate. At a k0 with no Galerkin iterate, the minimizer is not unique. */
export function isDefined(member: Member, { isLast, isMissing }: Claims): boolean {
  return !isMissing || (member === 'minimal' && !isLast);
}

/** A relation for k < k0 where the Galerkin iterate exists. No residual is zero there. */
function whereGalerkinExists(
  defect: <S, V>(history: IterateHistory<S, V>, galerkin: Iterate<S, V>) => number,
): Relation {
  return (history, { isLast, isMissing }) => {
    if (isLast || isMissing) return null;
    const { galerkin, minimal, previous, family } = history;
    if (!galerkin) return FAILED;
    const norms = [galerkin, minimal, previous].map(({ residualNorm }) => residualNorm);
    return includesZero(family.metric.arithmetic, norms) ? FAILED : defect(history, galerkin);
  };
}

function includesZero<S>(arithmetic: Arithmetic<S>, norms: readonly S[]): boolean {
  return norms.some((norm) => isZero(arithmetic, norm));
}

/** ρ_k² / ρ_{k-1}² and ρ_k² / φ_k²: the recurrences are multiplied by ρ_k², so that nothing overflows. */
function shares<S, V>({ minimal, previous, family }: IterateHistory<S, V>, galerkin: Iterate<S, V>): S[] {
  const { divide, multiply } = family.metric.arithmetic;
  return [previous, galerkin]
    .map(({ residualNorm }) => divide(minimal.residualNorm, residualNorm))
    .map((ratio) => multiply(ratio, ratio));
}

export const stagnation: Relation = (history, { isLast, isMissing, isAtStart }) => {
  if (isLast) return null;
  const { family, minimal, previous, log2StepLength } = history;
  if (!isMissing) return log2StepLength > EXACT ? EXACT : FAILED;
  return family.metric.vectorDefect(
    minimal.correction,
    previous.correction,
    isAtStart ? history.log2FirstNorm : undefined,
  );
};

export const normRecurrence = /* @__PURE__ */ whereGalerkinExists((history, galerkin) => {
  const { metric } = history.family;
  const [old, fresh] = shares(history, galerkin);
  return metric.scalarDefect(metric.arithmetic.one, metric.arithmetic.add(old, fresh));
});

function vectorRecurrence(part: 'residual' | 'correction'): Relation {
  return whereGalerkinExists((history, galerkin) => {
    const { metric } = history.family;
    return metric.vectorDefect(
      history.minimal[part],
      metric.combination(shares(history, galerkin), [history.previous[part], galerkin[part]]),
    );
  });
}

export const residualRecurrence = /* @__PURE__ */ vectorRecurrence('residual');
export const iterateRecurrence = /* @__PURE__ */ vectorRecurrence('correction');

export const decrease = /* @__PURE__ */ whereGalerkinExists(({ minimal, previous, family }) => {
  const { sign, subtract } = family.metric.arithmetic;
  return sign(subtract(previous.residualNorm, minimal.residualNorm)) > 0 ? EXACT : FAILED;
});

export const peakPlateau = /* @__PURE__ */ whereGalerkinExists((history, galerkin) => {
  const { metric } = history.family;
  const { one, subtract, sign, sqrt, divide } = metric.arithmetic;
  const gain = subtract(one, shares(history, galerkin)[0]);
  return sign(gain) > 0
    ? metric.scalarDefect(galerkin.residualNorm, divide(history.minimal.residualNorm, sqrt(gain)))
    : FAILED;
});

export const inverseSum: Relation = ({ minimal, galerkinNorms, family: { metric } }, { isLast }) => {
  if (isLast) return null;
  const { arithmetic } = metric;
  if (includesZero(arithmetic, galerkinNorms)) return FAILED;
  const root = euclideanNorm(
    arithmetic,
    galerkinNorms.map((norm) => arithmetic.divide(minimal.residualNorm, norm)),
  );
  return metric.scalarDefect(arithmetic.one, arithmetic.multiply(root, root));
};

/** |<z, r>| / (‖z‖ ‖r‖) by the plain inner product, for the family's test vector z. */
function orthogonality(method: Member): Relation {
  return (history, flags) => {
    if (!isDefined(method, flags)) return null;
    const { isLast } = flags;
    const { metric, plain, tests } = history.family;
    const { arithmetic } = metric;
    const [iterate, test] = [history[method], tests[method]];
    const log2Length = metric.log2Norm(test);
    if (!iterate || !Number.isFinite(log2Length)) return FAILED;
    const reference = isLast ? history.log2FirstNorm : arithmetic.log2Abs(iterate.residualNorm);
    const cosine = (z: typeof test, log2Norm: number) =>
      relativeTo(arithmetic.log2Abs(plain.dot(z, iterate.residual)), reference + log2Norm);
    if (arithmetic.isUnbounded) return cosine(test, log2Length);
    // In doubles the product could leave the range unless z is a unit vector.
    return cosine(metric.combination([arithmetic.divide(arithmetic.one, metric.inner.norm(test))], [test]), 0);
  };
}

export const galerkinCondition = /* @__PURE__ */ orthogonality('galerkin');
export const minimality = /* @__PURE__ */ orthogonality('minimal');
