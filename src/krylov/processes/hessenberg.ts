/** The projected problem H_k y ≈ β e_1, kept triangular by Givens rotations (Saad and Schultz, 1986). */
import type { QrColumn } from '../../orthogonal/weighted-qr.js';
import { type Arithmetic, isNegligible } from '../../scalar/arithmetic.js';

/** The rounding error of a rotated entry, in roundings of its column's norm for each rotation. */
const ROUNDINGS_PER_ROTATION = 8;

/** Column k as it stands before its own rotation, when the square part of H_k is already triangular. */
export interface HessenbergStep<S> {
  /** The last diagonal entry of that square part, and the last entry of its right-hand side. */
  readonly pivot: S;
  readonly rightSide: S;
  /** h_{k+1,k} */
  readonly subdiagonal: S;
  /** The norm of the whole column. */
  readonly norm: S;
  /** Whether the square part is singular to working precision. */
  readonly isSingular: boolean;
}

export class Hessenberg<S> {
  /** `steps[k - 1]` describes step k. */
  readonly steps: HessenbergStep<S>[] = [];
  /** The rotated H, by columns. A last column that depends on the others is left out. */
  readonly R: S[][] = [];
  /** The rotated β e_1, with one entry more than R has columns. */
  readonly g: S[];
  private readonly rotations: { cosine: S; conjugateCosine: S; sine: S }[] = [];

  constructor(
    readonly arithmetic: Arithmetic<S>,
    readonly beta: S,
  ) {
    this.g = [beta];
  }

  /** Whether the Krylov space is invariant and A is singular on it. */
  get isRankDeficient(): boolean {
    return this.R.length < this.steps.length;
  }

  push({ entries, norm, isIndependent }: QrColumn<S>): void {
    const { arithmetic, g } = this;
    const k = this.R.length;
    const column = this.rotate(entries.slice(0, k + 1));
    const [pivot, subdiagonal, rightSide] = [column[k], entries[k + 1], g[k]];
    const isSingular = isNegligible(arithmetic, pivot, norm, ROUNDINGS_PER_ROTATION * (k + 1));
    this.steps.push({ pivot, rightSide, subdiagonal, norm, isSingular });
    if (isSingular && !isIndependent) return;

    // [conj(c) s; -s c] takes (pivot, subdiagonal) to (length, 0); s is real, as the subdiagonal is.
    column[k] = arithmetic.hypot(pivot, subdiagonal);
    const cosine = arithmetic.divide(pivot, column[k]);
    const sine = arithmetic.divide(subdiagonal, column[k]);
    const conjugateCosine = arithmetic.conjugate(cosine);
    this.rotations.push({ cosine, conjugateCosine, sine });
    this.R.push(column);
    g[k] = arithmetic.multiply(conjugateCosine, rightSide);
    g.push(arithmetic.negate(arithmetic.multiply(sine, rightSide)));
  }

  private rotate(column: S[]): S[] {
    const { arithmetic, rotations } = this;
    for (let i = 0; i < rotations.length; i++) {
      const { cosine, conjugateCosine, sine } = rotations[i];
      const upper = column[i];
      const lower = column[i + 1];
      column[i] = arithmetic.add(arithmetic.multiply(conjugateCosine, upper), arithmetic.multiply(sine, lower));
      column[i + 1] = arithmetic.subtract(arithmetic.multiply(cosine, lower), arithmetic.multiply(sine, upper));
    }
    return column;
  }
}

/** How a method picks w_k = x_0 + V_k y from the Krylov space, after k ≥ 1 steps. */
export interface Projection {
  /** The norm of the residual of w_k, or null where w_k does not exist. */
  residualNorm<S>(hessenberg: Hessenberg<S>): S | null;
  /**
   * The y of w_k or, where that does not exist, of the last iterate that does: empty for x_0.
   * `isFinal` says that A is singular on the whole Krylov space, and that any y with the least residual will do.
   */
  coefficients<S>(hessenberg: Hessenberg<S>, isFinal?: boolean): S[];
}
