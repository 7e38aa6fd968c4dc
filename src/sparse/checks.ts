/** Checks of the sizes, indices and scalars that users give, and of the matrices that result. */
import { checkInteger } from '../arguments.js';
import { invalid, KrylovError } from '../errors.js';
import { type Csr, MAX_INDEX } from './csr.js';
import { type Field, findNonFinite, hasParts, imaginaryPart, isArrayLike, realPart } from './vector.js';

/** A real number, or a complex one as its two parts. */
export type Scalar<F extends Field = Field> = F extends 'complex' ? { re: number; im: number } : number;

export function shapeOf({ rows, columns }: Pick<Csr, 'rows' | 'columns'>): string {
  return `${rows} by ${columns}`;
}

export function checkDimension(name: string, value: number): number {
  if (checkInteger(name, value, 0) > MAX_INDEX) throw invalid(name, `at most ${MAX_INDEX}`, value);
  return value;
}

export function isIndex(value: unknown, bound: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < bound;
}

export function checkIndex(name: string, value: unknown, bound: number): number {
  if (isIndex(value, bound)) return value;
  if (bound === 0) throw new KrylovError(`${name} is out of range: that dimension of the matrix is 0.`);
  throw invalid(name, `a whole number from 0 to ${bound - 1} (indices are 0-based)`, value);
}

/** The result may be the user's own array: never change it, keep it or hand it back. */
export function checkIndices(name: string, input: unknown, bound: number, length?: number): Int32Array {
  if (!isArrayLike(input)) throw invalid(name, 'an array of whole numbers', input);
  if (length !== undefined && input.length !== length) {
    throw new KrylovError(`${name} has ${input.length} entries, but ${length} are needed.`);
  }
  if (input instanceof Int32Array && areBelow(input, bound)) return input;
  const indices = new Int32Array(input.length);
  for (let p = 0; p < indices.length; p++) {
    const index = input[p];
    indices[p] = isIndex(index, bound) ? index : checkIndex(`${name}[${p}]`, index, bound);
  }
  return indices;
}

function areBelow(indices: Int32Array, bound: number): boolean {
  let signs = 0;
  for (let p = 0; p < indices.length; p++) signs |= indices[p] | (bound - 1 - indices[p]);
  return signs >= 0;
}

export function checkScalar(name: string, value: unknown): Scalar {
  if (Number.isFinite(value)) return value as number;
  if (!hasParts(value)) throw invalid(name, 'a finite number or { re, im }', value);
  const { re, im } = value;
  if (!Number.isFinite(re)) throw invalid(`${name}.re`, 'a finite number', re);
  if (!Number.isFinite(im)) throw invalid(`${name}.im`, 'a finite number', im);
  return { re, im } as Scalar;
}

/** Refuses a result that 32-bit indices cannot address, before it is allocated. */
export function checkFits(result: string, rows: number, columns: number, entries: number): void {
  if (Math.max(rows, columns, entries) <= MAX_INDEX) return;
  throw new KrylovError(
    `${result} would be ${shapeOf({ rows, columns })} with ${entries} entries, but none of these may exceed ${MAX_INDEX}.`,
  );
}

/** Returns A, which was computed from finite numbers, unless an entry overflowed. */
export function checkNoOverflow(result: string, A: Csr): Csr {
  const position = Math.max(findNonFinite(realPart(A.values)), findNonFinite(imaginaryPart(A.values)));
  if (position < 0) return A;
  const row = A.rowPointers.findIndex((pointer) => pointer > position) - 1;
  throw new KrylovError(
    `${result} overflows in row ${row}, column ${A.columnIndices[position]} (counting from 0). Scale the entries down.`,
  );
}
