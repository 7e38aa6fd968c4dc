/** Small upper triangular matrices, stored by columns. Each function uses the leading block that fits its vector. */
import type { Arithmetic } from '../scalar/arithmetic.js';

/** Entry (i, j) is `R[j][i]`. */
export type UpperTriangular<S> = readonly (readonly S[])[];

/** R⁻¹ b */
export function solveUpper<S>(arithmetic: Arithmetic<S>, R: UpperTriangular<S>, b: readonly S[]): S[] {
  const y = [...b];
  for (let j = y.length - 1; j >= 0; j--) {
    y[j] = arithmetic.divide(y[j], R[j][j]);
    for (let i = 0; i < j; i++) y[i] = arithmetic.subtract(y[i], arithmetic.multiply(R[j][i], y[j]));
  }
  return y;
}

/** R⁻* b */
export function solveUpperAdjoint<S>(arithmetic: Arithmetic<S>, R: UpperTriangular<S>, b: readonly S[]): S[] {
  const y = [...b];
  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < j; i++)
      y[j] = arithmetic.subtract(y[j], arithmetic.multiply(arithmetic.conjugate(R[j][i]), y[i]));
    y[j] = arithmetic.divide(y[j], arithmetic.conjugate(R[j][j]));
  }
  return y;
}

/** R x */
export function multiplyUpper<S>(arithmetic: Arithmetic<S>, R: UpperTriangular<S>, x: readonly S[]): S[] {
  const y = x.map(() => arithmetic.zero);
  for (let j = 0; j < x.length; j++) {
    for (let i = 0; i <= j; i++) y[i] = arithmetic.add(y[i], arithmetic.multiply(R[j][i], x[j]));
  }
  return y;
}
