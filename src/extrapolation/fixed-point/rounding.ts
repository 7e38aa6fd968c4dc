/** How much of a residual rounding, or noise within f, can explain. */
import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { subtract } from '../../space/space.js';
import { mapParts } from '../../sparse/vector.js';
import { Entrywise } from './entrywise.js';
import { allocatePoint, type Evaluator, type Point } from './evaluator.js';
import type { Task } from './task.js';

/** The residual of a fixed point that has been rounded, relative to x. */
export const ROUNDING = 8 * Number.EPSILON;
/** The most that rounding within f is taken to leave in a residual, relative to x. */
export const ROUNDING_IN_F = 2 ** 10 * Number.EPSILON;

/** Measures how f responds to a small perturbation of x, at the cost of one evaluation each time. */
export class Sensitivity<S, V> {
  readonly entrywise: Entrywise<S, V>;
  private probe?: Point<V>;
  private probes = 0;

  constructor(private readonly evaluator: Evaluator<S, V>) {
    this.entrywise = new Entrywise(evaluator.space);
  }

  /**
   * |f(x + δ) - f(x)| by entries, for irregular δ_i of about `share` · x_i. With 'moving', δ_i = 0 where f(x)_i = x_i.
   * Null where f cannot be evaluated.
   */
  *at({ x, image, residual }: Point<V>, share: number, entries: 'all' | 'moving' = 'all'): Task<Float64Array | null> {
    const { evaluator } = this;
    const { space } = evaluator;
    if (!evaluator.mayEvaluate) return null;
    this.probe ??= allocatePoint(space);
    const { probe } = this;
    const stride = ++this.probes;
    const steps = entries === 'moving' ? this.entrywise.magnitudes(residual) : null;
    const perturb = (entry: number, i: number) =>
      steps?.[i] === 0 ? entry : entry * (1 + share * irregularFactor(stride * (i + 1) - 1));
    const perturbed = mapParts(space.read(x), (part) => part.map(perturb));
    space.write(perturbed, probe.x);
    yield* evaluator.evaluate(probe, 'trial');
    if (probe.residualNorm === Infinity) return null;
    subtract(space, probe.image, image, probe.image);
    return this.entrywise.magnitudes(probe.image);
  }
}

/**
 * Whether x is a fixed point to rounding. An entry near zero carries the rounding of the entries that it is computed
 * from, but not of any others. So where a residual entry exceeds its own rounding, one more evaluation shows how far
 * the last bits of x can move it.
 */
export function* isFixedToRounding<S, V>(sensitivity: Sensitivity<S, V>, point: Point<V>): Task<boolean> {
  if (!(point.residualNorm < ROUNDING * point.size)) return false;
  const { entrywise } = sensitivity;
  const [sizes, residuals] = [entrywise.magnitudes(point.x), entrywise.magnitudes(point.residual)];
  const largestOfUnexplained = (values: Float64Array) =>
    entrywise.largest(values.map((value, i) => (residuals[i] > ROUNDING * sizes[i] ? value : 0)));
  const unexplained = largestOfUnexplained(residuals);
  if (unexplained === 0) return true;
  const changes = yield* sensitivity.at(point, ROUNDING_IN_F);
  return changes !== null && unexplained <= largestOfUnexplained(changes);
}
