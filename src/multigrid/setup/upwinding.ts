import { transposed } from '../../sparse/algebra/operations.js';
import { type Level, runOnRows } from './level.js';
import type { Scales } from './scaling.js';

/** Adds the diffusion of assembly/upwinding.ts to a scaled level with one candidate, and scales it again. */
export function upwind({ A, candidates }: Level, { left, right }: Scales): void {
  A.heap.scoped(() => {
    const factors = A.heap.allocate(8 * A.rows);
    const fields = { A, candidates, factors, adjoint: transposed(A, true), left, right };
    runOnRows(A, 'addDiffusion', fields, 8 * A.entries);
    runOnRows(A, 'restoreDiagonal', fields);
  });
}
