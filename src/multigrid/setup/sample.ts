const GOLDEN_SECTION = 0.6180339887498949;

/** Item k of a fixed sample of the numbers below `count`. Its start is evenly spread, and shares no period with a grid. */
export function sampled(k: number, count: number): number {
  return Math.floor(((0.5 + k * GOLDEN_SECTION) % 1) * count);
}
