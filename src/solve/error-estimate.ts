/**
 * The error of a computed x is at most |A⁻¹| g, where g = |r| + u (|A| |x| + |b|) allows for the rounding in r
 * (Arioli, Demmel and Duff, 1989). One solve finds the entry j at which that is about largest, and one adjoint solve
 * gives row j of A⁻¹.
 */
import { ROUNDING, type RowScaling } from '../krylov/driver/row-scaling.js';
import { largestModulus, signedModuli } from '../sparse/magnitudes.js';
import type { Vector } from '../sparse/vector.js';

/** A row of A⁻¹ serves a later g while it cannot be short of the largest entry by more than this factor. */
const MOST_SHORTFALL = 100;
const PERIOD = 8191;
const GOLDEN_SECTION = 0.6180339887498949;

export class ErrorEstimator {
  /** The g of the last estimate, the moduli of its row of A⁻¹, and their product. */
  private last?: { bounds: Float64Array; row: Float64Array; error: number };

  /** `solve` gives A⁻¹ v or A⁻ᴴ v, in new arrays. */
  constructor(private readonly solve: (v: Vector, isAdjoint: boolean) => Vector) {}

  /** ‖x - x*‖∞ / ‖x‖∞ */
  estimate(rows: Pick<RowScaling, 'termSizes'>, x: Vector, b: Vector, residual: Vector): number {
    const bounds = residualBounds(rows.termSizes(x), signedModuli(b), signedModuli(residual));
    const error = this.fromLastRow(bounds) ?? this.fromNewRow(bounds);
    const relative = error === 0 ? 0 : error / largestModulus(x);
    return Number.isNaN(relative) ? Infinity : relative;
  }

  private fromLastRow(bounds: Float64Array): number | null {
    if (!this.last) return null;
    const { row, bounds: before, error } = this.last;
    let growth = 0;
    for (let i = 0; i < bounds.length; i++) if (bounds[i] > growth * before[i]) growth = bounds[i] / before[i];
    const estimate = weightedSum(row, bounds);
    return growth * error <= MOST_SHORTFALL * estimate ? estimate : null;
  }

  private fromNewRow(bounds: Float64Array): number {
    if (bounds.length === 0) return 0;
    // Mostly positive, as suits an A⁻¹ of one sign, and irregular, so that no eigenvector of another is missed.
    const probe = irregular(bounds);
    const j = largestAt(signedModuli(this.solve(probe, false)));
    probe.fill(0)[j] = 1;
    const row = signedModuli(this.solve(probe, true));
    this.last = { bounds, row, error: weightedSum(row, bounds) };
    return this.last.error;
  }
}

function irregular(sizes: Float64Array): Float64Array {
  const probe = new Float64Array(sizes.length);
  for (let i = 0; i < probe.length; i++) {
    const turns = (((i % PERIOD) * (i % PERIOD)) % PERIOD) * GOLDEN_SECTION;
    probe[i] = sizes[i] * (1 - 1.5 * (turns - Math.floor(turns)));
  }
  return probe;
}

function largestAt(sizes: Float64Array): number {
  let j = 0;
  for (let i = 1; i < sizes.length; i++) if (Math.abs(sizes[i]) > Math.abs(sizes[j])) j = i;
  return j;
}

function residualBounds(terms: Float64Array, b: Float64Array, residual: Float64Array): Float64Array {
  const bounds = new Float64Array(terms.length);
  for (let i = 0; i < bounds.length; i++) bounds[i] = Math.abs(residual[i]) + ROUNDING * (terms[i] + Math.abs(b[i]));
  return bounds;
}

function weightedSum(row: Float64Array, bounds: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += Math.abs(row[i]) * bounds[i];
  return sum;
}
