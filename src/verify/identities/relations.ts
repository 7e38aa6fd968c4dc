/**
 * The results that tie a minimizing method to its Galerkin partner (Sidi 2017, section 3), and their defining
 * conditions. Each gives the log₂ of its defect, or null where it does not apply. Every norm is that of a residual
 * vector actually formed, and ρ_k and φ_k are the norms of the minimizing and the Galerkin method.
 */
import { type Arithmetic, euclideanNorm, isZero } from '../../scalar/arithmetic.js';
import type { Iterate, Member } from '../methods/family.js';
import type { Claims, IterateHistory } from '../methods/iterate-history.js';
import { EXACT, FAILED, relativeTo } from './defect-norm.js';

export interface Situation extends Claims {
  /** No Galerkin iterate has existed since k = 0, so every correction is zero in theory. */
  readonly isStill: boolean;
}

export type Relation = <S, V>(track: IterateHistory<S, V>, situation: Situation) => number | null;

/** Whether a method defines an iterate. At a k0 with no Galerkin iterate, the minimizer is not unique. */
export function isDefined(member: Member, { isLast, isMissing }: Claims): boolean {
  return !isMissing || (member === 'minimal' && !isLast);
}

/** A relation for k < k0 where the Galerkin iterate exists. No residual is zero there. */
function whereGalerkinExists(defect: <S, V>(track: IterateHistory<S, V>, galerkin: Iterate<S, V>) => number): Relation {
  return (track, { isLast, isMissing }) => {
    if (isLast || isMissing) return null;
    const { galerkin, minimal, previous, family } = track;
    if (!galerkin) return FAILED;
    const norms = [galerkin, minimal, previous].map(({ residualNorm }) => residualNorm);
    return includesZero(family.ruler.arithmetic, norms) ? FAILED : defect(track, galerkin);
  };
}

function includesZero<S>(arithmetic: Arithmetic<S>, norms: readonly S[]): boolean {
  return norms.some((norm) => isZero(arithmetic, norm));
}

/** ρ_k² / ρ_{k-1}² and ρ_k² / φ_k²: the recurrences are multiplied by ρ_k², so that nothing overflows. */
function shares<S, V>({ minimal, previous, family }: IterateHistory<S, V>, galerkin: Iterate<S, V>): S[] {
  const { divide, multiply } = family.ruler.arithmetic;
  return [previous, galerkin]
    .map(({ residualNorm }) => divide(minimal.residualNorm, residualNorm))
    .map((ratio) => multiply(ratio, ratio));
}

export const stagnation: Relation = (track, { isLast, isMissing, isStill }) => {
  if (isLast) return null;
  const { family, minimal, previous, stride } = track;
  if (!isMissing) return stride > EXACT ? EXACT : FAILED;
  return family.ruler.vectors(minimal.correction, previous.correction, isStill ? track.firstSize : undefined);
};

export const normRecurrence = /* @__PURE__ */ whereGalerkinExists((track, galerkin) => {
  const { ruler } = track.family;
  const [old, fresh] = shares(track, galerkin);
  return ruler.scalars(ruler.arithmetic.one, ruler.arithmetic.add(old, fresh));
});

function vectorRecurrence(part: 'residual' | 'correction'): Relation {
  return whereGalerkinExists((track, galerkin) => {
    const { ruler } = track.family;
    return ruler.vectors(
      track.minimal[part],
      ruler.blend(shares(track, galerkin), [track.previous[part], galerkin[part]]),
    );
  });
}

export const residualRecurrence = /* @__PURE__ */ vectorRecurrence('residual');
export const iterateRecurrence = /* @__PURE__ */ vectorRecurrence('correction');

export const decrease = /* @__PURE__ */ whereGalerkinExists(({ minimal, previous, family }) => {
  const { sign, subtract } = family.ruler.arithmetic;
  return sign(subtract(previous.residualNorm, minimal.residualNorm)) > 0 ? EXACT : FAILED;
});

export const peakPlateau = /* @__PURE__ */ whereGalerkinExists((track, galerkin) => {
  const { ruler } = track.family;
  const { one, subtract, sign, sqrt, divide } = ruler.arithmetic;
  const gain = subtract(one, shares(track, galerkin)[0]);
  return sign(gain) > 0 ? ruler.scalars(galerkin.residualNorm, divide(track.minimal.residualNorm, sqrt(gain))) : FAILED;
});

export const inverseSum: Relation = ({ minimal, galerkinNorms, family: { ruler } }, { isLast }) => {
  if (isLast) return null;
  const { arithmetic } = ruler;
  if (includesZero(arithmetic, galerkinNorms)) return FAILED;
  const root = euclideanNorm(
    arithmetic,
    galerkinNorms.map((norm) => arithmetic.divide(minimal.residualNorm, norm)),
  );
  return ruler.scalars(arithmetic.one, arithmetic.multiply(root, root));
};

/** |<z, r>| / (‖z‖ ‖r‖) by the plain inner product, for the family's test vector z. */
function orthogonality(method: Member): Relation {
  return (track, situation) => {
    if (!isDefined(method, situation)) return null;
    const { isLast } = situation;
    const { ruler, plain, tests } = track.family;
    const { arithmetic } = ruler;
    const [iterate, length] = [track[method], ruler.inner.norm(tests[method])];
    if (!iterate || isZero(arithmetic, length)) return FAILED;
    const overlap = plain.dot(
      ruler.blend([arithmetic.divide(arithmetic.one, length)], [tests[method]]),
      iterate.residual,
    );
    return relativeTo(arithmetic.log2Abs(overlap), isLast ? track.firstSize : arithmetic.log2Abs(iterate.residualNorm));
  };
}

export const galerkinCondition = /* @__PURE__ */ orthogonality('galerkin');
export const minimality = /* @__PURE__ */ orthogonality('minimal');
