/** The condition of U_k, and how far rounding can have moved r_kk and α. All sizes are log₂. */
import type { Differences } from '../../extrapolation/differences.js';
import { log2Norm } from './logarithms.js';

export class Conditioning {
  /** ‖R_k‖ ‖R_k⁻¹‖ in the Frobenius norm, for the last k with independent differences. */
  condition = 0;
  /** The rounding error of U_k c. It is that of r_kk, and of α times the least residual of order k - 1. */
  noise = -Infinity;
  private norm = -Infinity;
  private inverseNorm = -Infinity;
  /** The rounding error of each u_i. */
  private readonly errors: number[] = [];

  /** Takes in a new u_k, whose iterates have the error `inherited`, and whose products lose `roundoff` of its size. */
  push<S, V>({ space, R, c, order: k, isDependent }: Differences<S, V>, inherited: number, roundoff: number): void {
    const { log2Abs } = space.arithmetic;
    const [size, coefficients] = [log2Norm(R[k].map(log2Abs)), c.map(log2Abs)];
    this.errors.push(log2Norm([inherited, size + roundoff]));
    this.noise = log2Norm(coefficients.map((coefficient, i) => coefficient + this.errors[i]));
    if (isDependent) return;
    // Column k of R⁻¹ is c / r_kk.
    this.norm = log2Norm([this.norm, size]);
    this.inverseNorm = log2Norm([this.inverseNorm, log2Norm(coefficients) - log2Abs(R[k][k])]);
    if (Number.isFinite(this.norm + this.inverseNorm)) this.condition = this.norm + this.inverseNorm;
  }
}
