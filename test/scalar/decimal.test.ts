import { expect, test } from 'vitest';
import { fromShortestDecimal, toDecimal } from '../../src/scalar/multiprecision/decimal.js';
import { fromDouble } from '../../src/scalar/multiprecision/float.js';
import { abs, isAtMost, minus, ofDecimal, ofFloat, powerOfTwo, times } from '../support/rational.js';

const TYPED = ['0.1', '-0.3', '123456.789', '1e23', '-1.5e-7', '5e-324', '1.7976931348623157e308', '0.000001', '7'];
const isRounded = (value, exact, bits) => isAtMost(abs(minus(value, exact)), times(abs(exact), powerOfTwo(-bits)));

test.each(TYPED)('the double %s is read as that decimal, to the last bit', (text) => {
  for (const bits of [24, 200, 3000]) {
    expect(isRounded(ofFloat(fromShortestDecimal(Number(text), bits)), ofDecimal(text), bits)).toBe(true);
  }
});

test.each(TYPED)('%s is written with less error than one rounding', (text) => {
  for (const bits of [24, 200, 3000]) {
    const a = fromShortestDecimal(Number(text), bits);
    expect(isRounded(ofDecimal(toDecimal(a, bits)), ofFloat(a), bits)).toBe(true);
  }
});

test('a short number is written short, and a double with all its digits', () => {
  expect([0, 1, -1000, 0.015625, 0.1].map((value) => toDecimal(fromDouble(value), 256))).toEqual([
    '0',
    '1',
    '-1e3',
    '1.5625e-2',
    '1.000000000000000055511151231257827021181583404541015625e-1',
  ]);
});
