/**
 * The 1-norm of a matrix that is known only by its products, from below, and seldom by more than a factor of 3.
 * W. W. Hager, SIAM J. Sci. Stat. Comput. 5 (1984) 311-316; N. J. Higham, ACM Trans. Math. Softw. 14 (1988) 381-396.
 */
import { hypot } from '../scalar/elementary.js';
import { type Field, fieldOf, imaginaryPart, lengthOf, realPart, type Vector, zeroVector } from '../sparse/vector.js';

export type VectorMap = (x: Vector) => Vector;

export const MOST_ROUNDS = 5;

function modulusAt(re: Float64Array, im: Float64Array | null, i: number): number {
  return im ? hypot(re[i], im[i]) : Math.abs(re[i]);
}

/** Replaces each entry by its sign, and returns the 1-norm that the vector had. */
function takeSigns(x: Vector): number {
  const [re, im] = [realPart(x), imaginaryPart(x)];
  let norm = 0;
  for (let i = 0; i < re.length; i++) {
    const size = modulusAt(re, im, i);
    norm += size;
    re[i] = size > 0 ? re[i] / size : 1;
    if (im && size > 0) im[i] /= size;
  }
  return norm;
}

/** Where the largest entry is; `preferred` if none is larger than that one. */
function largestAt(x: Vector, preferred: number): number {
  const [re, im] = [realPart(x), imaginaryPart(x)];
  let [index, largest] = [preferred, modulusAt(re, im, preferred)];
  for (let i = 0; i < re.length; i++) {
    const size = modulusAt(re, im, i);
    if (size > largest) [index, largest] = [i, size];
  }
  return index;
}

/** From x, of norm 1, moves to the column that the gradient favours, for as long as ‖B x‖₁ grows. Returns the largest. */
function ascend(x: Vector, apply: VectorMap, applyAdjoint: VectorMap, rounds: number): number {
  const [n, field] = [lengthOf(x), fieldOf(x)];
  let signs = apply(x);
  let estimate = takeSigns(signs);
  for (let round = 0, column = 0; round < rounds; round++) {
    const previous = column;
    column = largestAt(applyAdjoint(signs), previous);
    if (round > 0 && column === previous) break;
    const unit = zeroVector(n, field);
    realPart(unit)[column] = 1;
    signs = apply(unit);
    const norm = takeSigns(signs);
    if (!(norm > estimate)) break;
    estimate = norm;
  }
  return estimate;
}

/**
 * It starts from a constant vector, and again from one whose entries alternate and grow, which catches the matrices on
 * which the first ascent stalls. Each start takes one product, and each of its rounds two; two rounds are the rule.
 * The maps may return their argument, or the same array each time; what they return is overwritten.
 */
export function estimateOneNorm(
  n: number,
  field: Field,
  apply: VectorMap,
  applyAdjoint: VectorMap,
  rounds = MOST_ROUNDS,
  secondRounds = 0,
): number {
  if (n === 0) return 0;
  const constant = zeroVector(n, field);
  realPart(constant).fill(1 / n);
  if (n === 1) return takeSigns(apply(constant));
  const alternating = zeroVector(n, field);
  const entries = realPart(alternating);
  for (let i = 0; i < n; i++) entries[i] = ((i % 2 === 0 ? 2 : -2) * (1 + i / (n - 1))) / (3 * n);
  return Math.max(
    ascend(constant, apply, applyAdjoint, rounds),
    ascend(alternating, apply, applyAdjoint, secondRounds),
  );
}
