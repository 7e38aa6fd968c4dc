import { add, type LinearMap, type Space } from '../space/space.js';

/** The map x ↦ T x + d = x + P⁻¹ (b - A x) of a stationary scheme. `out` is never `x`. */
export function stationaryMap<S, V>(
  space: Space<S, V>,
  applyA: LinearMap<V>,
  precondition: LinearMap<V>,
  b: V,
): (x: V, out: V) => void {
  const { arithmetic } = space;
  const residual = space.allocate();
  return (x, out) => {
    applyA(x, residual);
    space.combine([arithmetic.from(-1), arithmetic.one], [residual, b], residual);
    precondition(residual, out);
    add(space, out, x, out);
  };
}
