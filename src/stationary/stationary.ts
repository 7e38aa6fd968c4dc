import { checkOptions } from '../arguments.js';
import { NO_CHECKPOINT } from '../checkpoint.js';
import type { Preconditioner } from '../preconditioners/preconditioner.js';
import { checkSplitting, setUpSplitting } from '../preconditioners/registry.js';
import type { Splitting } from '../preconditioners/splitting.js';
import { type CheckedOperator, checkOperator, commonField, type Operator, prepareOperator } from '../space/operator.js';
import { doubleSpaceIn, heapRequestFor } from '../space/simd/lifetime.js';
import { chain, type Space, vectorFrom } from '../space/space.js';
import type { MatrixInput } from '../sparse/sparse-matrix.js';
import {
  asVector,
  checkVector,
  type Field,
  lengthOf,
  mapParts,
  type Vector,
  type VectorInput,
} from '../sparse/vector.js';
import { Kept } from '../wasm/heap/lifetime.js';
import { stationaryMap } from './stationary-map.js';

/** Options of `stationary`. */
export interface StationaryOptions {
  /** The splitting P. Default: `'jacobi'`. */
  scheme?: Splitting;
}

/** The map `x => T x + d` of a system over the field `F`. It returns a new vector, complex if x or the system is. */
export interface StationaryMap<F extends Field = Field> {
  (x: VectorInput<'real'>): Vector<F>;
  (x: VectorInput<'complex'>): Vector<'complex'>;
  (x: VectorInput): Vector;
  (x: Vector<F>): Vector<F>;
}

/**
 * The fixed-point map `x => x + P⁻¹ (b - A x)` of a stationary scheme for `A x = b`.
 *
 * @example
 * const sweep = stationary([[2, 1], [0, 3]], [4, 6], { scheme: 'jacobi' });
 * sweep(sweep([0, 0])); // [1, 2]
 */
export function stationary(
  A: Operator<'real'>,
  b: VectorInput<'real'>,
  options?: StationaryOptions,
): StationaryMap<'real'>;
export function stationary(
  A: Operator<'complex'>,
  b: VectorInput<'complex'>,
  options?: StationaryOptions,
): StationaryMap<'complex'>;
export function stationary(
  A: MatrixInput<'complex'>,
  b: VectorInput,
  options?: StationaryOptions,
): StationaryMap<'complex'>;
export function stationary(A: Operator, b: VectorInput, options?: StationaryOptions): StationaryMap;
export function stationary(
  operator: unknown,
  rightSide: unknown,
  options: StationaryOptions = {},
): (x: VectorInput) => Vector {
  checkOptions('stationary', options, ['scheme']);
  const A = checkOperator('A', operator);
  const b = mapParts(checkVector('b', rightSide, typeof A === 'function' ? undefined : A.rows), (part) => part.slice());
  const dimension = lengthOf(b);
  const settings = checkSplitting('scheme', options.scheme ?? 'jacobi');
  const ownField = commonField(A, b);
  const kept = new Kept(heapRequestFor({ dimension, field: ownField }), (heap) => {
    const P = setUpSplitting(A, settings, { dimension, heap, checkpoint: NO_CHECKPOINT });
    const mapOver = (field: Field) => vectorMap(doubleSpaceIn(heap, dimension, field), A, P, b);
    return { mapOver, maps: { [ownField]: mapOver(ownField) } };
  });
  // A scheme that does not exist is an error now, and not at the first sweep.
  kept.use(() => {});
  return (input) => {
    // A divergent scheme overflows in the end; that is for the caller's loop to see, not an error.
    const x = asVector('x', input, dimension);
    const field = commonField(A, b, x);
    return kept.use(({ mapOver, maps }) => {
      maps[field] ??= mapOver(field);
      return maps[field](x);
    });
  };
}

/** The scheme on users' vectors. */
function vectorMap<S, V>(space: Space<S, V>, A: CheckedOperator, P: Preconditioner, b: Vector): (x: Vector) => Vector {
  const precondition = P.prepare(space) ?? chain(space, []);
  const map = stationaryMap(space, prepareOperator(space, 'A', A), precondition, vectorFrom(space, b));
  const [input, output] = [space.allocate(), space.allocate()];
  return (x) => {
    space.write(x, input);
    map(input, output);
    return space.read(output);
  };
}
