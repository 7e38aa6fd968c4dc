/**
 * The rule of `solve`: both ‖r‖ <= rtol ‖b‖ and ‖D r‖ <= rtol ‖D b‖, where D divides each row by its largest entry.
 * A few large rows decide the first test alone, and a few small ones with a large b_i decide the second.
 */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import type { EndingCode } from '../../outcome/outcome.js';
import type { Space } from '../../space/space.js';
import type { Tolerance } from './problem.js';
import { ROUNDING, RowNorms, type RowScaling } from './row-scaling.js';
import type { Assessment, Iterate, StoppingRule } from './stopping-rule.js';

export interface Strictness {
  /** Once the tolerance is met, go on until ‖r‖ is this share of ‖ |A| |x| ‖, or down to rounding. Missing it is no failure. */
  readonly aim: number;
  /** Whether rounding may excuse a test. It may not on a singular A, where a huge x makes any residual look like rounding. */
  readonly mayExcuse: boolean;
  /** In place of the diagonal of D. */
  readonly scales?: Float64Array;
}

/** A residual within this many times u ‖ |A| |x| ‖ is down to rounding, and a tolerance this far below is out of reach. */
const ROUNDING_MARGIN = 8;
/** Where no row counts more than this many times as much in one test as in the other, the Euclidean norm serves both. */
const MILD_SCALING = 2 ** 10;
/** Keeps the squares of the weights in range. */
const LARGEST_WEIGHT = 2 ** 450;

/** One of the two tests, on one iterate. Both numbers are relative to b. */
interface Level {
  readonly residual: number;
  /** What rounding x to doubles leaves, or 0 if that is too small to matter. */
  readonly rounding: number;
}

const isAtRounding = ({ residual, rounding }: Level) => residual <= ROUNDING_MARGIN * rounding;

export class RowScaledRule<S, V> implements StoppingRule<S, V> {
  readonly normOfB: number;
  readonly scaledNormOfB: number;
  readonly inner: InnerProduct<S, V>;
  private readonly norms: RowNorms<S, V>;
  private readonly scales: Float64Array;
  private readonly aim: number;
  private readonly weights: V | null = null;
  /** The plain test is at most this many times the scaled one, for any residual. */
  private readonly plainExcess: number;
  /** How much the plain test counts in the weights: now, and as the last iterate calls for. */
  private plainShare = { current: NaN, wanted: 0 };

  /** `mayWeigh` says whether the method's estimate is a norm of b - A x, so that weights can steer it. */
  constructor(
    private readonly space: Space<S, V>,
    private readonly rows: RowScaling,
    private readonly b: V,
    private readonly tolerance: Tolerance,
    private readonly strictness: Strictness,
    mayWeigh: boolean,
  ) {
    this.scales = strictness.scales ?? rows.scales;
    this.norms = new RowNorms(space, this.scales);
    this.normOfB = this.norms.plain(b);
    this.scaledNormOfB = this.norms.scaled(b);
    this.aim = Math.max(strictness.aim, ROUNDING_MARGIN * ROUNDING);
    const spread = (space.arithmetic.real(space.largestPart(this.norms.diagonal)) / this.scaledNormOfB) * this.normOfB;
    this.plainExcess = Math.max(1, (this.scaledNormOfB / this.normOfB) * rows.profile.norm);
    const weights = mayWeigh && Math.max(spread, this.plainExcess) > MILD_SCALING ? space.allocate() : null;
    this.weights = weights;
    this.inner = new InnerProduct(space, weights && ((z, out) => space.multiplyEntries(weights, z, out)));
  }

  /** If not, the caller has chosen the test by `atol`, or the scaled one has no meaning. */
  get applies(): boolean {
    const { rtol, atol } = this.tolerance;
    return atol < rtol * this.normOfB && this.scaledNormOfB > 0 && this.scaledNormOfB < Infinity;
  }

  assess(iterate: Iterate<V>): Assessment {
    const { rtol, atol } = this.tolerance;
    const norm = this.norms.plain(iterate.residual);
    const [plain, scaled] = this.levelsOf(iterate, norm);
    const pass = norm <= atol ? 'converged' : this.passOf(plain, scaled);
    // |A| |x| is at least |b|, which stands in for it where it was not formed.
    const goalOf = ({ rounding }: Level) => Math.min(rtol, this.aim * Math.max(rounding / ROUNDING, 1));
    const hasArrived = (level: Level) =>
      level.residual <= goalOf(level) || (isAtRounding(level) && level.rounding > ROUNDING_MARGIN * rtol);
    const [less, more] = plain.residual < scaled.residual ? [plain, scaled] : [scaled, plain];
    // Rounding noise in the larger of the two must not hide progress in the other.
    const isNoise = isAtRounding(more) && (more === plain || scaled.residual <= Math.sqrt(rtol));
    // Methods converge best in the scaled norm, so the plain one counts only once that has little left to give.
    if (scaled.residual <= this.roundingBounds(iterate).scaled) {
      this.plainShare.wanted = Math.min(1, Math.max(rtol, ROUNDING) / plain.rounding);
    }
    return {
      norm,
      merit: Number.isFinite(plain.residual + scaled.residual) ? (isNoise ? less : more).residual * this.normOfB : norm,
      lowerMerit: less.residual * this.normOfB,
      remaining:
        pass === 'converged'
          ? Math.min(goalOf(plain) / plain.residual, goalOf(scaled) / scaled.residual, 1)
          : rtol / more.residual,
      pass,
      isDone: norm <= atol || (pass !== null && hasArrived(plain) && hasArrived(scaled)),
    };
  }

  /** The weights w_i = max(share, d_i ‖b‖ / ‖D b‖), squared, give the scaled test, and at a share of 1 both. */
  renew(): void {
    const { space, weights, scales, plainShare } = this;
    const least = Math.max(plainShare.wanted, 1 / this.plainExcess, 1 / LARGEST_WEIGHT);
    const change = least / plainShare.current;
    if (!weights || (change > 1 / MILD_SCALING && change < MILD_SCALING)) return;
    plainShare.current = least;
    const squares = new Float64Array(scales.length);
    for (let i = 0; i < squares.length; i++) {
      const weight = Math.min(Math.max((scales[i] / this.scaledNormOfB) * this.normOfB, least), LARGEST_WEIGHT);
      squares[i] = weight * weight;
    }
    space.write(squares, weights);
    // So that b has the same norm as without weights.
    const excess = space.arithmetic.real(this.inner.norm(this.b)) / this.normOfB;
    space.divide(weights, space.arithmetic.from(excess * excess));
  }

  /** From ‖ |A| |x| ‖ <= √n ‖A‖∞ ‖x‖∞, with no pass over A: no residual above these is down to rounding. */
  private roundingBounds({ size }: Iterate<V>): { plain: number; scaled: number } {
    const { norm, scaledNorm } = this.rows.profile;
    const bound = ROUNDING_MARGIN * ROUNDING * Math.sqrt(2 * this.space.dimension) * size;
    return { plain: bound * (norm / this.normOfB), scaled: bound * (scaledNorm / this.scaledNormOfB) };
  }

  private levelsOf(iterate: Iterate<V>, norm: number): [plain: Level, scaled: Level] {
    const { normOfB, scaledNormOfB, aim } = this;
    const [plain, scaled] = [norm / normOfB, this.norms.scaled(iterate.residual) / scaledNormOfB];
    const bounds = this.roundingBounds(iterate);
    const { rtol } = this.tolerance;
    const larger = Math.max(plain, scaled);
    const matters =
      larger <= rtol
        ? larger > aim
        : (plain > rtol && plain <= bounds.plain) || (scaled > rtol && scaled <= bounds.scaled);
    const terms = matters ? this.norms.of(iterate.termSizes()) : { plain: 0, scaled: 0 };
    return [
      { residual: plain, rounding: (ROUNDING * terms.plain) / normOfB },
      { residual: scaled, rounding: (ROUNDING * terms.scaled) / scaledNormOfB },
    ];
  }

  private passOf(plain: Level, scaled: Level): EndingCode | null {
    const { rtol, isRtolGiven } = this.tolerance;
    if (plain.residual <= rtol && scaled.residual <= rtol) return 'converged';
    if (!this.strictness.mayExcuse) return null;
    if (scaled.residual <= rtol && isAtRounding(plain) && !isRtolGiven) return 'plain-test-excused';
    const isScaledExcused = isAtRounding(scaled) && scaled.residual <= Math.sqrt(rtol);
    return plain.residual <= rtol && isScaledExcused ? 'scaled-test-excused' : null;
  }
}
