/** The arithmetic of elimination, for `T` a double or, as a `v128`, a complex number. */
import { get } from '../../../space/simd/assembly/arrays';
import { times as complexTimes } from '../../../space/simd/assembly/complex';
import { imaginaryOf as imaginary, realOf as real } from '../../../sparse/algebra/assembly/scalar';

export {
  fromReal,
  imaginaryOf as imaginary,
  minus,
  plus,
  realOf as real,
  scaled as scale,
} from '../../../sparse/algebra/assembly/scalar';

/** |re| + |im|: within √2 of the modulus, with no square to overflow. */
export function size<T>(a: T): f64 {
  return isVector<T>() ? abs(real(a)) + abs(imaginary(a)) : abs(real(a));
}

export function conjugate<T>(a: T): T {
  if (isVector<T>()) return f64x2(real(a), -imaginary(a)) as T;
  else return a;
}

/** array[index] · b */
export function times<T>(array: usize, index: usize, b: T): T {
  if (isVector<T>()) return inline.always(complexTimes(array + (index << 4), b as v128)) as T;
  else return (get<f64>(array, index) * (b as f64)) as T;
}

export function over<T>(a: T, b: T): T {
  if (isVector<T>()) {
    // The divisor is scaled first, so that its square stays in range.
    const c = real(b) / size(b);
    const d = imaginary(b) / size(b);
    const numerator = f64x2(real(a) * c + imaginary(a) * d, imaginary(a) * c - real(a) * d);
    return f64x2.div(numerator, f64x2.splat((c * c + d * d) * size(b))) as T;
  } else {
    return ((a as f64) / (b as f64)) as T;
  }
}
