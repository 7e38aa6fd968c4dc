/** The system (I - T) x = d of a scheme, with I - T = P⁻¹ A and d = P⁻¹ b, in one space. */

import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { prepareOperator } from '../../space/operator.js';
import { add, chain, type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import { stationaryMap } from '../../stationary/stationary-map.js';
import type { LinearProblem } from '../problem.js';

export class SchemeSystem<S, V> {
  readonly b: V;
  readonly x0: V;
  /** A vector with no structure, for sampling the size of I - T and the effect of rounding. */
  readonly irregular: V;
  private readonly applyA: LinearMap<V>;
  private readonly precondition: LinearMap<V>;
  private readonly image: V;

  constructor(
    readonly space: Space<S, V>,
    { A, b, x0, scheme, dimension }: LinearProblem,
  ) {
    this.b = vectorFrom(space, b);
    this.x0 = vectorFrom(space, x0);
    this.irregular = vectorFrom(
      space,
      Float64Array.from({ length: dimension }, (_, i) => irregularFactor(i)),
    );
    this.applyA = prepareOperator(space, 'A', A);
    this.precondition = scheme.prepare(space) ?? chain(space, []);
    this.image = space.allocate();
  }

  /** out = (I - T) x */
  readonly apply: LinearMap<V> = (x, out) => {
    this.applyA(x, this.image);
    this.precondition(this.image, out);
  };

  /** out = d - (I - T) (x_0 + correction) */
  writeResidual(correction: V, out: V): void {
    const { space, image } = this;
    add(space, this.x0, correction, out);
    this.applyA(out, image);
    space.combine([space.arithmetic.from(-1), space.arithmetic.one], [image, this.b], image);
    this.precondition(image, out);
  }

  /** The map x ↦ T x + P⁻¹ b, for any right-hand side. */
  sweep(b: V): (x: V, out: V) => void {
    return stationaryMap(this.space, this.applyA, this.precondition, b);
  }
}
