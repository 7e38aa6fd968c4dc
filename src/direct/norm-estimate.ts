/**
 * The 1-norm of a matrix that is known only by its products, from below, and seldom by more than a factor of 3.
 * W. W. Hager, SIAM J. Sci. Stat. Comput. 5 (1984) 311-316; N. J. Higham, ACM Trans. Math. Softw. 14 (1988) 381-396.
 */
import { hypot } from '../scalar/elementary.js';
import { type Field, imaginaryPart, realPart, type Vector, zeroVector } from '../sparse/vector.js';

export type VectorMap = (x: Vector) => Vector;

const MOST_ROUNDS = 5;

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

/**
 * It takes about five products, and at most 2 `rounds` + 2. The maps may return their argument, or the same array each
 * time; what they return is overwritten.
 */
export function estimateOneNorm(
  n: number,
  field: Field,
  apply: VectorMap,
  applyAdjoint: VectorMap,
  rounds = MOST_ROUNDS,
): number {
  if (n === 0) return 0;
  let x = zeroVector(n, field);
  realPart(x).fill(1 / n);
  let signs = apply(x);
  let estimate = takeSigns(signs);
  for (let round = 0, column = 0; round < rounds && n > 1; round++) {
    const previous = column;
    column = largestAt(applyAdjoint(signs), previous);
    if (round > 0 && column === previous) break;
    x = zeroVector(n, field);
    realPart(x)[column] = 1;
    signs = apply(x);
    const norm = takeSigns(signs);
    if (!(norm > estimate)) break;
    estimate = norm;
  }
  if (n === 1) return estimate;
  // Entries that alternate and grow catch the matrices on which the ascent stalls.
  x = zeroVector(n, field);
  const alternating = realPart(x);
  for (let i = 0; i < n; i++) alternating[i] = (i % 2 === 0 ? 1 : -1) * (1 + i / (n - 1));
  return Math.max(estimate, (2 * takeSigns(apply(x))) / (3 * n));
}
