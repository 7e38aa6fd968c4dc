/**
 * Whether CG and MINRES can be compared with MPE and RRE. Preconditioned by P, they are FOM and GMRES for P⁻¹ A in the
 * inner product of P, provided that A is Hermitian and P is Hermitian and positive definite.
 */
import { InnerProduct, innerProduct } from '../../orthogonal/inner-product.js';
import type { LinearMap, Space } from '../../space/space.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import { irregularVector, SchemeSystem } from '../methods/system.js';
import { log2Norm } from '../precision/logarithms.js';
import { atPrecision } from '../precision/working-precision.js';
import { functionInput, inputSpread, type LinearProblem } from '../problem.js';

/** A positive multiple of P gives the same iterates as P, and counts as P. */
export type Hypothesis =
  | { readonly code: 'weight-is-p' }
  | { readonly code: 'weight-is-p-rounded'; readonly log2Distance: number }
  | { readonly code: 'weight-is-not-p' }
  | { readonly code: 'p-not-hermitian' }
  | { readonly code: 'a-not-hermitian'; readonly isRounding: boolean };

/** A weight within this relative distance of P is P, formed in doubles. */
const LOG2_ROUNDED = -36;
/** What a function may show of an error that is only the rounding of doubles. */
const LOG2_FUNCTION_NOISE = -44;

export function holdsForCg(hypothesis: Hypothesis): boolean {
  return hypothesis.code === 'weight-is-p' || hypothesis.code === 'weight-is-p-rounded';
}

/** P⁻¹ is known only by its action, so it is tested on irregular vectors, with bits enough to show the least input. */
export function testHypothesis(problem: LinearProblem): Hypothesis {
  const { A, weight } = problem;
  if (typeof A !== 'function' && findNonHermitianEntry(A, 0)) {
    return { code: 'a-not-hermitian', isRounding: findNonHermitianEntry(A) === null };
  }
  const exactBits = inputSpread(problem) + 128;
  const [precision, noise] = functionInput(problem)
    ? (['double', LOG2_FUNCTION_NOISE] as const)
    : [exactBits + 128, -exactBits];
  return atPrecision(problem, precision, ({ space }): Hypothesis => {
    const { applyA, precondition, irregular } = new SchemeSystem(space, problem);
    if (typeof A === 'function' && !(log2Asymmetry(space, applyA) <= noise)) {
      return { code: 'a-not-hermitian', isRounding: false };
    }
    const image = space.allocate();
    precondition(innerProduct(space, weight).weigh(irregular), image);
    const log2Distance = log2DistanceFromMultiple(space, image, irregular);
    if (log2Distance <= noise) return { code: 'weight-is-p' };
    if (!(log2Asymmetry(space, precondition) <= noise)) return { code: 'p-not-hermitian' };
    return log2Distance <= LOG2_ROUNDED ? { code: 'weight-is-p-rounded', log2Distance } : { code: 'weight-is-not-p' };
  });
}

/** |u* F v - (F u)* v|, relative to its terms. */
function log2Asymmetry<S, V>(space: Space<S, V>, map: LinearMap<V>): number {
  const { subtract, log2Abs } = space.arithmetic;
  const euclidean = new InnerProduct(space, null);
  const [u, v, Fu, Fv] = [irregularVector(space, 0), irregularVector(space, 1), space.allocate(), space.allocate()];
  map(u, Fu);
  map(v, Fv);
  const gap = log2Abs(subtract(space.dots([u], Fv)[0], space.dots([Fu], v)[0]));
  const [size, ...images] = [u, Fu, Fv].map((x) => log2Abs(euclidean.norm(x)));
  return gap === -Infinity ? gap : gap - size - log2Norm(images);
}

/** The least ‖y - c z‖ / ‖y‖ over real c > 0. It overwrites y. */
function log2DistanceFromMultiple<S, V>(space: Space<S, V>, y: V, z: V): number {
  const { one, add, conjugate, ldexp, divide, negate, sign, log2Abs } = space.arithmetic;
  const euclidean = new InnerProduct(space, null);
  const size = log2Abs(euclidean.norm(y));
  const [overlap, square] = space.dots([y, z], z);
  const c = divide(ldexp(add(overlap, conjugate(overlap)), -1), square);
  if (!(sign(c) > 0)) return 0;
  space.combine([one, negate(c)], [y, z], y);
  return log2Abs(euclidean.norm(y)) - size;
}
