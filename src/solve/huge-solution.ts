/** A second look at an x so large that rounding in A x exceeds the tolerance. Its residual may be small by chance. */
import type { PreparedSystem } from '../krylov/driver/prepared-system.js';
import type { Problem } from '../krylov/driver/problem.js';
import type { Strictness } from '../krylov/driver/row-scaled-rule.js';
import { ROUNDING } from '../krylov/driver/row-scaling.js';
import { isConverged } from '../krylov/driver/solution.js';
import { largestModulus, signedModuli } from '../sparse/magnitudes.js';
import { mapParts, type Vector } from '../sparse/vector.js';
import { accurateResidual } from './accurate-residual.js';
import type { Attempt } from './attempt-log.js';

/** Rounding below this share of b is that of an x of ordinary size. */
const ORDINARY_ROUNDING = 2 ** -40;

/** The attempt, or what is left of its claims once its residual has been formed accurately. */
export function withAccurateResidual(
  attempt: Attempt,
  system: PreparedSystem,
  { b, tolerance }: Problem,
  strictness: Strictness,
): Attempt {
  const [{ rows }, { x }] = [system, attempt];
  if (!rows || system.operators.weight) return attempt;
  const { mayExcuse, scales = rows.scales } = strictness;
  const rtol = Math.max(tolerance.rtol, ORDINARY_ROUNDING);
  const hasChosenTest = tolerance.atol > 0 && attempt.residualNorm <= tolerance.atol;
  const terms = rows.termSizes(x);
  const ofTerms = system.largestOfParts(largestScaled(scales, terms));
  const ofB = system.largestOfParts(largestScaled(scales, b));
  if (hasChosenTest || ROUNDING * ofTerms <= rtol * ofB) return attempt;

  const residual = accurateResidual(rows.matrix, rows.operandOf(x), b);
  const scaledNorm = (v: Vector) => system.normOf(mapParts(v, (part) => part.map((entry, i) => scales[i] * entry)));
  const scaled = scaledNorm(residual) / scaledNorm(b);
  if (!(scaled > rtol && scaled < Infinity)) return attempt;
  const [residualNorm, normOfB] = [system.normOf(residual), system.normOf(b)];
  const relativeResidual = residualNorm / normOfB;
  const merit = Math.max(scaled, relativeResidual);
  const sizes = {
    size: system.largestOfParts(largestModulus(x)),
    rounding: (ROUNDING * system.normOf(terms)) / normOfB,
  };
  if (!isConverged(attempt)) {
    return 2 * attempt.merit < scaled ? { ...attempt, residualNorm, relativeResidual, merit } : attempt;
  }
  if (mayExcuse && scaled <= Math.sqrt(rtol)) {
    return { ...attempt, ...sizes, outcome: { ...attempt.outcome, ending: { code: 'scaled-test-excused' } } };
  }
  const outcome = { ...attempt.outcome, ending: { code: 'at-rounding' as const } };
  return { ...attempt, ...sizes, residualNorm, relativeResidual, merit, isDone: false, outcome };
}

function largestScaled(scales: Float64Array, v: Vector): number {
  const sizes = signedModuli(v);
  let largest = 0;
  for (let i = 0; i < sizes.length; i++) {
    if (scales[i] * Math.abs(sizes[i]) > largest) largest = scales[i] * Math.abs(sizes[i]);
  }
  return largest;
}
