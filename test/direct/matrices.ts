/** Seeded random matrices of each kind that a factorization meets, and plain measures of a solution. */
import { SparseMatrix } from '../../src/index.js';
import { lift, minus, times } from '../support/plain.js';

export function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (n) => Math.floor(next() * n);
  const permutation = (n) => {
    const order = Array.from({ length: n }, (_, i) => i);
    for (let i = n - 1, j = below(n); i > 0; j = below(i--)) [order[i], order[j]] = [order[j], order[i]];
    return order;
  };
  return { next, below, permutation, signed: () => 2 * next() - 1 };
}

/** From entries [row, column, re, im]; duplicates add. */
export function matrixOf(n, entries, isComplex = false) {
  const part = (k) => entries.map((entry) => entry[k] ?? 0);
  const values = isComplex ? { re: part(2), im: part(3) } : part(2);
  return SparseMatrix.fromTriplets({ rows: n, columns: n, rowIndices: part(0), columnIndices: part(1), values });
}

/** Pairs (i, j) with i ≠ j. */
export const PATTERNS = {
  random: (n, { below }) => Array.from({ length: 2 * n }, () => [below(n), below(n)]),
  banded: (n) => Array.from({ length: 3 * n }, (_, k) => [k % n, Math.min(n - 1, (k % n) + 1 + Math.floor(k / n))]),
  grid: (n) => {
    const side = Math.ceil(Math.sqrt(n));
    return Array.from({ length: n }, (_, i) => [1, side].map((step) => [i, Math.min(n - 1, i + step)])).flat();
  },
  'dense row': (n, { below }) =>
    Array.from({ length: n }, (_, i) => [
      [n >> 1, i],
      [i, below(n)],
    ]).flat(),
  reducible: (n, { below }) => Array.from({ length: 2 * n }, () => below(n)).map((i) => [i, below(Math.min(n, i + 4))]),
  disconnected: (n, { below }) => Array.from({ length: n }, (_, i) => [i, Math.min(n - 1, i - (i % 5) + below(5))]),
  full: (n) => Array.from({ length: n * n }, (_, k) => [k % n, Math.floor(k / n)]),
};

/**
 * `kind` is 'definite', 'indefinite' (Hermitian), 'symmetric' (unconjugated) or 'general'. All but the first have no
 * entry in the share `zeroShare` of their diagonal, and are nonsingular by chance.
 */
export function randomMatrix({ kind, pattern, n, seed, isComplex = false, zeroShare = 0 }) {
  const random = generator(seed);
  const value = () => [random.signed(), isComplex ? random.signed() : 0];
  const pairs = PATTERNS[pattern](n, random).filter(([i, j]) => i !== j);
  const entries = [];
  const add = (i, j, [re, im]) => {
    entries.push([i, j, re, im]);
    if (kind !== 'general' && i !== j) entries.push([j, i, re, kind === 'symmetric' ? im : -im]);
  };
  for (const [i, j] of pairs) add(i, j, value());
  if (kind === 'general' && pattern !== 'reducible') {
    for (const [i, j] of pairs) if (random.next() < 0.7) add(j, i, value());
  }
  if (kind === 'definite') {
    for (const [i, , re, im] of [...entries]) add(i, i, [Math.hypot(re, im), 0]);
    for (let i = 0; i < n; i++) add(i, i, [0.01 + random.next(), 0]);
    return matrixOf(n, entries, isComplex);
  }
  const order = random.permutation(n);
  const zeros = 2 * Math.floor((zeroShare * n) / 2);
  order.forEach((i, k) => {
    if (k >= zeros) add(i, i, kind === 'indefinite' ? [random.signed(), 0] : value());
    else if (kind === 'general' || k % 2 === 0) add(i, order[k ^ 1], value());
  });
  return matrixOf(n, entries, isComplex);
}

export function randomVector(n, seed, isComplex = false) {
  const { signed } = generator(seed);
  const part = () => Float64Array.from({ length: n }, signed);
  return isComplex ? { re: part(), im: part() } : part();
}

export function largest(v) {
  const { re, im } = lift(v);
  return re.reduce((most, value, i) => Math.max(most, Math.hypot(value, im[i])), 0);
}

/** ‖b - A x‖ / (max |a_ij| ‖x‖ + ‖b‖), in the maximum norm. */
export function backwardError(A, x, b) {
  return largest(minus(b, times(A, x))) / (largest(A.values) * largest(x) + largest(b) || 1);
}
