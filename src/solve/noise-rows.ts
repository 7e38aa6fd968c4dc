/** Rows that may be all that rounding left of an equation that cancelled. */
import type { PreparedSystem } from '../krylov/driver/prepared-system.js';
import { largestModulus, signedModuli } from '../sparse/magnitudes.js';
import type { Vector } from '../sparse/vector.js';

const NOISE = 2 ** -46;

/**
 * The row scales with 0 for each row that is at rounding level, both beside a typical row and in b; null if there is none.
 * Size alone cannot tell such a row from a true equation in small units, so it is left out only where it cannot be met.
 */
export function scalesWithoutNoise(system: PreparedSystem, b: Vector): Float64Array | null {
  if (!system.rows) return null;
  const { scales, magnitudes } = system.rows;
  const { rowMaxima } = magnitudes;
  const sorted = rowMaxima.filter((largest) => largest > 0).sort();
  const [rowLevel, rightLevel] = [sorted[sorted.length >> 1] ?? 0, largestModulus(b)].map(
    (size) => NOISE * system.largestOfParts(size),
  );
  const right = signedModuli(b);
  const kept = scales.map((scale, i) => (rowMaxima[i] <= rowLevel && Math.abs(right[i]) <= rightLevel ? 0 : scale));
  return system.largestOfParts(Number(kept.some((scale, i) => scale !== scales[i]))) ? kept : null;
}
