/** The projected problem H_k y ≈ β e_1, kept triangular by Givens rotations (Saad and Schultz, 1986). */
import { GivensRotation } from '../../orthogonal/givens.js';
import type { QrColumn } from '../../orthogonal/weighted-qr.js';
import { type Arithmetic, isNegligible } from '../../scalar/arithmetic.js';
import type { Failure, Step } from '../method.js';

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
  private readonly rotations: GivensRotation<S>[] = [];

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
    const { arithmetic, g, rotations } = this;
    const k = this.R.length;
    const column = entries.slice(0, k + 1);
    for (let i = 0; i < k; i++) rotations[i].apply(column, i);
    const [pivot, subdiagonal, rightSide] = [column[k], entries[k + 1], g[k]];
    const isSingular = isNegligible(arithmetic, pivot, norm, ROUNDINGS_PER_ROTATION * (k + 1));
    this.steps.push({ pivot, rightSide, subdiagonal, norm, isSingular });
    if (isSingular && !isIndependent) return;

    const rotation = new GivensRotation(arithmetic, pivot, subdiagonal);
    rotations.push(rotation);
    column[k] = rotation.length;
    this.R.push(column);
    g.push(arithmetic.zero);
    rotation.apply(g, k);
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

const SINGULAR: Failure = { code: 'singular-projection', mayRestart: true };

/** How the step went whose column has just been pushed. */
export function stepOf<S>(hessenberg: Hessenberg<S>, projection: Projection, column: QrColumn<S>): Step {
  const norm = projection.residualNorm(hessenberg);
  return {
    estimate: norm === null ? Infinity : hessenberg.arithmetic.real(norm),
    isLast: !column.isIndependent,
    failure: hessenberg.isRankDeficient ? SINGULAR : undefined,
  };
}
