import type { Csr } from '../sparse/csr.js';
import type { Vector } from '../sparse/vector.js';

/**
 * A linear map y = F x, as data that any space can apply. Operators, weights and every P⁻¹ are chains of stages.
 * The numbers in a stage are read by `Arithmetic.fromInput`, and real ones serve a complex space too.
 */
export type Stage = ProductStage | DiagonalStage | PermutationStage | TriangularStage;

/** y = matrix · x */
export interface ProductStage {
  readonly kind: 'product';
  readonly matrix: Csr;
}

/** y_i = factor · x_i · diagonal_i, or factor · x_i / diagonal_i. The factor is 1 by default. */
export interface DiagonalStage {
  readonly kind: 'multiply' | 'divide';
  readonly diagonal: Vector;
  readonly factor?: number;
  /** Where the factor is SSOR's (2 - ω) / ω, the ω from which a space of more bits forms it anew. */
  readonly omega?: number;
}

/** y_i = x[source[i]] */
export interface PermutationStage {
  readonly kind: 'permute';
  readonly source: Int32Array;
}

/** Solves (diagonal / omega + triangle) y = x. */
export interface TriangularStage {
  readonly kind: 'lower' | 'upper';
  /** Entries strictly below the diagonal for 'lower', strictly above for 'upper'. */
  readonly triangle: Csr;
  /** Nonzero entries, or null for ones. */
  readonly diagonal: Vector | null;
  /** 1 by default. */
  readonly omega?: number;
}
