/** The space of any precision. A vector is an array of scalars, each with its own exponent. */

import type { Sum } from '../../scalar/arithmetic.js';
import type { Inputs } from '../../scalar/multiprecision/decimal.js';
import { type BigArithmetic, bigFloats } from '../../scalar/multiprecision/scalars.js';
import { type Field, imaginaryPart, realPart, type Vector, zeroVector } from '../../sparse/vector.js';
import { chain, type LinearMap, type Space } from '../space.js';
import type { Stage } from '../stage.js';
import { prepareStage, scalarsOf } from './stages.js';

/** A combination reads this many neighbouring entries of each vector at a time, which halves its time. */
const BLOCK = 64;

/** Each entry of a linear combination or a product, and each inner product, is summed exactly and rounded once. */
export class BigSpace<S> implements Space<S, S[]> {
  private readonly sums: Sum<S>[];

  constructor(
    readonly dimension: number,
    readonly field: Field,
    readonly arithmetic: BigArithmetic<S>,
  ) {
    this.sums = Array.from({ length: Math.min(BLOCK, dimension) }, () => arithmetic.createSum());
  }

  withDimension(dimension: number): BigSpace<S> {
    return new BigSpace(dimension, this.field, this.arithmetic);
  }

  allocate(): S[] {
    return new Array<S>(this.dimension).fill(this.arithmetic.zero);
  }

  write(values: Vector, out: S[]): void {
    const entries = scalarsOf(this.arithmetic, values);
    for (let i = 0; i < out.length; i++) out[i] = entries[i];
  }

  read(x: S[], into = zeroVector(this.dimension, this.field)): Vector {
    realPart(into).set(x.map(this.arithmetic.real));
    imaginaryPart(into)?.set(x.map(this.arithmetic.imaginary));
    return into;
  }

  combine(coefficients: readonly S[], vectors: readonly S[][], out: S[]): void {
    const { sums } = this;
    if (coefficients.length === 1 && coefficients[0] === this.arithmetic.one) {
      for (let i = 0; i < out.length; i++) out[i] = vectors[0][i];
      return;
    }
    for (let start = 0; start < out.length; start += BLOCK) {
      const count = Math.min(BLOCK, out.length - start);
      for (let j = 0; j < coefficients.length; j++) {
        const [coefficient, x] = [coefficients[j], vectors[j]];
        for (let i = 0; i < count; i++) sums[i].addProduct(coefficient, x[start + i]);
      }
      for (let i = 0; i < count; i++) out[start + i] = sums[i].take();
    }
  }

  divide(x: S[], divisor: S): void {
    this.combine([this.arithmetic.divide(this.arithmetic.one, divisor)], [x], x);
  }

  multiplyEntries(factors: S[], x: S[], out: S[]): void {
    for (let i = 0; i < out.length; i++) out[i] = this.arithmetic.multiply(factors[i], x[i]);
  }

  dots(vectors: readonly S[][], z: S[]): S[] {
    const [sum] = this.sums;
    return vectors.map((y) => {
      for (let i = 0; i < z.length; i++) sum.addConjugateProduct(y[i], z[i]);
      return sum.take();
    });
  }

  largestPart(x: S[]): S {
    const { arithmetic } = this;
    let [largest, size] = [arithmetic.zero, -Infinity];
    for (const entry of x) {
      const part = arithmetic.largerPart(entry);
      const partSize = arithmetic.log2Abs(part);
      if (partSize > size) [largest, size] = [part, partSize];
    }
    return largest;
  }

  prepare(stage: Stage): LinearMap<S[]> {
    return stage.kind === 'resident' ? chain(this, stage.unpack()) : prepareStage(this.arithmetic, stage);
  }
}

/** A space whose results have `bits` significant bits. The garbage collector frees it. */
export function bigSpace(dimension: number, field: Field, bits: number, inputs: Inputs = 'binary'): BigSpace<unknown> {
  return new BigSpace(dimension, field, bigFloats(field === 'complex', bits, inputs));
}
