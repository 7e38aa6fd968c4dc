/** Small upper triangular matrices, stored by columns. Each function uses the leading block that fits its vector. */
import type { Arithmetic } from '../scalar/arithmetic.js';

/** Entry (i, j) is `R[j][i]`. */
export type UpperTriangular<S> = readonly (readonly S[])[];

/** R⁻¹ b */
export function solveUpper<S>(arithmetic: Arithmetic<S>, R: UpperTriangular<S>, b: readonly S[]): S[] {
  const [y, minusY, sum] = [[...b], [...b], arithmetic.createSum()];
  for (let i = y.length - 1; i >= 0; i--) {
    sum.add(b[i]);
    for (let j = y.length - 1; j > i; j--) sum.addProduct(R[j][i], minusY[j]);
    y[i] = arithmetic.divide(sum.take(), R[i][i]);
    minusY[i] = arithmetic.negate(y[i]);
  }
  return y;
}

/** R⁻* b. Its first entries do not depend on the later columns, and are not computed again if they are `known`. */
export function solveUpperAdjoint<S>(
  arithmetic: Arithmetic<S>,
  R: UpperTriangular<S>,
  b: readonly S[],
  known: readonly S[] = [],
): S[] {
  const [y, minusY, sum] = [[...known], known.map(arithmetic.negate), arithmetic.createSum()];
  for (let j = known.length; j < b.length; j++) {
    sum.add(b[j]);
    for (let i = 0; i < j; i++) sum.addConjugateProduct(R[j][i], minusY[i]);
    y[j] = arithmetic.divide(sum.take(), arithmetic.conjugate(R[j][j]));
    minusY[j] = arithmetic.negate(y[j]);
  }
  return y;
}

/** R x */
export function multiplyUpper<S>(arithmetic: Arithmetic<S>, R: UpperTriangular<S>, x: readonly S[]): S[] {
  const sum = arithmetic.createSum();
  return x.map((_, i) => {
    for (let j = i; j < x.length; j++) sum.addProduct(R[j][i], x[j]);
    return sum.take();
  });
}
