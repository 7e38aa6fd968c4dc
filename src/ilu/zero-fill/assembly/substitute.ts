/** Substitution with a packed unit triangle, y_i -= Σ t_ij y_j, in doubles whatever the values are stored as. */
import { gather, get, scatter, set } from '../../../space/simd/assembly/arrays';
import { multiply } from '../../../space/simd/assembly/entrywise';
import { BLOCK_HEADER_BYTES, LANES } from '../layout';
import { minus, times } from './scalar';

function loadPair<T>(values: usize): v128 {
  return sizeof<T>() === 4 ? f64x2.promote_low_f32x4(v128.load64_zero(values)) : v128.load(values);
}

function substituteReal<T, I>(block: usize, y: usize): void {
  const base = y + (load<usize>(block, 4) << 3);
  let low = block + load<usize>(block, 8);
  let high = block + load<usize>(block, 12);
  let slice = block + BLOCK_HEADER_BYTES;
  let previousRow: u32 = -1;
  let previous: f64 = 0;
  for (let header = load<u32>(slice); header !== 0; header = load<u32>(slice)) {
    const rows = slice + 4;
    if (header & 1) {
      const pair: usize = 2 * sizeof<I>();
      let sum0 = inline.always(gather<I>(base, rows));
      let sum1 = inline.always(gather<I>(base, rows + pair));
      slice = rows + LANES * sizeof<I>();
      const end = slice + (header >> 1) * LANES * sizeof<I>();
      do {
        sum0 = f64x2.sub(sum0, f64x2.mul(loadPair<T>(low), inline.always(gather<I>(base, slice))));
        sum1 = f64x2.sub(sum1, f64x2.mul(loadPair<T>(high), inline.always(gather<I>(base, slice + pair))));
        low += 2 * sizeof<T>();
        high += 2 * sizeof<T>();
        slice += LANES * sizeof<I>();
      } while (slice < end);
      inline.always(scatter<I>(base, rows, sum0));
      inline.always(scatter<I>(base, rows + pair, sum1));
    } else {
      const step = 4 + sizeof<T>();
      let sum = get<f64>(y, load<u32>(rows));
      const last = rows + 4 + ((header >> 1) - 1) * step;
      for (slice = rows + 4; slice < last; slice += step) {
        sum -= (load<T>(slice, 4) as f64) * get<f64>(y, load<u32>(slice));
      }
      // Where each row needs the one before, a register saves the wait for memory.
      if (load<u32>(slice) !== previousRow) previous = get<f64>(y, load<u32>(slice));
      previous = sum - (load<T>(slice, 4) as f64) * previous;
      previousRow = load<u32>(rows);
      set<f64>(y, previousRow, previous);
      slice += step;
    }
  }
}

function substituteComplex(slice: usize, y: usize): void {
  for (let header = load<u32>(slice); header !== 0; header = load<u32>(slice)) {
    const row = load<u32>(slice, 4);
    let sum = get<v128>(y, row);
    slice += 8;
    for (const end = slice + (header >> 1) * 20; slice < end; slice += 20) {
      sum = minus(sum, inline.always(times(slice + 4, 0, get<v128>(y, load<u32>(slice)))));
    }
    set<v128>(y, row, sum);
  }
}

function substitute(block: usize, valueBytes: u32, y: usize): void {
  const isNarrow = load<u32>(block) === 2;
  if (valueBytes === 16) substituteComplex(block + BLOCK_HEADER_BYTES, y);
  else if (valueBytes === 4 && isNarrow) substituteReal<f32, u16>(block, y);
  else if (valueBytes === 4) substituteReal<f32, u32>(block, y);
  else if (isNarrow) substituteReal<f64, u16>(block, y);
  else substituteReal<f64, u32>(block, y);
}

/** One block of y = (I + L)⁻¹ x. Its rows lie between the byte offsets `from` and `to` of the vectors. */
export function solveLower(block: usize, valueBytes: u32, x: usize, y: usize, from: usize, to: usize): void {
  if (x !== y) memory.copy(y + from, x + from, to - from);
  substitute(block, valueBytes, y);
}

/** One block of y ← (I + U)⁻¹ D⁻¹ y. */
export function solveUpper(block: usize, valueBytes: u32, reciprocals: usize, y: usize, from: usize, to: usize): void {
  multiply(valueBytes === 16, reciprocals, y, y, from, to);
  substitute(block, valueBytes, y);
}

/** Copies `count` doubles, with the given steps in bytes. It takes a complex vector apart, or puts one together. */
export function copyEvery(source: usize, sourceStep: usize, out: usize, outStep: usize, count: usize): void {
  for (; count > 0; count--, source += sourceStep, out += outStep) store<f64>(out, load<f64>(source));
}
