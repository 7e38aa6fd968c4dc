/**
 * The inner products v_i* z over one block, four vectors to a pass so that z is loaded less often.
 * The passes are inlined with a constant `count`, and are as wide as fits sixteen registers.
 */
import { SLOT, TERM_ADDRESS } from '../layout';
import { swapParts } from './complex';

function addProducts(sum: v128, v: usize, low: v128, high: v128): v128 {
  return f64x2.add(sum, f64x2.add(f64x2.mul(v128.load(v), low), f64x2.mul(v128.load(v, 16), high)));
}

/** Stores the sum of the lanes of `re`, and the difference of those of `im`. */
function storeSum(address: usize, re: v128, im: v128): void {
  store<f64>(address, f64x2.extract_lane(re, 0) + f64x2.extract_lane(re, 1));
  store<f64>(address, f64x2.extract_lane(im, 0) - f64x2.extract_lane(im, 1), 8);
}

function realPass(count: u32, terms: usize, z: usize, sums: usize, from: usize, to: usize): void {
  const v0 = load<usize>(terms, TERM_ADDRESS);
  const v1 = load<usize>(terms, TERM_ADDRESS + SLOT);
  const v2 = load<usize>(terms, TERM_ADDRESS + 2 * SLOT);
  const v3 = load<usize>(terms, TERM_ADDRESS + 3 * SLOT);
  const zero = f64x2.splat(0);
  let sum0 = zero;
  let sum1 = zero;
  let sum2 = zero;
  let sum3 = zero;
  let i = from;
  do {
    const low = v128.load(z + i);
    const high = v128.load(z + i, 16);
    sum0 = inline.always(addProducts(sum0, v0 + i, low, high));
    if (count > 1) sum1 = inline.always(addProducts(sum1, v1 + i, low, high));
    if (count > 2) sum2 = inline.always(addProducts(sum2, v2 + i, low, high));
    if (count > 3) sum3 = inline.always(addProducts(sum3, v3 + i, low, high));
    i += 32;
  } while (i < to);
  inline.always(storeSum(sums, sum0, zero));
  if (count > 1) inline.always(storeSum(sums + 16, sum1, zero));
  if (count > 2) inline.always(storeSum(sums + 32, sum2, zero));
  if (count > 3) inline.always(storeSum(sums + 48, sum3, zero));
}

/** conj(v) z = (re v re z + im v im z) + i (re v im z - im v re z) */
function complexPass(count: u32, terms: usize, z: usize, sums: usize, from: usize, to: usize): void {
  const v0 = load<usize>(terms, TERM_ADDRESS);
  const v1 = load<usize>(terms, TERM_ADDRESS + SLOT);
  const v2 = load<usize>(terms, TERM_ADDRESS + 2 * SLOT);
  const v3 = load<usize>(terms, TERM_ADDRESS + 3 * SLOT);
  let re0 = f64x2.splat(0);
  let re1 = re0;
  let re2 = re0;
  let re3 = re0;
  let im0 = re0;
  let im1 = re0;
  let im2 = re0;
  let im3 = re0;
  let i = from;
  do {
    const straight = v128.load(z + i);
    const swapped = inline.always(swapParts(straight));
    let v = v128.load(v0 + i);
    re0 = f64x2.add(re0, f64x2.mul(v, straight));
    im0 = f64x2.add(im0, f64x2.mul(v, swapped));
    if (count > 1) {
      v = v128.load(v1 + i);
      re1 = f64x2.add(re1, f64x2.mul(v, straight));
      im1 = f64x2.add(im1, f64x2.mul(v, swapped));
    }
    if (count > 2) {
      v = v128.load(v2 + i);
      re2 = f64x2.add(re2, f64x2.mul(v, straight));
      im2 = f64x2.add(im2, f64x2.mul(v, swapped));
    }
    if (count > 3) {
      v = v128.load(v3 + i);
      re3 = f64x2.add(re3, f64x2.mul(v, straight));
      im3 = f64x2.add(im3, f64x2.mul(v, swapped));
    }
    i += 16;
  } while (i < to);
  inline.always(storeSum(sums, re0, im0));
  if (count > 1) inline.always(storeSum(sums + 16, re1, im1));
  if (count > 2) inline.always(storeSum(sums + 32, re2, im2));
  if (count > 3) inline.always(storeSum(sums + 48, re3, im3));
}

function pass(isComplex: bool, count: u32, terms: usize, z: usize, sums: usize, from: usize, to: usize): void {
  if (isComplex) inline.always(complexPass(count, terms, z, sums, from, to));
  else inline.always(realPass(count, terms, z, sums, from, to));
}

/** Takes the vectors from last to first. A combination goes the other way, so each finds the other's last in cache. */
export function dots(isComplex: bool, count: u32, terms: usize, z: usize, sums: usize, from: usize, to: usize): void {
  let left = count;
  while (left >= 4) {
    left -= 4;
    inline.always(pass(isComplex, 4, terms + left * SLOT, z, sums + left * 16, from, to));
  }
  if (left === 1) inline.always(pass(isComplex, 1, terms, z, sums, from, to));
  else if (left === 2) inline.always(pass(isComplex, 2, terms, z, sums, from, to));
  else if (left === 3) inline.always(pass(isComplex, 3, terms, z, sums, from, to));
}
