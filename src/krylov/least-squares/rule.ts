/**
 * When x solves a least-squares problem: ‖r̄‖ <= max(rtol ‖b‖, atol), or else ‖Ā* r̄‖ <= rtol ‖Ā‖ ‖r̄‖, which makes x the
 * exact solution for a matrix within rtol ‖Ā‖ of Ā (Stewart, 1977). The second test overlooks columns that are small
 * beside ‖Ā‖, so a run goes on until r̄ is as nearly orthogonal to each column, if rounding allows.
 */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import type { EndingCode, WarningFacts } from '../../outcome/outcome.js';
import { hypot } from '../../scalar/elementary.js';
import { vectorFrom } from '../../space/space.js';
import type { Csr } from '../../sparse/csr.js';
import { largestModulus, signedModuli } from '../../sparse/magnitudes.js';
import type { Tolerance } from '../driver/problem.js';
import type { Bidiagonalization, RectangularSystem } from '../processes/bidiagonalization.js';
import type { Misfit } from './lsmr-cycle.js';

/** The relative error that a product with A may have. To aim lower is to take a null vector for a singular vector. */
export const PRODUCT_ROUNDING = 2 ** -48;
/** A cosine of this many times the tolerance draws a warning. */
const MISLEADING = 1000;

/** An iterate by its recomputed residuals. */
export interface Judgement extends Misfit {
  /** ‖b - A x‖ and ‖x‖ */
  readonly undamped: number;
  readonly size: number;
  /** The largest cosine between r̄ and a column of Ā. It is 0 unless A is a matrix and x passes the second test alone. */
  readonly cosine: number;
}

export class LeastSquaresRule<S, V> {
  readonly normOfB: number;
  readonly target: number;
  /** A lower bound on ‖Ā‖, which the run raises. */
  normOfA: number;
  private readonly inner: InnerProduct<S, V>;
  private columns?: { readonly reciprocalNorms: V; readonly cosines: V };

  constructor(
    private readonly system: RectangularSystem<S, V>,
    private readonly matrix: Csr | null,
    readonly tolerance: Tolerance,
  ) {
    const { domain, range, b, damp } = system;
    this.inner = new InnerProduct(domain, null);
    this.normOfB = range.arithmetic.real(new InnerProduct(range, null).norm(b));
    this.target = Math.max(tolerance.rtol * this.normOfB, tolerance.atol);
    this.normOfA = hypot(matrix ? largestModulus(matrix.values) : 0, damp);
  }

  /** `process` has just been started from x. */
  judge(process: Bidiagonalization<S, V>, x: V): Judgement {
    const { real } = this.system.domain.arithmetic;
    const misfit = { residual: real(process.beta), gradient: real(process.alpha) };
    const isInDoubt = misfit.gradient > 0 && this.passOf(misfit) === 'least-residual';
    const cosine = isInDoubt ? this.largestCosine(process.v, misfit.gradient) : 0;
    return { ...misfit, undamped: real(process.upperNorm), size: real(this.inner.norm(x)), cosine };
  }

  passOf({ residual, gradient }: Misfit): EndingCode | null {
    if (residual <= this.target) return 'converged';
    return gradient <= this.tolerance.rtol * this.normOfA ? 'least-residual' : null;
  }

  isDone(judgement: Judgement): boolean {
    const pass = this.passOf(judgement);
    if (pass === 'least-residual' && this.isZeroByDamping(judgement)) return false;
    return pass !== null && judgement.cosine <= this.tolerance.rtol;
  }

  /** Where damp is most of ‖Ā‖, x = 0 can pass with no correct digit. One step finds the solution, near A* b / damp². */
  private isZeroByDamping({ size, gradient }: Judgement): boolean {
    return size === 0 && gradient > 0 && 2 * this.system.damp > this.normOfA;
  }

  /** Where r̄ is small, the rounding in b - A x alone can fail the second test. It must then hold with ‖b‖ for ‖r̄‖. */
  isExcused({ residual, gradient, size }: Judgement): boolean {
    const { normOfA, normOfB } = this;
    const rounding = PRODUCT_ROUNDING * (normOfA * size + normOfB);
    return (gradient / normOfA) * residual <= Math.min(rounding, this.tolerance.rtol * normOfB);
  }

  /** The relative backward error by which iterates are compared. */
  meritOf({ residual, gradient }: Misfit): number {
    return Math.min(residual / this.normOfB, gradient / this.normOfA);
  }

  warningsFor({ cosine, residual }: Judgement): WarningFacts[] {
    const expected = Math.max(this.tolerance.rtol, (PRODUCT_ROUNDING * this.normOfB) / residual);
    return cosine > MISLEADING * expected ? [{ code: 'badly-scaled', columnCosine: cosine }] : [];
  }

  /** For Ā* r̄ / ‖r̄‖ = gradient · v. */
  private largestCosine(v: V, gradient: number): number {
    const { matrix, system } = this;
    if (!matrix) return 0;
    const { domain, damp } = system;
    const unit = hypot(largestModulus(matrix.values), damp);
    this.columns ??= {
      reciprocalNorms: vectorFrom(domain, reciprocalColumnNorms(matrix, damp, unit)),
      cosines: domain.allocate(),
    };
    domain.multiplyEntries(this.columns.reciprocalNorms, v, this.columns.cosines);
    return (gradient / unit) * domain.arithmetic.real(domain.largestPart(this.columns.cosines));
  }
}

/** unit / ‖column j of Ā‖, and 0 for a column that is mere rounding beside `unit`, the size of the largest entry. */
function reciprocalColumnNorms({ columns, columnIndices, values }: Csr, damp: number, unit: number): Float64Array {
  const [sizes, squares] = [signedModuli(values), new Float64Array(columns).fill((damp / unit) * (damp / unit))];
  for (let p = 0; p < sizes.length; p++) squares[columnIndices[p]] += (sizes[p] / unit) * (sizes[p] / unit);
  return squares.map((square) => (Math.sqrt(square) > PRODUCT_ROUNDING ? 1 / Math.sqrt(square) : 0));
}
