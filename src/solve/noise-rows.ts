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
  const { scales, profile, typicalRow } = system.rows;
  const isSmall = (i: number) => profile.maxima[i] <= NOISE * typicalRow;
  const right = signedModuli(b);
  // A penalty makes an entry of b huge, but only in the units of its own row.
  const inTypicalUnits = right.map((entry, i) => (isSmall(i) ? 0 : scales[i] * entry * typicalRow));
  const rightLevel = NOISE * Math.min(...[b, inTypicalUnits].map((v) => system.largestOfParts(largestModulus(v))));
  const kept = scales.map((scale, i) => (isSmall(i) && Math.abs(right[i]) <= rightLevel ? 0 : scale));
  return system.largestOfParts(Number(kept.some((scale, i) => scale !== scales[i]))) ? kept : null;
}
