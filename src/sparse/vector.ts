/** Vectors as users pass and receive them. */
import { describe, invalid, KrylovError } from '../errors.js';

/** The numbers that a vector or matrix holds. */
export type Field = 'real' | 'complex';

/**
 * A `Float64Array` that can be assigned to and from any other. From TypeScript 5.7 the class has a parameter for its
 * buffer: `new Float64Array(n)` has `ArrayBuffer`, a bare annotation has `ArrayBufferLike`, and only `any` fits both.
 * The condition holds on older versions, where the parameter would be an error.
 */
export type RealVector = Float64Array extends ReturnType<Float64Array['slice']> ? Float64Array : AnyFloat64Array;

// biome-ignore-start lint/suspicious/noTsIgnore: it is an error on old versions only
// biome-ignore-start lint/suspicious/noExplicitAny: see RealVector
/** @ts-ignore */
type AnyFloat64Array = Float64Array<any>;
// biome-ignore-end lint/suspicious/noExplicitAny: see RealVector
// biome-ignore-end lint/suspicious/noTsIgnore: it is an error on old versions only

/** A complex vector, as its real and imaginary parts. */
export interface ComplexVector {
  re: RealVector;
  im: RealVector;
}

/** A vector as it comes out of the library. */
export type Vector<F extends Field = Field> = F extends 'complex' ? ComplexVector : RealVector;

/** A vector as it goes into the library. */
export type VectorInput<F extends Field = Field> = F extends 'complex'
  ? { readonly re: ArrayLike<number>; readonly im: ArrayLike<number> }
  : ArrayLike<number>;

export function isComplexVector(vector: Vector): vector is ComplexVector {
  return 're' in vector;
}

export function realPart(vector: Vector): Float64Array {
  return isComplexVector(vector) ? vector.re : vector;
}

/** The imaginary part, or null for a real vector. */
export function imaginaryPart(vector: Vector): Float64Array | null {
  return isComplexVector(vector) ? vector.im : null;
}

export function fromParts(re: Float64Array, im: Float64Array | null): Vector {
  return im ? { re, im } : re;
}

/** Applies `transform` to the real part and, where there is one, to the imaginary part. */
export function mapParts(vector: Vector, transform: (part: Float64Array) => Float64Array): Vector {
  return isComplexVector(vector) ? { re: transform(vector.re), im: transform(vector.im) } : transform(vector);
}

export function copyOf(vector: Vector): Vector {
  return mapParts(vector, (part) => part.slice());
}

/** Whether every entry is zero or NaN. */
export function isBlank(vector: Vector): boolean {
  return !(realPart(vector).some(Boolean) || imaginaryPart(vector)?.some(Boolean));
}

export function lengthOf(vector: Vector): number {
  return realPart(vector).length;
}

export function fieldOf(vector: Vector): Field {
  return isComplexVector(vector) ? 'complex' : 'real';
}

export function zeroVector(length: number, field: Field): Vector {
  return fromParts(new Float64Array(length), field === 'complex' ? new Float64Array(length) : null);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && 'length' in value && Number.isInteger(value.length);
}

export function hasParts(value: unknown): value is { re: unknown; im: unknown } {
  return typeof value === 'object' && value !== null && 're' in value && 'im' in value;
}

/**
 * Checks the shape of a user's vector, and lets NaN and infinities through.
 * The result may share the user's storage: never change it, keep it or hand it back.
 */
export function asVector(name: string, input: unknown, length?: number): Vector {
  const vector = hasParts(input) ? asComplexVector(name, input) : asNumbers(name, input);
  if (length !== undefined && lengthOf(vector) !== length) {
    throw new KrylovError(`${name} has ${lengthOf(vector)} entries, but ${length} are needed.`);
  }
  return vector;
}

/** As `asVector`, and every entry must be finite. */
export function checkVector(name: string, input: unknown, length?: number): Vector {
  const vector = asVector(name, input, length);
  if (isComplexVector(vector)) {
    checkFinite(`${name}.re`, vector.re);
    checkFinite(`${name}.im`, vector.im);
  } else {
    checkFinite(name, vector);
  }
  return vector;
}

function checkFinite(name: string, part: Float64Array): void {
  const i = findNonFinite(part);
  if (i >= 0) throw invalid(`${name}[${i}]`, 'a finite number', part[i]);
}

/** The position of the first entry that is not finite, or -1. */
export function findNonFinite(part: Float64Array | null): number {
  return part && !Number.isFinite(sumOf(part)) ? part.findIndex((entry) => !Number.isFinite(entry)) : -1;
}

/** Four sums side by side are several times as fast as a test of each entry. */
function sumOf(part: Float64Array): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let p = 0;
  for (; p + 4 <= part.length; p += 4) {
    a += part[p];
    b += part[p + 1];
    c += part[p + 2];
    d += part[p + 3];
  }
  for (; p < part.length; p++) a += part[p];
  return a + b + c + d;
}

function asComplexVector(name: string, input: { re: unknown; im: unknown }): ComplexVector {
  const re = asNumbers(`${name}.re`, input.re);
  const im = asNumbers(`${name}.im`, input.im);
  if (re.length !== im.length) {
    throw new KrylovError(
      `${name}.re has ${re.length} entries and ${name}.im has ${im.length}; they must be equally long.`,
    );
  }
  return { re, im };
}

function asNumbers(name: string, input: unknown): Float64Array {
  if (input instanceof Float64Array) return input;
  if (!isArrayLike(input)) {
    const { message } = invalid(name, 'an array of numbers or { re, im }', input);
    throw new KrylovError(message + flatteningHint(input));
  }
  const numbers = new Float64Array(input.length);
  for (let i = 0; i < numbers.length; i++) {
    const entry = input[i];
    if (typeof entry !== 'number') {
      const hint =
        typeof entry === 'object' && entry ? ' Pass one flat array, or { re, im } with an array for each part.' : '';
      throw new KrylovError(`${name}[${i}] must be a number, but got ${describe(entry)}.${hint}`);
    }
    numbers[i] = entry;
  }
  return numbers;
}

/** The remedy for a vector that is held in a matrix of ml-matrix or mathjs. */
function flatteningHint(input: unknown): string {
  if (typeof input !== 'object' || input === null) return '';
  if ('to1DArray' in input) return ' Pass its to1DArray().';
  return 'toArray' in input ? ' Pass its toArray().flat().' : '';
}
