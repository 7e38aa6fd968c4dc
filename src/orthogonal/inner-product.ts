/** The weighted inner product <y, z> = y* M z, and the norm that it induces. */
import { KrylovError } from '../errors.js';
import { prepareOperator } from '../space/operator.js';
import { copy, type LinearMap, type Space } from '../space/space.js';
import type { CheckedWeight } from './weight.js';

/** A square whose binary exponent is within this bound has lost nothing to overflow or underflow. */
const SAFE_EXPONENT = 700;

export class InnerProduct<S, V> {
  private image?: V;
  private rescaling?: { vector: V; image: V };

  /** `applyWeight` is M, or null for the identity. */
  constructor(
    readonly space: Space<S, V>,
    private readonly applyWeight: LinearMap<V> | null,
  ) {}

  /** M z, valid until the next call. One such image serves any number of inner products with z. */
  weigh(z: V): V {
    if (!this.applyWeight) return z;
    this.image ??= this.space.allocate();
    this.applyWeight(z, this.image);
    return this.image;
  }

  /** <vectors[i], z> for each i, with one application of M. */
  dots(vectors: readonly V[], z: V): S[] {
    return this.space.dots(vectors, this.weigh(z));
  }

  norm(z: V): S {
    return this.normFromSquare(z, this.dots([z], z)[0]);
  }

  /** The norm of z, given <z, z> as computed: where that may have overflowed or underflowed, z is rescaled. */
  normFromSquare(z: V, square: S): S {
    const { space, applyWeight } = this;
    const { arithmetic } = space;
    if (Math.abs(arithmetic.log2Abs(square)) < SAFE_EXPONENT) return this.positiveRoot(square);
    const largest = space.largestPart(z);
    const exponent = Math.floor(arithmetic.log2Abs(largest));
    if (!Number.isFinite(exponent)) return largest;
    this.rescaling ??= { vector: space.allocate(), image: space.allocate() };
    const { vector, image } = this.rescaling;
    copy(space, z, vector);
    space.divide(vector, arithmetic.ldexp(arithmetic.one, exponent));
    // The copy makes the entries themselves moderate, should the space have deferred the division.
    copy(space, vector, vector);
    applyWeight?.(vector, image);
    return arithmetic.ldexp(this.positiveRoot(space.dots([vector], applyWeight ? image : vector)[0]), exponent);
  }

  private positiveRoot(square: S): S {
    const { arithmetic } = this.space;
    if (arithmetic.sign(square) <= 0) {
      const value = arithmetic.real(square);
      throw new KrylovError(
        ({ input }) => `${input('weight')} must be positive definite, but <z, z> = ${value} for a nonzero vector z.`,
      );
    }
    return arithmetic.sqrt(square);
  }
}

/** M, or null for the identity. */
export function prepareWeight<S, V>(space: Space<S, V>, weight: CheckedWeight): LinearMap<V> | null {
  if (weight instanceof Float64Array) return space.prepare({ kind: 'multiply', diagonal: weight });
  return weight && prepareOperator(space, 'weight', weight);
}

export function innerProduct<S, V>(space: Space<S, V>, weight: CheckedWeight): InnerProduct<S, V> {
  return new InnerProduct(space, prepareWeight(space, weight));
}
