/** Arrays of scalars and matrices, into a heap and out of it. */
import { ZERO } from '../../scalar/multiprecision/float.js';
import type { BigArithmetic } from '../../scalar/multiprecision/scalars.js';
import type { Csr } from '../../sparse/csr.js';
import { imaginaryPart, lengthOf, realPart, type Vector } from '../../sparse/vector.js';
import { loadFloat, storeDouble, storeFloat } from './format.js';
import type { LimbKernels } from './kernels.js';
import { GROUP } from './layout.js';

/** Scalars side by side, each of `parts` real numbers with so many digits. */
export interface NumberArray {
  readonly address: number;
  readonly digits: number;
  readonly parts: number;
}

export class Numbers<S> {
  constructor(
    readonly kernels: LimbKernels,
    readonly arithmetic: BigArithmetic<S>,
  ) {}

  /** The entries of a vector. */
  entriesAt(address: number): NumberArray {
    return { address, digits: this.kernels.format.digits, parts: this.kernels.parts };
  }

  /** Writes the user's numbers as `fromInput` reads them. */
  storeInputs(values: Vector, { address, digits, parts }: NumberArray): void {
    const { fromInput, partsOf, inputs } = this.arithmetic;
    const { words } = this.kernels.heap;
    const [sources, length] = [[realPart(values), imaginaryPart(values)], lengthOf(values)];
    for (let i = 0, at = address / 4; i < length; i++) {
      for (let part = 0; part < parts; part++, at += 1 + digits) {
        const value = sources[part]?.[i] ?? 0;
        if (inputs === 'binary') storeDouble(words, at, digits, value);
        else storeFloat(words, at, digits, partsOf(fromInput(value))[0]);
      }
    }
  }

  /** The user's numbers, in as few digits and parts as hold them. */
  uploadInputs(values: Vector): NumberArray {
    const digits = this.arithmetic.inputs === 'binary' ? GROUP : this.kernels.format.digits;
    const array = this.allocate(lengthOf(values), digits, imaginaryPart(values) ? this.kernels.parts : 1);
    this.storeInputs(values, array);
    return array;
  }

  /** `parts` may be 1 where all the scalars are real. */
  uploadScalars(count: number, scalarAt: (index: number) => S, parts = this.kernels.parts): NumberArray {
    const array = this.allocate(count, this.kernels.format.digits, parts);
    const [{ address, digits }, { words }] = [array, this.kernels.heap];
    for (let i = 0, at = address / 4; i < count; i++) {
      const floats = this.arithmetic.partsOf(scalarAt(i));
      for (let part = 0; part < parts; part++, at += 1 + digits) storeFloat(words, at, digits, floats[part]);
    }
    return array;
  }

  /** The address of a `Matrix` of assembly/job.ts with these values: a diagonal one, unless it has a pattern. */
  uploadMatrix({ address, digits, parts }: NumberArray, pattern?: Csr): number {
    const { kernels } = this;
    const indices = pattern ? [kernels.upload(pattern.rowPointers), kernels.upload(pattern.columnIndices)] : [0, 0];
    return kernels.upload([address, digits, parts, ...indices]);
  }

  /** The first `count` entries of a vector. */
  load(address: number, count: number): S[] {
    const { heap, parts, format } = this.kernels;
    const floatAt = (index: number) => loadFloat(heap.words, (address + index * format.numberBytes) / 4, format.digits);
    return Array.from({ length: count }, (_, i) =>
      this.arithmetic.fromParts(floatAt(parts * i), parts === 2 ? floatAt(2 * i + 1) : ZERO),
    );
  }

  /** One part of an entry, as a real scalar. */
  loadReal(address: number): S {
    const { heap, format } = this.kernels;
    return this.arithmetic.fromParts(loadFloat(heap.words, address / 4, format.digits), ZERO);
  }

  private allocate(count: number, digits: number, parts: number): NumberArray {
    return { address: this.kernels.heap.allocate(4 * count * parts * (1 + digits)), digits, parts };
  }
}
