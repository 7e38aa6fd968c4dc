import type { Arithmetic } from '../scalar/arithmetic.js';

/**
 * The upper triangular S in W = Q S, which ties stored vectors W to an orthonormal Q that is never formed.
 * Most columns are often those of the identity, and cost nothing. Each method works in place.
 */
export class SkewFactor<S> {
  /** Null for a column of the identity. The diagonal is real. */
  readonly columns: (readonly S[] | null)[] = [];

  constructor(private readonly arithmetic: Arithmetic<S>) {}

  /** S⁻* d: from the inner products of a vector with W to its coordinates in Q. */
  solveAdjoint(d: S[]): S[] {
    const { arithmetic, columns } = this;
    for (let j = 0; j < d.length; j++) {
      const column = columns[j];
      if (!column) continue;
      let rest = d[j];
      for (let i = 0; i < j; i++)
        rest = arithmetic.subtract(rest, arithmetic.multiply(arithmetic.conjugate(column[i]), d[i]));
      d[j] = arithmetic.divide(rest, column[j]);
    }
    return d;
  }

  /** S⁻¹ r: from coordinates in Q to coefficients of W. */
  solve(r: S[]): S[] {
    const { arithmetic, columns } = this;
    for (let j = r.length - 1; j >= 0; j--) {
      const column = columns[j];
      if (!column) continue;
      const solved = arithmetic.divide(r[j], column[j]);
      r[j] = solved;
      for (let i = 0; i < j; i++) r[i] = arithmetic.subtract(r[i], arithmetic.multiply(column[i], solved));
    }
    return r;
  }

  /** r ← r + S t, where t has its last entries in `tail` and zeros before them. */
  addProduct(tail: readonly S[], r: S[]): S[] {
    const { arithmetic, columns } = this;
    for (let j = r.length - tail.length, k = 0; k < tail.length; j++, k++) {
      const column = columns[j];
      if (!column) r[j] = arithmetic.add(r[j], tail[k]);
      else for (let i = 0; i <= j; i++) r[i] = arithmetic.add(r[i], arithmetic.multiply(column[i], tail[k]));
    }
    return r;
  }
}
