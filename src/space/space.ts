import type { Arithmetic } from '../scalar/arithmetic.js';
import type { Field, Vector } from '../sparse/vector.js';
import type { CompositeStage, Stage } from './stage.js';

/** Sets `out` to F x. `out` is never `x`. */
export type LinearMap<V> = (x: V, out: V) => void;

/** One process's share of a space whose vectors are spread over several. */
export interface Part<S, V> {
  /** The entries that this process holds, which may be none. */
  readonly space: Space<S, V>;
  /** Runs `work` on every process. What it throws on one, all throw. */
  agreed<Result>(work: () => Result): Result;
}

/**
 * The vectors of one length over one field at one precision: all that an algorithm may use.
 * `S` is a scalar and `V` an opaque, mutable vector. Every operation works on whole vectors, so a space is free to
 * defer, fuse and thread them. Vectors and maps live as long as their space: allocate before a loop, not in it.
 */
export interface Space<S, V> {
  readonly dimension: number;
  readonly field: Field;
  readonly arithmetic: Arithmetic<S>;
  /**
   * Set where the vectors are spread over processes. `read` and `write` then deal in the part alone, while `dimension`,
   * `dots` and `largestPart` are those of the whole, so that all processes take the same branches.
   */
  readonly part?: Part<S, V>;

  /** A related space: its vectors have another length, and rectangular products lead from one to the other. */
  withDimension(dimension: number): Space<S, V>;
  /** A new vector. Its entries are unspecified until it is written. */
  allocate(): V;
  /** Sets `out` to `values`, as `arithmetic.fromInput` reads them. Real values serve a complex space too. */
  write(values: Vector, out: V): void;
  /** The entries of x rounded to doubles, in new arrays or in `into`. */
  read(x: V, into?: Vector): Vector;

  /** out = Σ coefficients[i] · vectors[i], over the coefficients given; zero for none. Only vectors[0] may be `out`. */
  combine(coefficients: readonly S[], vectors: readonly V[], out: V): void;
  /** x ← x / divisor, for a real, positive divisor. */
  divide(x: V, divisor: S): void;
  /** out_i = factors_i · x_i. `out` may be x. */
  multiplyEntries(factors: V, x: V, out: V): void;
  /** The Euclidean inner products vectors[i]* z. */
  dots(vectors: readonly V[], z: V): S[];
  /** The largest |re| or |im| among the entries of x; not finite if an entry is not. */
  largestPart(x: V): S;

  /** Makes a stage ready to apply, and allocates all that this will need. */
  prepare(stage: Stage): LinearMap<V>;
}

/** A new vector that holds `values`. */
export function vectorFrom<S, V>(space: Space<S, V>, values: Vector): V {
  const x = space.allocate();
  space.write(values, x);
  return x;
}

export function copy<S, V>(space: Space<S, V>, x: V, out: V): void {
  space.combine([space.arithmetic.one], [x], out);
}

export function clear<S, V>(space: Space<S, V>, out: V): void {
  space.combine([], [], out);
}

/** out = x + y. `out` may be x. */
export function add<S, V>(space: Space<S, V>, x: V, y: V, out: V): void {
  space.combine([space.arithmetic.one, space.arithmetic.one], [x, y], out);
}

/** out = x - y. `out` may be x. */
export function subtract<S, V>(space: Space<S, V>, x: V, y: V, out: V): void {
  space.combine([space.arithmetic.one, space.arithmetic.from(-1)], [x, y], out);
}

/** The map that applies `stages` from first to last; the identity for none. */
export function chain<S, V>(space: Space<S, V>, stages: readonly (Stage | CompositeStage)[]): LinearMap<V> {
  const maps = stages.map((stage) => (stage.kind === 'composite' ? stage.prepare(space) : space.prepare(stage)));
  if (maps.length === 0) return (x, out) => copy(space, x, out);
  if (maps.length === 1) return maps[0];
  const spare = space.allocate();
  return (x, out) => {
    let source = x;
    for (let i = 0; i < maps.length; i++) {
      const target = (maps.length - i) % 2 === 1 ? out : spare;
      maps[i](source, target);
      source = target;
    }
  };
}
