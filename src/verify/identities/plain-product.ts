/**
 * y* M z by its definition, an entry at a time. All four methods share `InnerProduct`, the weighted QR and the
 * kernels, so a fault there could cancel between them; this uses none of those.
 */
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { scalarsOf } from '../../space/multiprecision/stages.js';
import { prepareOperator } from '../../space/operator.js';
import type { WorkingSpace } from '../precision/working-precision.js';

/** Scaling by a number with no short binary form changes every rounding, and nothing else. */
export const ODD_SCALE = Math.PI / 4;

export class PlainProduct<S, V> {
  readonly dot: (y: V, z: V) => S;
  /** Null for a diagonal weight, whose norms cannot cancel. */
  private readonly multiple: V | null;

  constructor(
    private readonly working: WorkingSpace<S, V>,
    weight: CheckedWeight,
  ) {
    this.dot =
      (typeof weight !== 'function' && working.preparePlainProduct?.(weight)) || entrywiseProduct(working, weight);
    this.multiple = weight === null || weight instanceof Float64Array ? null : working.space.allocate();
  }

  /** log₂ of the error of <q, q> for a unit vector q, which an ill-conditioned weight or a rough function raises. */
  roundoff(q: V): number {
    const { multiple } = this;
    const { space } = this.working;
    const { bits, from, multiply, subtract, log2Abs } = space.arithmetic;
    if (multiple === null) return -bits;
    const scale = from(ODD_SCALE);
    space.combine([scale], [q], multiple);
    const expected = multiply(multiply(scale, scale), this.dot(q, q));
    return Math.max(-bits, log2Abs(subtract(this.dot(multiple, multiple), expected)) - log2Abs(expected));
  }
}

function entrywiseProduct<S, V>(working: WorkingSpace<S, V>, weight: CheckedWeight): (y: V, z: V) => S {
  const { add, multiply, conjugate, zero } = working.space.arithmetic;
  const weigh = plainWeight(working, weight);
  return (y, z) => {
    const image = weigh(z);
    return working.entriesOf(y).reduce((total, entry, i) => add(total, multiply(conjugate(entry), image[i])), zero);
  };
}

/** The entries of M z. */
function plainWeight<S, V>({ space, entriesOf }: WorkingSpace<S, V>, weight: CheckedWeight): (z: V) => readonly S[] {
  const { add, multiply, zero } = space.arithmetic;
  if (weight === null) return entriesOf;
  if (typeof weight === 'function') {
    const [apply, image] = [prepareOperator(space, 'weight', weight), space.allocate()];
    return (z) => {
      apply(z, image);
      return entriesOf(image);
    };
  }
  if (weight instanceof Float64Array) {
    const diagonal = scalarsOf(space.arithmetic, weight);
    return (z) => entriesOf(z).map((entry, i) => multiply(diagonal[i], entry));
  }
  const { rowPointers, columnIndices } = weight;
  const values = scalarsOf(space.arithmetic, weight.values);
  return (z) => {
    const entries = entriesOf(z);
    return entries.map((_, i) => {
      let total = zero;
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        total = add(total, multiply(values[p], entries[columnIndices[p]]));
      }
      return total;
    });
  };
}
