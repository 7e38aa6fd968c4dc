/** The matrix M of the inner product, as users give it. */
import { invalid, KrylovError } from '../errors.js';
import { type CheckedOperator, checkOperator, type Operator } from '../space/operator.js';
import {
  asVector,
  checkVector,
  type Field,
  hasParts,
  imaginaryPart,
  isArrayLike,
  realPart,
  type Vector,
} from '../sparse/vector.js';
import { checkDefinite } from './definite.js';

/**
 * The M of `<y, z> = y* M z`: a vector of positive numbers (a diagonal), or a Hermitian positive definite operator.
 * A matrix is checked for symmetry and a positive diagonal, and proved definite up to order 1000.
 */
export type Weight<F extends Field = Field> = ArrayLike<number> | Operator<F>;

/** Null is the identity, and a `Float64Array` a diagonal. */
export type CheckedWeight = null | Float64Array | CheckedOperator;

/** The user's `weight` as a vector or an operator, before any check of its length or values. */
export function asWeight(input: unknown): Vector | CheckedOperator {
  if (typeof input === 'function') return checkOperator('weight', input);
  if (typeof input !== 'object' || input === null) {
    throw invalid('weight', 'a vector of positive numbers, a matrix or a function', input);
  }
  const entries = hasParts(input) ? input.re : input;
  return isArrayLike(entries) && !isArrayLike(entries[0]) ? asVector('weight', input) : checkOperator('weight', input);
}

/** Checks the user's `weight` for vectors of length n. The result may share the user's storage. */
export function checkWeight(input: unknown, n: number): CheckedWeight {
  if (input === undefined) return null;
  const matrix = asWeight(input);
  if (typeof matrix === 'function') return matrix;
  if (!('rows' in matrix)) return checkDiagonal(matrix, n);
  if (matrix.rows !== n) {
    throw new KrylovError(
      (terms) => `${terms.input('weight')} is ${matrix.rows} by ${matrix.rows}, but must be ${n} by ${n}.`,
    );
  }
  return checkDefinite(matrix);
}

function checkDiagonal(input: unknown, n: number): Float64Array {
  const vector = checkVector('weight', input, n);
  const [re, im] = [realPart(vector), imaginaryPart(vector)];
  for (let i = 0; i < n; i++) {
    if (im?.[i])
      throw new KrylovError(
        ({ entry }) => `${entry('weight', i)} must be real and positive, but has the imaginary part ${im[i]}.`,
      );
    if (re[i] <= 0)
      throw invalid(({ entry }) => entry('weight', i), 'positive, as every entry of a diagonal weight', re[i]);
  }
  return re;
}
