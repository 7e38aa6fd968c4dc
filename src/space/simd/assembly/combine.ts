/** out = Σ c_i v_i, a few vectors to a pass so that `out` is loaded and stored less often. */
import { LINE } from '../../../wasm/heap/layout';
import { SLOT, TERM_ADDRESS } from '../layout';
import { addTimesI } from './complex';

/** One pass over `count` terms. Inlined with constant `count` and `adds`, so that no test is left in the loop. */
function realPass(count: u32, adds: bool, terms: usize, out: usize, from: usize, to: usize): void {
  const c0 = v128.load64_splat(terms);
  const c1 = v128.load64_splat(terms, SLOT);
  const c2 = v128.load64_splat(terms, 2 * SLOT);
  const c3 = v128.load64_splat(terms, 3 * SLOT);
  const v0 = load<usize>(terms, TERM_ADDRESS);
  const v1 = load<usize>(terms, TERM_ADDRESS + SLOT);
  const v2 = load<usize>(terms, TERM_ADDRESS + 2 * SLOT);
  const v3 = load<usize>(terms, TERM_ADDRESS + 3 * SLOT);
  for (let i = from; i < to; i += LINE / 2) {
    let low = f64x2.mul(c0, v128.load(v0 + i));
    let high = f64x2.mul(c0, v128.load(v0 + i, 16));
    if (adds) {
      low = f64x2.add(low, v128.load(out + i));
      high = f64x2.add(high, v128.load(out + i, 16));
    }
    if (count > 1) {
      low = f64x2.add(low, f64x2.mul(c1, v128.load(v1 + i)));
      high = f64x2.add(high, f64x2.mul(c1, v128.load(v1 + i, 16)));
    }
    if (count > 2) {
      low = f64x2.add(low, f64x2.mul(c2, v128.load(v2 + i)));
      high = f64x2.add(high, f64x2.mul(c2, v128.load(v2 + i, 16)));
    }
    if (count > 3) {
      low = f64x2.add(low, f64x2.mul(c3, v128.load(v3 + i)));
      high = f64x2.add(high, f64x2.mul(c3, v128.load(v3 + i, 16)));
    }
    v128.store(out + i, low);
    v128.store(out + i, high, 16);
  }
}

/** The commonest sum, c_0 v_0 + c_1 v_1, a line at a time: with so little work, the loop itself would count. */
function realPair(terms: usize, out: usize, from: usize, to: usize): void {
  const c0 = v128.load64_splat(terms);
  const c1 = v128.load64_splat(terms, SLOT);
  const v0 = load<usize>(terms, TERM_ADDRESS);
  const v1 = load<usize>(terms, TERM_ADDRESS + SLOT);
  for (let i = from; i < to; i += LINE) {
    const x = v0 + i;
    const y = v1 + i;
    v128.store(out + i, f64x2.add(f64x2.mul(c0, v128.load(x)), f64x2.mul(c1, v128.load(y))));
    v128.store(out + i, f64x2.add(f64x2.mul(c0, v128.load(x, 16)), f64x2.mul(c1, v128.load(y, 16))), 16);
    v128.store(out + i, f64x2.add(f64x2.mul(c0, v128.load(x, 32)), f64x2.mul(c1, v128.load(y, 32))), 32);
    v128.store(out + i, f64x2.add(f64x2.mul(c0, v128.load(x, 48)), f64x2.mul(c1, v128.load(y, 48))), 48);
  }
}

/** As `realPass`, with Σ c_i v_i = Σ re(c_i) v_i + i Σ im(c_i) v_i. */
function complexPass(count: u32, adds: bool, terms: usize, out: usize, from: usize, to: usize): void {
  const re0 = v128.load64_splat(terms);
  const im0 = v128.load64_splat(terms, 8);
  const re1 = v128.load64_splat(terms, SLOT);
  const im1 = v128.load64_splat(terms, SLOT + 8);
  const re2 = v128.load64_splat(terms, 2 * SLOT);
  const im2 = v128.load64_splat(terms, 2 * SLOT + 8);
  const re3 = v128.load64_splat(terms, 3 * SLOT);
  const im3 = v128.load64_splat(terms, 3 * SLOT + 8);
  const v0 = load<usize>(terms, TERM_ADDRESS);
  const v1 = load<usize>(terms, TERM_ADDRESS + SLOT);
  const v2 = load<usize>(terms, TERM_ADDRESS + 2 * SLOT);
  const v3 = load<usize>(terms, TERM_ADDRESS + 3 * SLOT);
  for (let i = from; i < to; i += 16) {
    let z = v128.load(v0 + i);
    let byRe = f64x2.mul(re0, z);
    let byIm = f64x2.mul(im0, z);
    if (adds) byRe = f64x2.add(byRe, v128.load(out + i));
    if (count > 1) {
      z = v128.load(v1 + i);
      byRe = f64x2.add(byRe, f64x2.mul(re1, z));
      byIm = f64x2.add(byIm, f64x2.mul(im1, z));
    }
    if (count > 2) {
      z = v128.load(v2 + i);
      byRe = f64x2.add(byRe, f64x2.mul(re2, z));
      byIm = f64x2.add(byIm, f64x2.mul(im2, z));
    }
    if (count > 3) {
      z = v128.load(v3 + i);
      byRe = f64x2.add(byRe, f64x2.mul(re3, z));
      byIm = f64x2.add(byIm, f64x2.mul(im3, z));
    }
    v128.store(out + i, inline.always(addTimesI(byRe, byIm)));
  }
}

function pass(isComplex: bool, count: u32, adds: bool, terms: usize, out: usize, from: usize, to: usize): void {
  if (isComplex) inline.always(complexPass(count, adds, terms, out, from, to));
  else inline.always(realPass(count, adds, terms, out, from, to));
}

export function combine(isComplex: bool, count: u32, terms: usize, out: usize, from: usize, to: usize): void {
  if (count === 0) {
    for (let i = from; i < to; i += 16) v128.store(out + i, f64x2.splat(0));
    return;
  }
  const first = ((count - 1) & 3) + 1;
  if (first === 1) inline.always(pass(isComplex, 1, false, terms, out, from, to));
  else if (first === 2 && !isComplex) realPair(terms, out, from, to);
  else if (first === 2) inline.always(pass(isComplex, 2, false, terms, out, from, to));
  else if (first === 3) inline.always(pass(isComplex, 3, false, terms, out, from, to));
  else inline.always(pass(isComplex, 4, false, terms, out, from, to));
  for (let done = first; done < count; done += 4) {
    inline.always(pass(isComplex, 4, true, terms + done * SLOT, out, from, to));
  }
}
