import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp2, hypot, log2 } from '../../src/scalar/elementary.js';

const check = (...args) => fc.assert(fc.property(...args), { seed: 2017, numRuns: 2000 });
const positive = fc.double({ min: Number.MIN_VALUE, max: Number.MAX_VALUE, noNaN: true });
const expectNear = (actual, expected) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(4 * Number.EPSILON * Math.abs(expected) + Number.MIN_VALUE);

test('log2 and exp2 are exact at every power of two', () => {
  for (let [exponent, power] = [-1074, Number.MIN_VALUE]; exponent < 1024; exponent++, power *= 2) {
    expect([log2(power), exp2(exponent)]).toEqual([exponent, power]);
  }
});

test("log2, exp2 and hypot agree with the engine's to a few roundings", () => {
  check(positive, (a) => void expectNear(log2(a), Math.log2(a)));
  check(fc.integer({ min: -1e6, max: 1e6 }), (a) => void expectNear(exp2(a / 1000), 2 ** (a / 1000)));
  check(positive, positive, (a, b) => void expectNear(hypot(a / 2, -b / 2), Math.hypot(a / 2, b / 2)));
});

test('zero, infinities and NaN pass through', () => {
  expect([0, Infinity, NaN].map(log2)).toEqual([-Infinity, Infinity, NaN]);
  expect([-Infinity, -5000, 5000, NaN].map(exp2)).toEqual([0, 0, Infinity, NaN]);
});
