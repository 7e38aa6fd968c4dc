/**
 * Real and complex numbers, so that each kernel is written once. The type argument `T` is `f64` for real entries and
 * `v128` for complex ones. Either kind of number is held in one register: (re, im), or a real number twice.
 */

export function loadScalar<T>(address: usize): v128 {
  return isVector<T>() ? v128.load(address) : v128.load64_splat(address);
}

export function storeScalar<T>(address: usize, z: v128): void {
  if (isVector<T>()) v128.store(address, z);
  else store<f64>(address, realPart(z));
}

export function bytesOf<T>(count: i32): usize {
  return (<usize>count) << alignof<T>();
}

export function fromReal<T>(x: f64): v128 {
  return isVector<T>() ? f64x2(x, 0) : f64x2.splat(x);
}

export function realPart(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function swapParts(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function timesI(z: v128): v128 {
  return f64x2.mul(swapParts(z), f64x2(-1, 1));
}

/** z w, where z may also be two real entries. */
export function times<T>(z: v128, w: v128): v128 {
  if (!isVector<T>()) return f64x2.mul(z, w);
  const signedImaginary = f64x2.mul(v128.shuffle<f64>(w, w, 1, 1), f64x2(-1, 1));
  return f64x2.add(f64x2.mul(z, v128.shuffle<f64>(w, w, 0, 0)), f64x2.mul(swapParts(z), signedImaginary));
}

/** y - z w */
export function lessProduct<T>(y: v128, z: v128, w: v128): v128 {
  return f64x2.sub(y, inline.always(times<T>(z, w)));
}

export function conjugateIf<T>(condition: bool, z: v128): v128 {
  return isVector<T>() && condition ? f64x2.mul(z, f64x2(1, -1)) : z;
}

/** max(|re|, |im|), which is within √2 of the modulus. */
export function magnitude(z: v128): f64 {
  const parts = f64x2.abs(z);
  return realPart(f64x2.pmax(parts, swapParts(parts)));
}

export function reciprocal<T>(z: v128): v128 {
  if (!isVector<T>()) return f64x2.div(f64x2.splat(1), z);
  const size = f64x2.splat(magnitude(z));
  const unit = f64x2.div(z, size);
  const squares = f64x2.mul(unit, unit);
  return f64x2.div(conjugateIf<T>(true, unit), f64x2.mul(f64x2.add(squares, swapParts(squares)), size));
}
