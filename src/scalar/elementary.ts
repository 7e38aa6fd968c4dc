/** Functions of doubles with the same bits in every engine, which those of `Math` and `**` do not promise. */

const bitPattern = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** 2^exponent for a normal result, built from its bits. */
function powerOfTwo(exponent: number): number {
  bitPattern.setUint32(0, (exponent + 1023) << 20);
  bitPattern.setUint32(4, 0);
  return bitPattern.getFloat64(0);
}

export function ldexp(a: number, exponent: number): number {
  const first = Math.max(-1000, Math.min(exponent, 1000));
  const second = Math.max(-1000, Math.min(exponent - first, 1000));
  return second === 0 ? a * powerOfTwo(first) : a * powerOfTwo(first) * powerOfTwo(second);
}

/** Unlike `Math.hypot` it is fast, and commutes with scaling by powers of two. */
export function hypot(a: number, b: number): number {
  const size = Math.max(Math.abs(a), Math.abs(b));
  if (size > 1e-120 && size < 1e120) return Math.sqrt(a * a + b * b);
  const scale = powerOfTwo(size < 1 ? 600 : -600);
  const [x, y] = [a * scale, b * scale];
  return Math.sqrt(x * x + y * y) / scale;
}

/** Exact for powers of two, and good to a few roundings elsewhere. */
export function log2(a: number): number {
  if (!(a > 0 && a < Infinity)) return Math.log2(a);
  if (a < 1e-300) return log2(ldexp(a, 200)) - 200;
  bitPattern.setFloat64(0, a * Math.SQRT1_2);
  const exponent = (bitPattern.getUint32(0) >>> 20) - 1022;
  const fraction = ldexp(a, -exponent);
  // ln f = 2 atanh s, with |s| < 0.172
  const s = (fraction - 1) / (fraction + 1);
  let series = 0;
  for (let odd = 21; odd >= 1; odd -= 2) series = 1 / odd + s * s * series;
  return exponent + 2 * Math.LOG2E * s * series;
}

/** 2^a, by Taylor's series about the nearest whole number. */
export function exp2(a: number): number {
  if (!Number.isFinite(a)) return 2 ** a;
  const whole = Math.round(a);
  let series = 1;
  for (let k = 14; k >= 1; k--) series = 1 + ((a - whole) * Math.LN2 * series) / k;
  return ldexp(series, whole);
}
