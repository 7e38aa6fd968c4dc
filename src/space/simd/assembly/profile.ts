/** The sums and extremes of ../row-profile.ts. */
import { get, set } from './arrays';
import { modulus } from './complex';

/** JavaScript reads the fields by their position. All start at 0. */
@unmanaged
class Totals {
  norm: f64;
  scaledNorm: f64;
  dominance: f64;
  largestDiagonal: f64;
  smallestDiagonal: f64;
  zeros: f64;
  firstZero: f64;
  positive: f64;
  negative: f64;
  dominantRows: f64;
  strictlyDominantRows: f64;

  /** `diagonal` is |a_ii|, and `others` the sum of the other moduli. */
  addRow(row: u32, length: usize, diagonal: f64, others: f64, largest: f64): void {
    const sum = diagonal + others;
    // So a row with no diagonal entry is never dominant.
    const ratio = diagonal === 0 ? Infinity : others / diagonal;
    const rounding = (length as f64) * f64.EPSILON;
    if (sum > this.norm) this.norm = sum;
    if (sum > this.scaledNorm * largest) this.scaledNorm = sum / largest;
    if (ratio > this.dominance) this.dominance = ratio;
    if (diagonal > this.largestDiagonal) this.largestDiagonal = diagonal;
    if (diagonal < this.smallestDiagonal || row === 0) this.smallestDiagonal = diagonal;
    if (diagonal === 0 && this.zeros++ === 0) this.firstZero = row + 1;
    this.dominantRows += i32(ratio <= 1 + rounding) as f64;
    this.strictlyDominantRows += i32(ratio < 1 - rounding) as f64;
  }
}

function sizeAt(re: usize, im: usize, p: usize): f64 {
  return im ? modulus(get<f64>(re, p), get<f64>(im, p)) : abs(get<f64>(re, p));
}

/** Takes the rows from `from` up to `to` as a `Piece`, and writes the largest modulus of each to `maxima`. */
export function profileRows(
  totals: Totals,
  from: u32,
  to: u32,
  pointers: usize,
  columns: usize,
  re: usize,
  im: usize,
  maxima: usize,
): void {
  const first = load<usize>(pointers);
  for (let row = from, p: usize = 0; row < to; row++) {
    const start = p;
    const end = get<usize>(pointers, row - from + 1) - first;
    let position = end;
    let others: f64 = 0;
    // The bits of moduli are ordered as they are, and whole numbers are chosen with no branch.
    let largest: u64 = 0;
    for (; p < end; p++) {
      const bits = reinterpret<u64>(inline.always(sizeAt(re, im, p)));
      const isDiagonal = get<u32>(columns, p) === row;
      position = select<usize>(p, position, isDiagonal);
      others += reinterpret<f64>(bits & (u64(isDiagonal) - 1));
      largest = max(largest, bits);
    }
    set<u64>(maxima, row - from, largest);
    const diagonal = position < end ? inline.always(sizeAt(re, im, position)) : 0;
    inline.always(totals.addRow(row, end - start, diagonal, others, reinterpret<f64>(largest)));
    if (diagonal === 0 || (im && get<f64>(im, position) !== 0)) continue;
    if (get<f64>(re, position) > 0) totals.positive++;
    else totals.negative++;
  }
}
