/** What a method gives the restart loop, which does the rest: limits, callbacks, true residuals and the verdict. */
import type { InnerProduct } from '../orthogonal/inner-product.js';
import type { Ending } from '../outcome/outcome.js';
import type { LinearMap, Space } from '../space/space.js';
import type { Field, Vector } from '../sparse/vector.js';
import type { Operators } from './driver/problem.js';
import type { Method } from './types.js';

/** The approximate eigenvectors that one solve leaves to the next, in plain arrays. */
export interface Recycled {
  readonly vectors: Partial<Record<Field, readonly Vector[]>>;
  /** A lower bound on the norm of the preconditioned operator of the last solve. */
  operatorNorm: number;
}

export interface Deflation {
  /** How many approximate eigenvectors to keep across restarts. */
  readonly count: number;
  /** Where they are kept across solves. */
  readonly recycled?: Recycled;
}

/** A x = b as a method sees it. */
export interface System<S, V> {
  readonly space: Space<S, V>;
  readonly inner: InnerProduct<S, V>;
  readonly applyA: LinearMap<V>;
  /** P⁻¹, or null for none. */
  readonly precondition: LinearMap<V> | null;
  readonly side: 'left' | 'right';
  readonly flexible: boolean;
  readonly deflation?: Deflation;
}

export interface Failure extends Ending {
  /** Whether to start another cycle if this one lowered the residual. */
  readonly mayRestart?: boolean;
}

export interface Step {
  /** The method's own norm of the new iterate's residual, or Infinity where the iterate does not exist. */
  readonly estimate: number;
  /** Whether the cycle can take no further step. */
  readonly isLast?: boolean;
  /** Ends the cycle, and says why. With a NaN `estimate`, the step is not counted. */
  readonly failure?: Failure;
}

/** A method between two restarts. It seeks the correction e with A e = r, starting from e = 0. */
export interface Cycle<V> {
  /** Starts again from the true residual r, which it must neither change nor keep. Returns `measure(r)`. */
  start(residual: V): number;
  /** Called only if `start` returned a finite, positive norm. */
  step(): Step;
  /**
   * Writes the last correction that exists, and returns false if there is none. Leaves the cycle as it is.
   * After a failure that ends the cycle early, `isSalvage` asks for the best that it can offer instead.
   */
  correction(out: V, isSalvage?: boolean): boolean;
  /** The method's own norm of a true residual, which its estimates approximate. Leaves the cycle as it is. */
  measure(residual: V): number;
  /** Called once the run is over. */
  finish?(): void;
}

export interface MethodDefinition {
  readonly name: Method;
  /** The options that it honours beside the common ones. Any other is an error. */
  readonly options: readonly ('restart' | 'weight' | 'side' | 'flexible' | 'deflate')[];
  readonly defaultRestart: number;
  /** Whether, in exact arithmetic, no cycle can raise the method's own norm of the residual. */
  readonly minimizes: boolean;
  /** Whether its estimate is the norm of b - A x in the given inner product, unless P is on the left. */
  readonly estimatesResidual: boolean;
  /** Throws if the method does not apply. */
  check?(operators: Operators): void;
  createCycle<S, V>(system: System<S, V>): Cycle<V>;
}

export const NON_FINITE: Failure = { code: 'non-finite' };

/** Whether the method runs only on a matrix that has passed the test of symmetry. */
export function isHermitianMethod(method: Method): boolean {
  return method === 'cg' || method === 'minres';
}
