/** The matrices P as users name them. */
import type { VectorInput } from '../sparse/vector.js';

/** The name of a splitting. `'richardson'` is `'none'`. */
export type SplittingType =
  | 'none'
  | 'richardson'
  | 'jacobi'
  | 'gauss-seidel'
  | 'sor'
  | 'ssor'
  | 'ilu0'
  | 'ic0'
  | 'ilut'
  | 'cholesky'
  | 'ldlt'
  | 'lu'
  | 'amg';

/** A splitting with its settings. */
export interface SplittingSettings {
  /** Which splitting. */
  type: SplittingType;
  /**
   * The relaxation factor of Richardson, Jacobi, SOR and SSOR (default: 1). For `'ilu0'` and `'ic0'`, the share of the
   * discarded fill that is added to the diagonal, from 0 (default) to 1.
   */
  omega?: number;
  /**
   * `'ic0'` factors `A + shift · diag(A)`. With `'auto'` it finds a shift under which it does not break down, and the
   * result's `preconditioner` gives that number. Default: 0.
   */
  shift?: number | 'auto';
  /** `'ilut'` drops what is smaller than this beside its row, after scaling: from 0 to below 1. Default: 1e-4. */
  dropTolerance?: number;
  /** `'ilut'` stores at most this many times the entries of A: 1 or more. Default: 20. */
  fillFactor?: number;
  /** For `'amg'`: the unknowns of a node, which are numbered one after another. Default: found from the entries of A. */
  blockSize?: number;
  /**
   * For `'amg'`: vectors that A nearly maps to zero, such as the rigid motions of an elastic body. Default: one for each
   * unknown of a node, which is 1 there at every node and 0 elsewhere.
   */
  nearNullSpace?: readonly VectorInput[];
}

/** A matrix P close to A, for a preconditioner or for the scheme `x ← x + P⁻¹ (b - A x)`. */
export type Splitting = SplittingType | SplittingSettings;
