import { KrylovError } from '../errors.js';
import { innerProduct } from '../orthogonal/inner-product.js';
import type { CheckedWeight } from '../orthogonal/weight.js';
import { isFiniteScalar } from '../scalar/arithmetic.js';
import type { Space } from '../space/space.js';
import { fromParts, type Vector } from '../sparse/vector.js';
import { Differences } from './differences.js';
import { mpeCombination } from './mpe.js';
import { rreCombination } from './rre.js';
import type { Extrapolation, MissingExtrapolation } from './types.js';
import { type Combination, writeLimit } from './unified.js';

/** The unified algorithm between users' vectors and a space. */
export class Workspace<S, V> {
  readonly differences: Differences<S, V>;
  private readonly buffer: V;

  constructor(
    private readonly space: Space<S, V>,
    weight: CheckedWeight,
  ) {
    this.differences = new Differences(innerProduct(space, weight));
    this.buffer = space.allocate();
  }

  push(x: Vector): void {
    this.space.write(x, this.buffer);
    this.differences.push(this.buffer);
    if (!this.differences.isFinite) throw notFinite('A difference of the iterates');
  }

  mpe(): Extrapolation | MissingExtrapolation {
    const combination = mpeCombination(this.differences);
    return combination ? this.resultOf(combination) : { exists: false, order: this.differences.order };
  }

  rre(): Extrapolation {
    return this.resultOf(rreCombination(this.differences));
  }

  private resultOf({ gamma, residualNorm }: Combination<S>): Extrapolation {
    const { space, differences, buffer } = this;
    const { arithmetic } = space;
    writeLimit(differences, gamma, buffer);
    if (!isFiniteScalar(arithmetic, space.largestPart(buffer))) throw notFinite('The extrapolated vector');
    const re = Float64Array.from(gamma, (entry) => arithmetic.real(entry));
    const im = space.field === 'complex' ? Float64Array.from(gamma, (entry) => arithmetic.imaginary(entry)) : null;
    return {
      exists: true,
      x: space.read(buffer),
      gamma: fromParts(re, im),
      residualNorm: arithmetic.real(residualNorm),
      order: differences.order,
    };
  }
}

function notFinite(subject: string): KrylovError {
  return new KrylovError(`${subject} is not finite. Scale the sequence down, or check the weight.`);
}
