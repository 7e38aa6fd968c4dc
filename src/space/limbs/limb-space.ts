/** The fast space of any precision: BigInt scalars, and vectors of digits in a WebAssembly heap. */
import type { Inputs } from '../../scalar/multiprecision/decimal.js';
import { type Float, ZERO } from '../../scalar/multiprecision/float.js';
import { type BigArithmetic, bigFloats } from '../../scalar/multiprecision/scalars.js';
import type { Csr } from '../../sparse/csr.js';
import { type Field, imaginaryPart, realPart, type Vector, zeroVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import type { SpaceRequest } from '../simd/lifetime.js';
import { chain, type LinearMap, type Space } from '../space.js';
import type { Stage } from '../stage.js';
import { isLarger, log2Length } from './format.js';
import { blockOf, LimbKernels } from './kernels.js';
import { Numbers } from './numbers.js';
import { prepareStage } from './stages.js';

export interface LimbVector {
  readonly address: number;
}

/** Each entry of a result, and each inner product, is summed with guard digits and rounded once: see format.ts. */
export class LimbSpace<S> implements Space<S, LimbVector> {
  readonly kernels: LimbKernels;
  readonly numbers: Numbers<S>;
  private readonly entryBytes: number;

  constructor(
    readonly dimension: number,
    readonly field: Field,
    readonly arithmetic: BigArithmetic<S>,
    private readonly heap: Heap,
  ) {
    this.kernels = new LimbKernels(heap, dimension, field === 'complex' ? 2 : 1, arithmetic.bits);
    this.numbers = new Numbers(this.kernels, arithmetic);
    this.entryBytes = this.kernels.parts * this.kernels.format.numberBytes;
  }

  withDimension(dimension: number): LimbSpace<S> {
    return new LimbSpace(dimension, this.field, this.arithmetic, this.heap);
  }

  allocate(): LimbVector {
    return { address: this.heap.allocate(this.dimension * this.entryBytes) };
  }

  write(values: Vector, out: LimbVector): void {
    this.numbers.storeInputs(values, this.numbers.entriesAt(out.address));
  }

  read(x: LimbVector, into = zeroVector(this.dimension, this.field)): Vector {
    const entries = this.entriesOf(x);
    realPart(into).set(entries.map(this.arithmetic.real));
    imaginaryPart(into)?.set(entries.map(this.arithmetic.imaginary));
    return into;
  }

  /** The entries of x, exactly. */
  entriesOf(x: LimbVector): S[] {
    return this.numbers.load(x.address, this.dimension);
  }

  combine(coefficients: readonly S[], vectors: readonly LimbVector[], out: LimbVector): void {
    const { kernels, dimension } = this;
    const count = coefficients.length;
    if (count === 1 && coefficients[0] === this.arithmetic.one) {
      if (vectors[0] !== out) kernels.run('gather', { out: out.address, x: vectors[0].address }, dimension / 4);
      return;
    }
    this.heap.scoped(() => {
      const operand = kernels.upload(coefficients.map((_, j) => vectors[j].address));
      const signs = count === 2 ? coefficients.map((c) => unitSign(this.arithmetic.partsOf(c))) : [0];
      if (!signs.includes(0)) {
        const extra = (signs[0] < 0 ? 1 : 0) + (signs[1] < 0 ? 2 : 0);
        kernels.run('addOrSubtract', { out: out.address, operand, extra }, 2 * dimension);
        return;
      }
      const operands = {
        out: out.address,
        x: this.numbers.uploadScalars(count, (j) => coefficients[j]).address,
        operand,
        count,
        extra: kernels.allocateZeros(count * kernels.parts * kernels.format.wideBytes),
      };
      kernels.runAlone(operands, ({ widenCoefficients }, job) => widenCoefficients(job));
      kernels.run('combine', operands, (count + 1) * dimension);
    });
  }

  divide(x: LimbVector, divisor: S): void {
    this.combine([this.arithmetic.divide(this.arithmetic.one, divisor)], [x], x);
  }

  multiplyEntries(factors: LimbVector, x: LimbVector, out: LimbVector): void {
    this.heap.scoped(() => {
      const operand = this.numbers.uploadMatrix(this.numbers.entriesAt(factors.address));
      this.kernels.run('multiply', { out: out.address, x: x.address, operand }, 2 * this.dimension);
    });
  }

  dots(vectors: readonly LimbVector[], z: LimbVector): S[] {
    const addresses = vectors.map(({ address }) => address);
    return this.reduce('dots', addresses, z, vectors.length);
  }

  /** The form y* M z by a kernel of its own, which shares no product with the others. A vector is a diagonal M. */
  preparePlainProduct(weight: Csr | Float64Array | null): (y: LimbVector, z: LimbVector) => S {
    const { numbers } = this;
    const [values, pattern] = weight instanceof Float64Array ? [weight] : [weight?.values, weight ?? undefined];
    const matrix = values ? numbers.uploadMatrix(numbers.uploadInputs(values), pattern) : 0;
    const products = this.dimension + (values ? realPart(values).length : 0);
    return (y, z) => this.reduce('plainProduct', [y.address, matrix], z, 1, 4 * products)[0];
  }

  /** log₂ of the Euclidean norm, from the leading digits alone. */
  log2Length({ address }: LimbVector): number {
    const end = address + this.dimension * this.entryBytes;
    return log2Length(this.heap.words, address / 4, end / 4, this.kernels.format.digits);
  }

  largestPart(x: LimbVector): S {
    const { words } = this.heap;
    const stride = this.kernels.format.numberBytes / 4;
    const [first, end] = [x.address / 4, (x.address + this.dimension * this.entryBytes) / 4];
    let largest = first;
    for (let at = first; at < end; at += stride) if (isLarger(words, at, largest)) largest = at;
    return first === end ? this.arithmetic.zero : this.arithmetic.abs(this.numbers.loadReal(4 * largest));
  }

  prepare(stage: Stage): LinearMap<LimbVector> {
    if (stage.kind === 'resident') return chain(this, stage.unpack());
    const apply = prepareStage(this.numbers, stage);
    return (x, out) => apply(x.address, out.address);
  }

  /** Runs a kernel whose tasks each leave their shares of `count` sums, and adds those up. */
  private reduce(
    name: 'dots' | 'plainProduct',
    addresses: readonly number[],
    z: LimbVector,
    count: number,
    products = count * this.dimension,
  ): S[] {
    const { heap, kernels } = this;
    return heap.scoped(() => {
      const out = heap.allocate(count * this.entryBytes);
      const extra = heap.allocate(kernels.taskCount * count * kernels.parts * kernels.format.sumBytes);
      const operands = {
        out,
        x: z.address,
        operand: kernels.upload(addresses),
        count,
        extra,
        mayCancel: name === 'plainProduct',
      };
      kernels.run(name, operands, products);
      kernels.runAlone(operands, ({ addShares }, job) => addShares(job, kernels.taskCount));
      return this.numbers.load(out, count);
    });
  }
}

/** 1 or -1 for a scalar that is plainly that number, else 0. */
function unitSign([{ m, e }, im = ZERO]: readonly Float[]): number {
  return im === ZERO && e === 0 && (m === 1n || m === -1n) ? Number(m) : 0;
}

export interface LimbSpaceRequest extends SpaceRequest {
  /** From 24 to `MAX_LIMB_BITS`. */
  readonly bits: number;
  readonly inputs?: Inputs;
}

/** Runs `work` in a new space, which ends when it returns or throws. */
export function withLimbSpace<Result>(request: LimbSpaceRequest, work: (space: LimbSpace<unknown>) => Result): Result {
  const { dimension, field, bits, inputs, threads } = request;
  return withHeap({ isLarge: dimension > 2 * blockOf(dimension), threads }, (heap) =>
    work(new LimbSpace(dimension, field, bigFloats(field === 'complex', bits, inputs), heap)),
  );
}
