/** Comparisons of decimal strings to 45 digits, in exact arithmetic. */
import { expect } from 'vitest';
import { abs, isAtMost, minus, ofDecimal, plus, times } from '../support/rational.js';

const [DIGITS, ZERO, ONE] = ['1e-45', '0', '1'].map(ofDecimal);

const partsOf = (x) => (x.re ?? x).map((re, i) => [re, x.im?.[i] ?? '0'].map(ofDecimal));
const largest = (values) => values.map(abs).reduce((a, b) => (isAtMost(a, b) ? b : a));

/** Relative to the largest entry, or to 1 where all are zero. */
function expectClose(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  const scale = largest(expected)[0] === 0n ? ONE : largest(expected);
  expect(isAtMost(largest(actual.map((part, i) => minus(part, expected[i]))), times(DIGITS, scale))).toBe(true);
}

/** `expected` holds decimal strings too. */
export const expectDigits = (actual, expected) => expectClose(partsOf(actual).flat(), partsOf(expected).flat());

/** Each expected entry is a numerator over the one denominator. */
export function expectFractions(actual, numerators, denominator) {
  expectClose(
    actual.map(ofDecimal),
    numerators.map((numerator) => [BigInt(numerator), BigInt(denominator)]),
  );
}

/** That ‖R γ‖ is `norm`, for the leading block of R that fits γ. */
export function expectNorm(R, gamma, norm) {
  const coefficients = partsOf(gamma);
  const rows = coefficients.map((_, i) => partsOf(R.re ? { re: R.re[i], im: R.im[i] } : R[i]));
  const parts = rows.flatMap((row) =>
    coefficients.reduce(
      ([re, im], [a, b], j) => [
        plus(re, minus(times(row[j][0], a), times(row[j][1], b))),
        plus(im, plus(times(row[j][0], b), times(row[j][1], a))),
      ],
      [ZERO, ZERO],
    ),
  );
  expectClose([parts.map((part) => times(part, part)).reduce(plus)], [times(ofDecimal(norm), ofDecimal(norm))]);
}
