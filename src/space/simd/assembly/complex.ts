/** A complex number is one SIMD register, (re, im). */

export function swapParts(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** x + i y */
export function addTimesI(x: v128, y: v128): v128 {
  return f64x2.add(x, f64x2.mul(swapParts(y), f64x2(-1, 1)));
}

/** The complex number at `address`, times z. */
export function times(address: usize, z: v128): v128 {
  const byRe = f64x2.mul(v128.load64_splat(address), z);
  const byIm = f64x2.mul(v128.load64_splat(address, 8), z);
  return inline.always(addTimesI(byRe, byIm));
}

/** With the bits of `hypot` in scalar/elementary.ts, or the largest double if that overflows. */
export function modulus(re: f64, im: f64): f64 {
  const squares = re * re + im * im;
  if (squares > 1e-240 && squares < 1e240) return sqrt(squares);
  const scale = reinterpret<f64>((squares < 1 ? u64(1023 + 600) : u64(1023 - 600)) << 52);
  return min(sqrt(re * scale * (re * scale) + im * scale * (im * scale)) / scale, f64.MAX_VALUE);
}
