/** How far a function is from linear. The identities presume that A and the weight are, and no more bits make them so. */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { type OperatorFunction, prepareOperator } from '../../space/operator.js';
import { type Space, vectorFrom } from '../../space/space.js';
import { ODD_SCALE } from '../identities/plain-product.js';
import { irregularVector } from '../methods/system.js';
import { log2Norm } from '../precision/logarithms.js';
import { atPrecision } from '../precision/working-precision.js';
import type { VerificationProblem } from '../problem.js';

export interface Linearity {
  readonly name: 'A' | 'weight';
  /** log₂ of ‖F (u + c v) - F u - c F v‖ relative to its terms; null where no test vector gave a usable result. */
  readonly departure: number | null;
}

/** Rounding in a sum of some hundred terms stays below this. */
const LOG2_ROUNDING = -44;
/** Outside this range of exponents, underflow or overflow would pass for a departure. */
const SAFE_EXPONENT = 900;

export function isLinear({ departure }: Linearity): boolean {
  return departure !== null && departure <= LOG2_ROUNDING;
}

/** One for each input that is a function. */
export function testLinearity(problem: VerificationProblem): Linearity[] {
  const inputs = { A: problem.kind === 'linear' && problem.A, weight: problem.weight };
  return (['A', 'weight'] as const).flatMap((name) => {
    const input = inputs[name];
    if (typeof input !== 'function') return [];
    return { name, departure: atPrecision(problem, 'double', ({ space }) => departureOf(space, name, input, problem)) };
  });
}

/** A finite difference is nearly linear for vectors of one size only, so both sizes that a run meets are tried. */
function departureOf<S, V>(
  space: Space<S, V>,
  name: string,
  input: OperatorFunction,
  problem: VerificationProblem,
): number | null {
  const { one, from, negate, ldexp, log2Abs } = space.arithmetic;
  const [apply, euclidean] = [prepareOperator(space, name, input), new InnerProduct(space, null)];
  const sizeOf = (x: V) => log2Abs(euclidean.norm(x));
  // A complex c shows a function that conjugates.
  const c = from(ODD_SCALE, 1 - ODD_SCALE);
  const data = vectorFrom(space, problem.kind === 'linear' ? problem.b : problem.sequence[1]);
  const departures = [0, sizeOf(data)]
    .filter((size) => Math.abs(size) < SAFE_EXPONENT)
    .flatMap((size) => {
      const [u, v, sum] = [irregularVector(space, 0), irregularVector(space, 1), space.allocate()];
      for (const x of [u, v]) space.combine([ldexp(one, Math.round(size - sizeOf(x)))], [x], x);
      space.combine([one, c], [u, v], sum);
      const images = [sum, u, v].map((x) => {
        const image = space.allocate();
        apply(x, image);
        return image;
      });
      const reference = log2Norm(images.map(sizeOf));
      if (reference === -Infinity) return reference;
      space.combine([one, negate(one), negate(c)], images, sum);
      return Math.abs(reference) < SAFE_EXPONENT ? sizeOf(sum) - reference : [];
    });
  return departures.length > 0 ? Math.max(...departures) : null;
}
