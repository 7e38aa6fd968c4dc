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
