import type { Arithmetic } from '../../scalar/arithmetic.js';
import { ldexp, log2 } from '../../scalar/elementary.js';
import { loadValues, storeValues } from '../../sparse/transfer.js';
import { type Field, type Vector, zeroVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { chain, type LinearMap, type Space } from '../space.js';
import type { Stage } from '../stage.js';
import { vectorBytesOf } from './blocks.js';
import { COMBINE, COMPLEX, DOTS, MAX_TERMS, MULTIPLY, RESULTS } from './layout.js';
import { prepareStage } from './stages.js';
import { SimdVector, SweepQueue } from './sweep-queue.js';

/** How far a pending scale may be from 1, so that it costs next to none of the exponent range. */
const MAX_PENDING_SCALE = 2 ** 32;

/** Real or complex doubles in a WebAssembly heap, worked on by SIMD kernels. */
export class SimdSpace<S> implements Space<S, SimdVector> {
  readonly queue: SweepQueue;
  private readonly isComplex: boolean;

  constructor(
    readonly dimension: number,
    readonly field: Field,
    readonly arithmetic: Arithmetic<S>,
    heap: Heap,
  ) {
    this.isComplex = field === 'complex';
    this.queue = new SweepQueue(heap, vectorBytesOf(dimension, field));
  }

  withDimension(dimension: number): SimdSpace<S> {
    return new SimdSpace(dimension, this.field, this.arithmetic, this.queue.heap);
  }

  allocate(): SimdVector {
    return new SimdVector(this.queue.heap.allocate(this.queue.vectorBytes));
  }

  write(values: Vector, out: SimdVector): void {
    this.queue.flush();
    storeValues(this.queue.heap, values, this.isComplex, out.address, this.queue.vectorBytes);
    out.scale = 1;
  }

  read(x: SimdVector, into = zeroVector(this.dimension, this.field)): Vector {
    this.queue.flush();
    loadValues(this.queue.heap, x.address, x.scale, into);
    return into;
  }

  combine(coefficients: readonly S[], vectors: readonly SimdVector[], out: SimdVector): void {
    const { arithmetic, queue } = this;
    const isReal = !this.isComplex || coefficients.every((c) => arithmetic.imaginary(c) === 0);
    let done = 0;
    do {
      // A long sum takes several commands, each of which carries on from the one before.
      const carried = done > 0 ? 1 : 0;
      const end = Math.min(coefficients.length, done + MAX_TERMS - carried);
      queue.add(isReal ? COMBINE : COMBINE + COMPLEX, out, null, carried + end - done);
      if (carried) queue.addTerm(out, 1, 0);
      for (; done < end; done++) {
        const c = coefficients[done];
        const vector = vectors[done];
        queue.addTerm(vector, vector.scale * arithmetic.real(c), isReal ? 0 : vector.scale * arithmetic.imaginary(c));
      }
    } while (done < coefficients.length);
    out.scale = 1;
  }

  divide(x: SimdVector, divisor: S): void {
    let value = this.arithmetic.real(divisor);
    // Only powers of two go into the stored entries: that is exact, so the problem's scale changes no rounding.
    while (value > 0 && value < Infinity && !isModerate(x.scale / value)) {
      const exponent = Math.max(-1000, Math.min(Math.round(log2(x.scale) - log2(value)), 1000));
      this.queue.add(COMBINE, x, null, 1);
      this.queue.addTerm(x, ldexp(1, exponent), 0);
      value = ldexp(value, exponent);
    }
    x.scale /= value;
  }

  multiplyEntries(factors: SimdVector, x: SimdVector, out: SimdVector): void {
    this.queue.add(this.isComplex ? MULTIPLY + COMPLEX : MULTIPLY, out, x, 0, factors.address);
    out.scale = factors.scale * x.scale;
  }

  dots(vectors: readonly SimdVector[], z: SimdVector): S[] {
    const { arithmetic, queue } = this;
    const products: S[] = [];
    for (let start = 0; start < vectors.length; start += MAX_TERMS) {
      const count = Math.min(vectors.length - start, MAX_TERMS);
      queue.add(this.isComplex ? DOTS + COMPLEX : DOTS, null, z, count);
      for (let i = 0; i < count; i++) queue.addTerm(vectors[start + i], 0, 0);
      queue.flush(count);
      const { doubles } = queue.heap;
      for (let i = 0; i < count; i++) {
        const scale = vectors[start + i].scale * z.scale;
        products.push(arithmetic.from(scale * doubles[RESULTS / 8 + 2 * i], scale * doubles[RESULTS / 8 + 2 * i + 1]));
      }
    }
    return products;
  }

  largestPart(x: SimdVector): S {
    this.queue.flush();
    return this.arithmetic.from(x.scale * this.queue.kernels.largestPart(x.address, this.queue.vectorBytes));
  }

  prepare(stage: Stage): LinearMap<SimdVector> {
    if (stage.kind === 'resident' && stage.heap !== this.queue.heap) return chain(this, stage.unpack());
    return prepareStage(this.queue, stage, this.isComplex, this.dimension);
  }
}

function isModerate(scale: number): boolean {
  return scale <= MAX_PENDING_SCALE && scale >= 1 / MAX_PENDING_SCALE;
}
