/** The system (I - T) x = d of a scheme, with I - T = P⁻¹ A and d = P⁻¹ b, in one space. */

import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { prepareOperator } from '../../space/operator.js';
import { chain, type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import { stationaryMap } from '../../stationary/stationary-map.js';
import type { LinearProblem } from '../problem.js';

export class SchemeSystem<S, V> {
  readonly b: V;
  readonly x0: V;
  /** A vector with no structure, for sampling the size of I - T and the effect of rounding. */
  readonly irregular: V;
  readonly applyA: LinearMap<V>;
  /** P⁻¹ */
  readonly precondition: LinearMap<V>;
  private readonly image: V;

  constructor(
    readonly space: Space<S, V>,
    { A, b, x0, scheme }: LinearProblem,
  ) {
    this.b = vectorFrom(space, b);
    this.x0 = vectorFrom(space, x0);
    this.irregular = irregularVector(space, 0);
    this.applyA = prepareOperator(space, 'A', A);
    this.precondition = scheme.prepare(space) ?? chain(space, []);
    this.image = space.allocate();
  }

  /** out = (I - T) x */
  readonly apply: LinearMap<V> = (x, out) => {
    this.applyA(x, this.image);
    this.precondition(this.image, out);
  };

  /** out = d - (I - T) x. `out` may be x. */
  writeResidual(x: V, out: V): void {
    this.writePlainResidual(x, this.image);
    this.precondition(this.image, out);
  }

  /** out = b - A x */
  writePlainResidual(x: V, out: V): void {
    const { space } = this;
    this.applyA(x, out);
    space.combine([space.arithmetic.from(-1), space.arithmetic.one], [out, this.b], out);
  }

  /** out = x, with the last bits of each entry changed. */
  disturb(x: V, out: V): void {
    const { space } = this;
    const { one, ldexp, bits } = space.arithmetic;
    space.multiplyEntries(this.irregular, x, out);
    space.combine([ldexp(one, 1 - bits), one], [out, x], out);
  }

  /** The map x ↦ T x + P⁻¹ b, for any right-hand side. */
  sweep(b: V): (x: V, out: V) => void {
    return stationaryMap(this.space, this.applyA, this.precondition, b);
  }
}

/** One of a family of vectors with no structure, whose entries are near ±1. */
export function irregularVector<S, V>(space: Space<S, V>, which: number): V {
  const { dimension } = space;
  return vectorFrom(
    space,
    Float64Array.from({ length: dimension }, (_, i) => irregularFactor(which * dimension + i)),
  );
}
