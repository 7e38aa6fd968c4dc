/** The check of the vector that `multiply(x, out)` fills. */
import { invalid, KrylovError } from '../errors.js';
import { type Csr, productField } from './csr.js';
import { type Field, hasParts, isComplexVector, type Vector } from './vector.js';

/** The user's `out`, if there is one, as a vector that can take the product of `matrix` and `x`. */
export function checkOut(out: unknown, matrix: Csr, x: Vector): Vector | undefined {
  // `vectors.map(A.multiply, A)` passes an index.
  if (out === undefined || typeof out === 'number') return undefined;
  const parts = partsOfOut(out, productField(matrix, x));
  const taken = [...namedParts('x', x), ...namedParts("the matrix's values", matrix.values)];
  for (const [name, part] of parts) {
    if (!isFloat64Array(part)) throw invalid(name, 'a Float64Array', part);
    if (part.length !== matrix.rows) {
      throw new KrylovError(`${name} has ${part.length} entries, but the product has ${matrix.rows}.`);
    }
    const shared = taken.find(([, other]) => overlap(part, other));
    if (shared) throw new KrylovError(`${name} shares memory with ${shared[0]}. Give it an array of its own.`);
    taken.push([name, part]);
  }
  return out as Vector;
}

function partsOfOut(out: unknown, field: Field): [name: string, part: unknown][] {
  if (hasParts(out) !== (field === 'complex')) {
    throw new KrylovError(
      field === 'complex'
        ? 'The product is complex, so out must be { re, im }, with a Float64Array for each part.'
        : 'The product is real, so out must be a Float64Array, not { re, im }.',
    );
  }
  return hasParts(out)
    ? [
        ['out.re', out.re],
        ['out.im', out.im],
      ]
    : [['out', out]];
}

function namedParts(name: string, vector: Vector): [name: string, part: Float64Array][] {
  return (isComplexVector(vector) ? [vector.re, vector.im] : [vector]).map((part) => [name, part]);
}

/** Also one of another realm, such as `structuredClone` makes under Jest. */
function isFloat64Array(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Float64Array';
}

function overlap(first: Float64Array, second: Float64Array): boolean {
  const end = ({ byteOffset, byteLength }: Float64Array) => byteOffset + byteLength;
  return (
    first.buffer === second.buffer && Math.max(first.byteOffset, second.byteOffset) < Math.min(end(first), end(second))
  );
}
