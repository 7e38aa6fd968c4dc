/** Numbers of either field, for generic kernels: `T` is `f64`, or `v128` for a complex (re, im). */

export function fromReal<T>(re: f64): T {
  if (isVector<T>()) return f64x2.replace_lane(f64x2.splat(0), 0, re) as T;
  else return re as T;
}

export function realOf<T>(a: T): f64 {
  if (isVector<T>()) return f64x2.extract_lane(a as v128, 0);
  else return a as f64;
}

export function imaginaryOf<T>(a: T): f64 {
  if (isVector<T>()) return f64x2.extract_lane(a as v128, 1);
  else return 0;
}

export function plus<T>(a: T, b: T): T {
  if (isVector<T>()) return f64x2.add(a as v128, b as v128) as T;
  else return ((a as f64) + (b as f64)) as T;
}

export function minus<T>(a: T, b: T): T {
  if (isVector<T>()) return f64x2.sub(a as v128, b as v128) as T;
  else return ((a as f64) - (b as f64)) as T;
}

export function times<T>(a: T, b: T): T {
  if (isVector<T>()) {
    const byRe = f64x2.mul(v128.shuffle<f64>(a as v128, a as v128, 0, 0), b as v128);
    const byIm = f64x2.mul(
      v128.shuffle<f64>(a as v128, a as v128, 1, 1),
      v128.shuffle<f64>(b as v128, b as v128, 1, 0),
    );
    return f64x2.add(byRe, f64x2.mul(byIm, f64x2(-1, 1))) as T;
  } else return ((a as f64) * (b as f64)) as T;
}

export function scaled<T>(factor: f64, a: T): T {
  if (isVector<T>()) return f64x2.mul(f64x2.splat(factor), a as v128) as T;
  else return (factor * (a as f64)) as T;
}

export function conjugate<T>(a: T): T {
  if (isVector<T>()) return f64x2.mul(a as v128, f64x2(1, -1)) as T;
  else return a;
}

export function squaredModulus<T>(a: T): f64 {
  if (isVector<T>()) return realOf<T>(a) * realOf<T>(a) + imaginaryOf<T>(a) * imaginaryOf<T>(a);
  else return (a as f64) * (a as f64);
}

/** |a|, with no square that could overflow. */
export function modulus<T>(a: T): f64 {
  if (isVector<T>()) {
    const large = max(abs(realOf<T>(a)), abs(imaginaryOf<T>(a)));
    const ratio = min(abs(realOf<T>(a)), abs(imaginaryOf<T>(a))) / large;
    return large > 0 ? large * sqrt(1 + ratio * ratio) : large;
  } else return abs(a as f64);
}
