/** What the pivots tell of a matrix: its inertia and its determinant. */
import { type Complex, complexDoubles } from '../scalar/doubles.js';
import { hypot, log2 } from '../scalar/elementary.js';
import type { FactorReader } from './reader.js';

/** The numbers of positive, negative and zero eigenvalues of a Hermitian matrix. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/** det A = sign · exp(log), which neither overflows nor underflows. */
export interface Determinant<Sign = number | Complex> {
  /** ±1 for a real matrix; for a complex one, `{ re, im }` of modulus 1. */
  readonly sign: Sign;
  /** The natural logarithm of |det A|. */
  readonly log: number;
}

function determinantOfPair(a: Complex, { b, c }: { b: Complex; c: Complex }, isHermitian: boolean): Complex {
  const { subtract, multiply, conjugate } = complexDoubles;
  return subtract(multiply(a, c), multiply(b, isHermitian ? conjugate(b) : b));
}

/** By Sylvester's law, that of D⁻¹; but `zero` of its ones stand for null pivots. */
export function inertiaOf(factors: FactorReader, zero: number): Inertia {
  let negative = 0;
  factors.forEachInversePivot((_, a, pair) => {
    if (pair && determinantOfPair(a, pair, true).re < 0) negative++;
    else if (a.re < 0) negative += pair ? 2 : 1;
  });
  return { positive: factors.order - negative - zero, negative, zero };
}

function signOfPermutation(permutation: Int32Array): number {
  const isVisited = new Uint8Array(permutation.length);
  let sign = 1;
  for (let first = 0; first < permutation.length; first++) {
    if (isVisited[first]) continue;
    for (let i = permutation[first]; i !== first; i = permutation[i]) {
      isVisited[i] = 1;
      sign = -sign;
    }
  }
  return sign;
}

export function determinantOf(factors: FactorReader): Determinant {
  const { isHermitian, field } = factors.analysis;
  let sign = complexDoubles.from(signOfPermutation(factors.rowOfPivot) * signOfPermutation(factors.columnOfPivot));
  // Whole octaves are summed apart from the rest, and exactly.
  let [octaves, rest] = [0, 0];
  factors.forEachInversePivot((_, a, pair) => {
    const { re, im } = pair ? determinantOfPair(a, pair, isHermitian) : a;
    const size = hypot(re, im);
    const logarithm = log2(size);
    sign = complexDoubles.multiply(sign, { re: re / size, im: isHermitian ? 0 : -im / size });
    octaves -= Math.round(logarithm);
    rest -= logarithm - Math.round(logarithm);
  });
  for (let i = 0; i < factors.order; i++) octaves -= log2(factors.rowScales[i]) + log2(factors.columnScales[i]);
  const size = hypot(sign.re, sign.im);
  return {
    sign: field === 'real' ? Math.sign(sign.re) : { re: sign.re / size + 0, im: sign.im / size + 0 },
    log: (octaves + rest) * Math.LN2,
  };
}
