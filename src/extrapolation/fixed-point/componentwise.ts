/** The componentwise test: |f(x)_i - x_i| is small beside the size of x_i, for every i. */
import type { Entrywise } from './entrywise.js';
import type { Point } from './evaluator.js';
import { ROUNDING, type Sensitivity } from './rounding.js';
import type { Task } from './task.js';

/** A few samples underrate noise, so a residual may be this many times the largest of them. */
const NOISE_MARGIN = 4;
/** A relative change of x that reveals coarse rounding in f, such as that of single precision. */
const COARSE_SHARE = 2 ** -22;
/** Below this, numbers lose digits to underflow and have no relative accuracy. */
const UNDERFLOW = 2 ** -1022;
/** No weight is larger, so that its square is far from overflow. */
const MAX_WEIGHT = 2 ** 200;
/** A component that grows more than GROWTH times passes only once its residual has fallen to DECREASE of its peak. */
const GROWTH = 2 ** 14;
const DECREASE = 2 ** -4;

export class ComponentwiseTest<S, V> {
  readonly entrywise: Entrywise<S, V>;
  /** |f(x0)|. x0 itself is only a guess, and says nothing of the scale of a component. */
  private readonly firstSizes: Float64Array;
  /** Absolute tolerances, for the components whose noise exceeds the relative one. */
  private readonly noise: Float64Array;
  /** Bounds on the tolerances, without which x + 1 would pass once an extrapolation had taken x to 1e9. */
  private readonly caps: Float64Array;

  /** `point` is where the test is first applied. */
  constructor(
    private readonly sensitivity: Sensitivity<S, V>,
    private readonly rtol: number,
    start: Point<V>,
    point: Point<V>,
  ) {
    const { entrywise } = sensitivity;
    this.entrywise = entrywise;
    const sizes = entrywise.magnitudes(start.image);
    // A component that is still zero in f(x0) gets a size that is negligible beside every other.
    const inverseOfLeast = entrywise.largest(sizes.map((size) => size && 1 / Math.max(size, UNDERFLOW)));
    this.firstSizes = sizes.map((size) => size || (inverseOfLeast && rtol / inverseOfLeast));
    this.noise = new Float64Array(sizes.length);
    this.caps = this.sizes(point).map((size) => GROWTH * rtol * size);
    this.record(point);
  }

  /** Takes note of the residual of an iterate. */
  record({ residual }: Point<V>): void {
    raise(this.caps, DECREASE, this.entrywise.magnitudes(residual));
  }

  holds(point: Point<V>): boolean {
    return this.largestRatio(point, this.tolerances(point)) <= 1;
  }

  /**
   * By what factor a weaker test is missed, which also passes a residual that is small beside the component's size in
   * f(x0). A component that tends to zero meets this test long before the full one. `slack` multiplies rtol |x_i|.
   */
  weakExcess(point: Point<V>, slack = 1): number {
    return this.largestRatio(point, this.weakTolerances(point, slack));
  }

  /** From now on, excuses in each component of f the change that a rounding of x makes at `point`. */
  *sampleNoise(point: Point<V>): Task<void> {
    const changes = yield* this.sensitivity.at(point, ROUNDING, 'moving');
    if (!changes) return;
    // A change that scales with the component would excuse too much, should the component shrink.
    const sizes = this.sizes(point);
    const relevant = changes.map((change, i) => (NOISE_MARGIN * change > this.rtol * sizes[i] ? change : 0));
    raise(this.noise, NOISE_MARGIN, relevant);
  }

  /** Whether the weak test holds at all of `points`, if coarse rounding in f is excused. It is sampled at the first. */
  *holdsToCoarseNoise(points: readonly Point<V>[], slack: number): Task<boolean> {
    const changes = yield* this.sensitivity.at(points[0], COARSE_SHARE, 'moving');
    return points.every((point) => {
      const tolerances = this.weakTolerances(point, slack);
      if (changes) raise(tolerances, NOISE_MARGIN, changes);
      return this.largestRatio(point, tolerances) <= 1;
    });
  }

  /** Factors of 1 or more that make the tolerances of one test equal. A component that has no size yet gets 1. */
  weights(point: Point<V>, test: 'weak' | 'full'): Float64Array {
    const tolerances = test === 'weak' ? this.weakTolerances(point, 1) : this.tolerances(point);
    const largest = this.entrywise.largest(tolerances);
    return tolerances.map((tolerance) => (tolerance > UNDERFLOW ? Math.min(largest / tolerance, MAX_WEIGHT) : 1));
  }

  private largestRatio({ residual }: Point<V>, tolerances: Float64Array): number {
    return this.entrywise.largestRatio(this.entrywise.magnitudes(residual), tolerances);
  }

  private sizes({ x, image }: Point<V>): Float64Array {
    const sizes = this.entrywise.magnitudes(x);
    raise(sizes, 1, this.entrywise.magnitudes(image));
    return sizes;
  }

  private tolerances(point: Point<V>, slack = 1): Float64Array {
    const { firstSizes, noise, caps, rtol } = this;
    const tolerances = this.sizes(point);
    for (let i = 0; i < tolerances.length; i++) {
      const size = tolerances[i];
      // On its way to zero a component changes by a fixed share of itself for ever. This is where it has arrived.
      const zero = Number.EPSILON * firstSizes[i];
      const own = size <= zero ? 2 * zero : Math.min(slack * rtol * size, caps[i]);
      tolerances[i] = Math.max(own, noise[i], UNDERFLOW);
    }
    return tolerances;
  }

  private weakTolerances(point: Point<V>, slack: number): Float64Array {
    const tolerances = this.tolerances(point, slack);
    raise(tolerances, this.rtol, this.firstSizes);
    return tolerances;
  }
}

/** bounds_i ← max(bounds_i, factor · values_i) */
function raise(bounds: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < bounds.length; i++) bounds[i] = Math.max(bounds[i], factor * values[i]);
}
