/**
 * Products and Gauss-Seidel sweeps on slices, which are all y_i = base_i + Σ a_ij x_j. The values are singles (`f32`)
 * or doubles (`f64`); vectors and sums are always doubles, so that the map stays linear to their precision.
 */
import { get, set } from '../../../sparse/algebra/assembly/matrix';
import { scaled, times } from '../../../sparse/algebra/assembly/scalar';
import { SLICE_BYTES } from '../layout';
import { Slice, Slices } from './slices';

@unmanaged
class Pass {
  /** A vector outside the hierarchy, whose entries are `stride` bytes apart. */
  outside: usize;
  stride: u32;
  /** The factors between it and the finest level, or 0 for a pass that does not touch it. */
  scales: usize;
  isComplex: u32;
  M: Slices;
  /** The chunk of each task. */
  chunks: usize;
  base: usize;
  x: usize;
  y: usize;
}

const LOWER: u32 = 1;
const UPPER: u32 = 2;

/** Two real values, or one complex one. */
function pairAt<Value>(address: usize, pair: u32): v128 {
  if (sizeof<Value>() === 8) return v128.load(address + 16 + 16 * pair);
  else return f64x2.promote_low_f32x4(v128.load64_zero(address + 16 + 8 * pair));
}

/** The entries of x at two offsets. */
function gather(x: usize, offsets: usize): v128 {
  return v128.load64_lane(x + load<u32>(offsets, 4), v128.load64_zero(x + load<u32>(offsets)), 1);
}

function scatter(y: usize, offsets: usize, pair: v128): void {
  v128.store64_lane(y + load<u32>(offsets), pair, 0);
  v128.store64_lane(y + load<u32>(offsets, 4), pair, 1);
}

/** With both streams, the slices are taken backward. The arguments after `chunk` are constants where it is inlined. */
function realSlices<Value>(pass: Pass, chunk: u32, streams: u32, hasBase: bool): void {
  const M = pass.M;
  const base = pass.base;
  const x = pass.x;
  const y = pass.y;
  const isBackward = streams === LOWER + UPPER;
  const step: u32 = (isBackward ? -1 : 1) * (16 + 4 * sizeof<Value>());
  const stride: u32 = isBackward ? -SLICE_BYTES : SLICE_BYTES;
  let lower = isBackward ? M.lower(chunk + 1) + step : M.lower(chunk);
  let upper = isBackward ? M.upper(chunk + 1) + step : M.upper(chunk);
  let slice = isBackward ? M.slices(chunk + 1) + stride : M.slices(chunk);
  for (const end = isBackward ? M.slices(chunk) + stride : M.slices(chunk + 1); slice !== end; slice += stride) {
    let low = hasBase ? gather(base, slice) : f64x2.splat(0);
    let high = hasBase ? gather(base, slice + 8) : f64x2.splat(0);
    if (streams & LOWER) {
      for (const stop = lower + step * changetype<Slice>(slice).lowerWidth; lower !== stop; lower += step) {
        low = f64x2.add(low, f64x2.mul(pairAt<Value>(lower, 0), gather(x, lower)));
        high = f64x2.add(high, f64x2.mul(pairAt<Value>(lower, 1), gather(x, lower + 8)));
      }
    }
    if (streams & UPPER) {
      for (const stop = upper + step * changetype<Slice>(slice).upperWidth; upper !== stop; upper += step) {
        low = f64x2.add(low, f64x2.mul(pairAt<Value>(upper, 0), gather(x, upper)));
        high = f64x2.add(high, f64x2.mul(pairAt<Value>(upper, 1), gather(x, upper + 8)));
      }
    }
    scatter(y, slice, low);
    scatter(y, slice + 8, high);
  }
}

/** The rows of a slice are taken one by one, and a repeated row once. */
function complexSlices<Value>(pass: Pass, chunk: u32, streams: u32, hasBase: bool): void {
  const M = pass.M;
  const count = M.firstOf(chunk + 1, 0) - M.firstOf(chunk, 0);
  const isBackward = streams === LOWER + UPPER;
  let lower = M.lower(chunk + u32(isBackward));
  let upper = M.upper(chunk + u32(isBackward));
  for (let s: u32 = 0; s < count; s++) {
    const slice = M.slices(chunk) + SLICE_BYTES * (isBackward ? count - 1 - s : s);
    const lowerBytes = M.stepBytes * changetype<Slice>(slice).lowerWidth;
    const upperBytes = M.stepBytes * changetype<Slice>(slice).upperWidth;
    const lowerStart = isBackward ? lower - lowerBytes : lower;
    const upperStart = isBackward ? upper - upperBytes : upper;
    for (let lane: u32 = 0; lane < 4 && (lane === 0 || get<u32>(slice, lane) !== get<u32>(slice, lane - 1)); lane++) {
      let sum = hasBase ? v128.load(pass.base + get<u32>(slice, lane)) : f64x2.splat(0);
      if (streams & LOWER) sum = addRow<Value>(sum, lowerStart, lowerBytes, lane, pass.x);
      if (streams & UPPER) sum = addRow<Value>(sum, upperStart, upperBytes, lane, pass.x);
      v128.store(pass.y + get<u32>(slice, lane), sum);
    }
    lower = isBackward ? lowerStart : lower + lowerBytes;
    upper = isBackward ? upperStart : upper + upperBytes;
  }
}

function addRow<Value>(sum: v128, stream: usize, bytes: u32, lane: u32, x: usize): v128 {
  for (const end = stream + bytes; stream < end; stream += 16 + 8 * sizeof<Value>()) {
    sum = f64x2.add(sum, times<v128>(pairAt<Value>(stream, lane), v128.load(x + get<u32>(stream, lane))));
  }
  return sum;
}

function run<Value>(pass: Pass, chunk: u32, streams: u32, hasBase: bool): void {
  if (pass.isComplex) complexSlices<Value>(pass, chunk, streams, hasBase);
  else inline.always(realSlices<Value>(pass, chunk, streams, hasBase));
}

/** y = M x */
export function multiply(pass: Pass, task: u32, _thread: u32): void {
  inline.always(run<f32>(pass, task, LOWER, false));
}

/** y = base + M x, with values in doubles. */
export function addExactProduct(pass: Pass, task: u32, _thread: u32): void {
  inline.always(run<f64>(pass, task, LOWER, true));
}

/** y = -U x, the residual after `sweepForward`. */
export function multiplyUpper(pass: Pass, task: u32, _thread: u32): void {
  inline.always(run<f32>(pass, task, UPPER, false));
}

/** Solves (I + L) y = base, with x = y. */
export function sweepForward(pass: Pass, task: u32, _thread: u32): void {
  const chunk = get<u32>(pass.chunks, task);
  if (pass.scales) enter(pass, chunk * pass.M.rowsPerChunk, min((chunk + 1) * pass.M.rowsPerChunk, pass.M.rows));
  inline.always(run<f32>(pass, chunk, LOWER, true));
}

/** y ← (I + U)⁻¹ (base - L y), with x = y. */
export function sweepBackward(pass: Pass, task: u32, _thread: u32): void {
  const chunk = get<u32>(pass.chunks, task);
  inline.always(run<f32>(pass, chunk, LOWER + UPPER, true));
  if (pass.scales) leave(pass, chunk * pass.M.rowsPerChunk, min((chunk + 1) * pass.M.rowsPerChunk, pass.M.rows));
}

/** base = scales ∘ outside, in these rows. */
export function enter(pass: Pass, first: u32, end: u32): void {
  const scales = pass.scales;
  const base = pass.base;
  const stride = pass.stride;
  let source = pass.outside + first * stride;
  if (pass.isComplex) {
    for (let i = first; i < end; i++, source += 16)
      set<v128>(base, i, times<v128>(get<v128>(scales, i), v128.load(source)));
  } else {
    for (let i = first; i < end; i++, source += stride) set<f64>(base, i, get<f64>(scales, i) * load<f64>(source));
  }
}

/** outside = scales ∘ y, in these rows, for real scales. */
export function leave(pass: Pass, first: u32, end: u32): void {
  const scales = pass.scales;
  const y = pass.y;
  const stride = pass.stride;
  let target = pass.outside + first * stride;
  if (pass.isComplex) {
    for (let i = first; i < end; i++, target += 16)
      v128.store(target, scaled<v128>(get<f64>(scales, i), get<v128>(y, i)));
  } else {
    for (let i = first; i < end; i++, target += stride) store<f64>(target, get<f64>(scales, i) * get<f64>(y, i));
  }
}

/** y ← y + x, for this many bytes, which are a multiple of 16. */
export function addTo(y: usize, x: usize, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += 16) v128.store(y + at, f64x2.add(v128.load(y + at), v128.load(x + at)));
}
