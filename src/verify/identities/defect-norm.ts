/** Defects, ‖L - R‖ / max(‖L‖, ‖R‖), as log₂. */
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import type { Arithmetic } from '../../scalar/arithmetic.js';
import { subtract } from '../../space/space.js';

/** The log₂ of a defect of 0. */
export const EXACT = -Infinity;
/** The log₂ of a defect of 1: a statement that is plainly false, or a side that could not be computed. */
export const FAILED = 0;

export function relativeTo(size: number, reference: number): number {
  if (size === EXACT) return EXACT;
  return Number.isFinite(size - reference) ? size - reference : FAILED;
}

/** Where both sides are zero in theory, `reference` is the log₂ of the size to measure them against. */
export class DefectNorm<S, V> {
  readonly arithmetic: Arithmetic<S>;
  private readonly difference: V;
  private readonly combined: V;

  /** A defect needs few digits of a norm, so `quickLog2Norm` may stand in for that of `inner`. */
  constructor(
    readonly inner: InnerProduct<S, V>,
    private readonly quickLog2Norm?: (x: V) => number,
  ) {
    this.arithmetic = inner.space.arithmetic;
    this.difference = inner.space.allocate();
    this.combined = inner.space.allocate();
  }

  /** log₂‖x‖ */
  log2Norm(x: V): number {
    return this.quickLog2Norm?.(x) ?? this.arithmetic.log2Abs(this.inner.norm(x));
  }

  /** log₂‖x - y‖ */
  log2Distance(x: V, y: V): number {
    subtract(this.inner.space, x, y, this.difference);
    return this.log2Norm(this.difference);
  }

  /** Σ coefficients[i] · vectors[i], valid until the next call. */
  combination(coefficients: readonly S[], vectors: readonly V[]): V {
    this.inner.space.combine(coefficients, vectors, this.combined);
    return this.combined;
  }

  vectorDefect(left: V, right: V, reference?: number): number {
    return relativeTo(this.log2Distance(left, right), reference ?? Math.max(this.log2Norm(left), this.log2Norm(right)));
  }

  scalarDefect(left: S, right: S, reference?: number): number {
    const { log2Abs, subtract } = this.arithmetic;
    return relativeTo(log2Abs(subtract(left, right)), reference ?? Math.max(log2Abs(left), log2Abs(right)));
  }
}
