/** What FOM and GMRES, and MPE and RRE, have in common: a Galerkin method and a minimizing one, stepped together. */
import type { Space } from '../../space/space.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import type { PlainProduct } from '../identities/plain-product.js';

/** The two methods of a family. */
export const MEMBERS = ['galerkin', 'minimal'] as const;

export type Member = (typeof MEMBERS)[number];

/** One weight's inner product, by the library's code and by its definition. */
export interface Products<S, V> {
  readonly metric: DefectNorm<S, V>;
  readonly plain: PlainProduct<S, V>;
}

export interface IterateStorage<V> {
  /** The iterate less x_0. */
  readonly correction: V;
  readonly residual: V;
}

export interface Iterate<S, V> extends IterateStorage<V> {
  /** The norm of that residual. */
  readonly residualNorm: S;
  /** For MPE and RRE, the same by the paper's formula. */
  readonly formulaNorm?: S;
  /** For MPE and RRE, the coefficients of x_0, ..., x_k. */
  readonly gamma?: readonly S[];
}

/** A number that is zero exactly when something notable happens. */
export interface Indicator {
  readonly log2: number;
  /** The same, relative to the terms that cancel in it. */
  readonly log2Relative: number;
  /** Whether this precision cannot tell it from zero. */
  readonly isAtRoundingLevel: boolean;
}

export interface Indicators {
  /** Zero at k0: r_kk, or h_{k+1,k}. */
  readonly remainder: Indicator;
  /** Zero where the Galerkin iterate does not exist: α, or the last pivot of H_k. */
  readonly pivot: Indicator;
}

/** A step 0 has no pivot to vanish. */
export const UNIT_PIVOT: Indicator = { log2: 0, log2Relative: 0, isAtRoundingLevel: false };

export interface Family<S, V> extends Products<S, V> {
  /** The start of this cycle. */
  readonly x0: V;
  /** Whether the algorithm has taken its space for invariant. Its iterates then stay as they are. */
  readonly hasStopped: boolean;
  /** Takes step 0 of a cycle, and writes r_0. */
  start(residual: V): Indicators;
  advance(): Indicators;
  /** The FOM or MPE iterate, however small its pivot; null only where it cannot be formed. */
  galerkin(storage: IterateStorage<V>): Iterate<S, V> | null;
  /** The GMRES or RRE iterate. */
  minimal(storage: IterateStorage<V>): Iterate<S, V>;
  /**
   * Irregular combinations of all the vectors to which the residuals of those two must be orthogonal.
   * A residual that misses one of the conditions misses it for the combination too.
   */
  readonly tests: { readonly galerkin: V; readonly minimal: V };
}

export function iterateStorage<S, V>(space: Space<S, V>): IterateStorage<V> {
  return { correction: space.allocate(), residual: space.allocate() };
}
