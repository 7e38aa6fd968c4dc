/** What multigrid costs, from counts. Times are in nanoseconds of a core that takes 0.5 for an entry of a product. */
import type { Csr } from '../sparse/csr.js';
import { isComplexVector } from '../sparse/vector.js';
import type { Hierarchy } from './hierarchy.js';

export interface MultigridPrediction {
  readonly setUp: number;
  readonly application: number;
  /** In the heap, during set-up and after it. */
  readonly peakBytes: number;
  readonly keptBytes: number;
}

/** Compiling the kernels, on the first call in a process. */
export const FIXED_NANOSECONDS = 4e7;

/** Before set-up, for the default candidates. The coefficients are fitted to meshes in two and three dimensions. */
export function predictMultigrid({ rows, columnIndices, values }: Csr, isHermitian = true): MultigridPrediction {
  const entries = columnIndices.length;
  const field = isComplexVector(values) ? 2 : 1;
  return {
    setUp: FIXED_NANOSECONDS + field * (isHermitian ? 1 : 1.4) * (95 * entries + 400 * rows),
    application: field * (1.5 * entries + 12 * rows),
    peakBytes: field * (24 * entries + 120 * rows),
    keptBytes: field * (12 * entries + 85 * rows),
  };
}

/** The multiplications in one cycle. */
export function multiplicationsOfCycle({ rows, levels, coarsest }: Hierarchy): number {
  const order = coarsest?.order ?? 0;
  const visit = levels.reduceRight((below, { smoother: { triangles }, transfer, repeated }) => {
    const transfers = transfer ? 2 * transfer.prolongation.entries : 0;
    const once = (transfer ? 2 : 1.5) * (triangles.entries - triangles.rows) + transfers + below;
    return repeated ? 2 * once + repeated.entries : once;
  }, order * order);
  return Math.ceil(visit) + 2 * rows;
}

/** The entries of the matrices on all levels, over those of A. */
export function operatorComplexityOf({ levels, coarsest }: Hierarchy): number {
  const order = coarsest?.order ?? 0;
  const entries = [...levels.map(({ smoother }) => smoother.triangles.entries), order * order];
  return entries.reduce((total, count) => total + count) / entries[0];
}
