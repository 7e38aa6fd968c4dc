/** Iterative refinement, x ← x + A⁻¹ (b - A x), which as a rule makes x backward stable entry by entry in one step. */

import type { ResidentStage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { loadValues, storeValues } from '../sparse/transfer.js';
import { fieldOf, type Vector, zeroVector } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import { DIRECT_KERNELS, entryBytesOf, ResidentMatrix } from './kernels.js';

export interface Refined {
  readonly x: Vector;
  /** Componentwise; NaN if x or its residual overflowed. */
  readonly backwardError: number;
}

/** A few roundings: computing the residual leaves about that much. */
const GOAL = 2 ** -50;
const MOST_STEPS = 5;

/** It keeps a copy of A in the heap of the factors. */
export class Refinement {
  private readonly heap: Heap;
  private readonly matrix: number;

  constructor(
    private readonly A: Csr,
    private readonly inverse: ResidentStage,
  ) {
    this.heap = inverse.heap;
    this.matrix = new ResidentMatrix(this.heap, A, A.values).address;
  }

  /** It stops once the error is down to rounding, or no longer halves. */
  solve(rightSide: Vector): Refined {
    const [{ heap }, n] = [this, this.A.rows];
    const field = fieldOf(this.A.values) === 'complex' ? 'complex' : fieldOf(rightSide);
    const bytes = n * entryBytesOf(field);
    return heap.scoped(() => {
      const { measureResidual, addDoubles } = heap.kernels(DIRECT_KERNELS);
      const [b, r, scratch] = [heap.allocate(bytes), heap.allocate(bytes), heap.allocate(16 * n)];
      let [x, next] = [heap.allocate(bytes), heap.allocate(bytes)];
      const applyInverse = this.inverse.prepare(field);
      storeValues(heap, rightSide, field === 'complex', b, bytes);
      applyInverse(b, x);
      let backwardError = measureResidual(this.matrix, field === 'complex', x, b, r, scratch);
      for (let step = 0; step < MOST_STEPS && backwardError > GOAL; step++) {
        applyInverse(r, next);
        addDoubles(next, x, bytes / 8);
        const [before, after] = [backwardError, measureResidual(this.matrix, field === 'complex', next, b, r, scratch)];
        if (after < before) [x, next, backwardError] = [next, x, after];
        if (!(2 * after < before)) break;
      }
      const solution = zeroVector(n, field);
      loadValues(heap, x, 1, solution);
      return { x: solution, backwardError };
    });
  }
}
