/** What FOM and GMRES, and MPE and RRE, have in common: a Galerkin method and a minimizing one, stepped together. */
import { clear, type Space } from '../../space/space.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import type { PlainProduct } from '../identities/plain-product.js';

/** The two methods of a family. */
export type Member = 'galerkin' | 'minimal';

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
}

/** A number that is zero exactly when something notable happens. */
export interface Indicator {
  readonly log2: number;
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
export const UNIT_PIVOT: Indicator = { log2: 0, isAtRoundingLevel: false };

export interface Family<S, V> {
  readonly metric: DefectNorm<S, V>;
  readonly plain: PlainProduct<S, V>;
  /** Whether the algorithm has taken its space for invariant. Its iterates then stay as they are. */
  readonly hasStopped: boolean;
  /** Takes step 0, and writes r_0. */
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

export function zeroVectorIn<S, V>(space: Space<S, V>): V {
  const x = space.allocate();
  clear(space, x);
  return x;
}

export function iterateStorage<S, V>(space: Space<S, V>): IterateStorage<V> {
  return { correction: zeroVectorIn(space), residual: zeroVectorIn(space) };
}
