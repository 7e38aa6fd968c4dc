/** Operators as users give them: a matrix or a function. */
import { KrylovError } from '../errors.js';
import { type AnySparseMatrix, asMatrix, type MatrixInput, type SparseMatrix } from '../sparse/sparse-matrix.js';
import {
  asVector,
  type Field,
  fieldOf,
  isBlank,
  isComplexVector,
  mapParts,
  type Vector,
  type VectorInput,
  zeroVector,
} from '../sparse/vector.js';
import type { LinearMap, Space } from './space.js';

/**
 * Applies a linear map to `x`: fills `out`, which comes zeroed, or returns a vector.
 * Both arguments are reused from call to call, so copy what you keep.
 */
export type OperatorFunction<F extends Field = Field> = (
  x: Vector<F>,
  out: Vector<F>,
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` returns nothing
) => VectorInput<F | 'real'> | void;

/** A matrix, or a function that applies one, for a system over the field `F`. */
export type Operator<F extends Field = Field> = MatrixInput<F | 'real'> | SparseMatrix<F> | OperatorFunction<F>;

export type CheckedOperator = AnySparseMatrix | OperatorFunction;

/** The argument `name` as a square matrix or a function. */
export function checkOperator(name: string, input: unknown): CheckedOperator {
  if (typeof input === 'function') return input as OperatorFunction;
  const matrix = asMatrix(name, input);
  if (matrix.rows !== matrix.columns) {
    const remedy = name === 'A' ? ' For a least-squares solution, use lsmr.' : '';
    throw new KrylovError(`${name} must be square, but is ${matrix.rows} by ${matrix.columns}.${remedy}`);
  }
  return matrix;
}

/** Complex if any of the inputs is. A function has no say: it is handed vectors of this field. */
export function commonField(...inputs: (CheckedOperator | Vector | null | undefined)[]): Field {
  const isComplex = (input: (typeof inputs)[number]) =>
    input && typeof input !== 'function' && ('isComplex' in input ? input.isComplex : isComplexVector(input));
  return inputs.some(isComplex) ? 'complex' : 'real';
}

/** The map that leads from `domain` to `space`. */
export function prepareOperator<S, V>(
  space: Space<S, V>,
  name: string,
  operator: CheckedOperator,
  domain = space,
): LinearMap<V> {
  if (typeof operator !== 'function') return space.prepare({ kind: 'product', matrix: operator });
  const { part } = space;
  if (part) {
    const apply = prepareOperator(part.space, name, operator);
    return (x, out) => part.agreed(() => apply(x, out));
  }
  const input = zeroVector(domain.dimension, space.field);
  const output = zeroVector(space.dimension, space.field);
  let mayExpectReal = space.field === 'complex';
  return (x, out) => {
    domain.read(x, input);
    mapParts(output, (entries) => entries.fill(0));
    // An arrow function that ends in an assignment returns a number by accident.
    const returned: unknown = operator(input, output);
    const result = returned === undefined || typeof returned === 'number' ? output : returned;
    let vector: Vector | undefined;
    try {
      vector = checkReturned(name, result, space);
      space.write(vector, out);
    } finally {
      if (mayExpectReal && (!vector || (isBlank(vector) && !isBlank(input)))) {
        mayExpectReal = false;
        checkTakesComplex(name, operator, input, output);
      }
    }
  };
}

/**
 * A function written for arrays finds no entries in `{ re, im }`, and would pass for a singular operator.
 * One more call, which watches the properties that it asks for, tells the two apart.
 */
function checkTakesComplex(name: string, operator: OperatorFunction, input: Vector, output: Vector): void {
  const asked = new Set<string | symbol>();
  const watch: ProxyHandler<Vector> = {
    get(vector, key) {
      asked.add(key);
      return Reflect.get(vector, key);
    },
  };
  operator(new Proxy(input, watch), new Proxy(output, watch));
  if (asked.has('re') || asked.has('im') || !(asked.has('length') || asked.has('0'))) return;
  throw new KrylovError(`${name} reads its vectors as arrays, but the problem is complex, so it gets { re, im }.`);
}

/** What the user's function `name` returned, as a vector that fits the space. It may hold NaN. */
export function checkReturned(name: string, returned: unknown, space: { dimension: number; field: Field }): Vector {
  const vector = asVector(`The result of ${name}`, returned, space.dimension);
  if (fieldOf(vector) === 'complex' && space.field === 'real') {
    throw new KrylovError(`${name} returned a complex vector in a real problem. Pass the input vectors as { re, im }.`);
  }
  return vector;
}
