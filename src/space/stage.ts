import { adjointOf, type Csr } from '../sparse/csr.js';
import { type Field, lengthOf, type Vector } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { LinearMap, Space } from './space.js';

/**
 * A linear map y = F x, as data that any space can apply. Operators, weights and every P⁻¹ are chains of stages.
 * The numbers in a stage are read by `Arithmetic.fromInput`, and real ones serve a complex space too.
 */
export type Stage = ProductStage | DiagonalStage | PermutationStage | TriangularStage | ResidentStage;

/** y = matrix · x, or matrix* · x. It may be rectangular: the space of y prepares it, and x is from a related one. */
export interface ProductStage {
  readonly kind: 'product';
  readonly matrix: Csr;
  readonly isAdjoint?: boolean;
}

/** The matrix that a product applies. An adjoint is formed, so that each entry of y is still one sum in a fixed order. */
export function matrixOf({ matrix, isAdjoint }: ProductStage): Csr {
  return isAdjoint ? adjointOf(matrix) : matrix;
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

/** A square map whose numbers lie in a heap, in a form of its own. A space of doubles in that heap applies it there. */
export interface ResidentStage {
  readonly kind: 'resident';
  readonly heap: Heap;
  /** Those of one application. */
  readonly multiplications: number;
  /** Allocates all that it needs, and gives y = F x for the addresses of two vectors, interleaved if complex. */
  prepare(field: Field): (x: number, y: number) => void;
  /** The same map for any other space. */
  unpack(): readonly (Stage | CompositeStage)[];
}

/** A square map that is made of others by sums, or by way of related spaces. `chain` takes it, and no space sees it. */
export interface CompositeStage {
  readonly kind: 'composite';
  prepare<S, V>(space: Space<S, V>): LinearMap<V>;
}

/** The multiplications in one application. */
export function multiplicationsOf(stage: Stage): number {
  switch (stage.kind) {
    case 'product':
      return stage.matrix.columnIndices.length;
    case 'multiply':
    case 'divide':
      return lengthOf(stage.diagonal);
    case 'permute':
      return 0;
    case 'resident':
      return stage.multiplications;
    default:
      return stage.triangle.columnIndices.length + stage.triangle.rows;
  }
}
