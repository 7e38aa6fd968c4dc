import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitLength, ZERO } from '../../src/scalar/multiprecision/float.js';
import { complexFloats, realFloats } from '../../src/scalar/multiprecision/scalars.js';
import { abs, isAtMost, minus, ofFloat, over, plus, powerOfTwo, times } from '../support/rational.js';

const SETTINGS = { seed: 2017, numRuns: 300 };
const precisions = fc.constantFrom(2, 24, 53, 64, 65, 256, 500, 1100, 2500);
const magnitudes = fc.integer({ min: 1, max: 2600 }).chain((length) => fc.bigInt(1n, 1n << BigInt(length)));
const floats = fc
  .tuple(magnitudes, fc.boolean(), fc.integer({ min: -90, max: 90 }))
  .map(([m, isNegative, e]) => ({ m: isNegative ? -m : m, e }));

function expectWithin(roundings, bits, actual, exact, scale = abs(exact)) {
  expect(isAtMost(abs(minus(actual, exact)), times(times([BigInt(roundings), 1n], powerOfTwo(-bits)), scale))).toBe(
    true,
  );
}

const significantBits = ({ m }) => (m < 0n ? -m : m).toString(2).replace(/0+$/, '').length;

test('the length of an integer is right on both sides of every power of two', () => {
  for (const power of [1, 2, 52, 53, 54, 64, 1022, 1023, 1024, 1025, 1500, 3000, 5000]) {
    for (const m of [(1n << BigInt(power)) - 1n, 1n << BigInt(power), (1n << BigInt(power)) + 1n]) {
      for (const usual of [0, 53, 600, 1500, 9000]) {
        expect([bitLength(m, usual), bitLength(-m, usual)]).toEqual(Array(2).fill(m.toString(2).length));
      }
    }
  }
});

test('every double goes in and comes out unchanged, at any precision', () => {
  const { from, real } = realFloats(24);
  const extremes = [[5e-324], [-Number.MAX_VALUE], [2 ** -1022], [2 ** 53], [0.1 + 0.2]];
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => real(from(x)) === x),
    { ...SETTINGS, examples: extremes },
  );
});

test('at 53 bits, products and quotients are those of IEEE doubles', () => {
  const { from, real, multiply, divide, sqrt } = realFloats(53);
  for (let i = 1; i < 300; i++) {
    const [a, b] = [Math.exp(Math.sin(i) * 30), Math.tan(i)];
    expect([multiply(from(a), from(b)), divide(from(a), from(b)), sqrt(from(a))].map(real)).toEqual([
      a * b,
      a / b,
      Math.sqrt(a),
    ]);
  }
});

test.each([
  ['add', plus, 1],
  ['subtract', minus, 1],
  ['multiply', times, 1],
  ['divide', over, 2],
])('%s is right to the last place, and keeps no more bits than asked', (name, exact, roundings) => {
  fc.assert(
    fc.property(precisions, floats, floats, (bits, a, b) => {
      const arithmetic = realFloats(bits);
      const [x, y] = [a, b].map((value) => arithmetic.add(value, ZERO));
      const result = arithmetic[name](x, y);
      expectWithin(roundings, bits, ofFloat(result), exact(ofFloat(x), ofFloat(y)));
      expect(significantBits(result)).toBeLessThanOrEqual(bits);
    }),
    SETTINGS,
  );
});

test('a square root squares back', () => {
  fc.assert(
    fc.property(precisions, floats, (bits, a) => {
      const arithmetic = realFloats(bits);
      const root = ofFloat(arithmetic.sqrt(arithmetic.abs(a)));
      expectWithin(3, bits, times(root, root), abs(ofFloat(a)));
    }),
    SETTINGS,
  );
});

test('a complex quotient multiplies back, and a modulus squares back', () => {
  fc.assert(
    fc.property(fc.constantFrom(53, 256, 1100), floats, floats, floats, floats, (bits, p, q, r, s) => {
      const arithmetic = complexFloats(bits);
      const [a, b] = [
        { re: p, im: q },
        { re: r, im: s },
      ].map((z) => arithmetic.add(z, arithmetic.zero));
      const back = arithmetic.multiply(arithmetic.divide(a, b), b);
      const [re, im, modulus] = [a.re, a.im, arithmetic.abs(a).re].map(ofFloat);
      expectWithin(3, bits, times(modulus, modulus), plus(times(re, re), times(im, im)));
      expectWithin(8, bits, ofFloat(back.re), re, modulus);
      expectWithin(8, bits, ofFloat(back.im), im, modulus);
    }),
    { ...SETTINGS, numRuns: 100 },
  );
});

test('the exponent has no limit', () => {
  const { one, ldexp, log2Abs, real, add, subtract, hypot, sqrt } = realFloats(64);
  const [huge, tiny] = [ldexp(one, 1_000_001), ldexp(one, -1_000_001)];
  expect([huge, tiny, add(huge, tiny), hypot(tiny, tiny), sqrt(huge)].map(log2Abs)).toEqual(
    [1_000_001, -1_000_001, 1_000_001, -1_000_000.5, 500_000.5].map((size) => expect.closeTo(size, 6)),
  );
  expect([real(huge), real(tiny), log2Abs(subtract(huge, huge))]).toEqual([Infinity, 0, -Infinity]);
});

test('a sum is rounded once, so a small term outlives the cancellation of large ones', () => {
  const { from, real, createSum } = realFloats(64);
  const sum = createSum();
  for (const term of [1e300, 3e-300, -1e300]) sum.add(from(term));
  expect([real(sum.take()), real(sum.take())]).toEqual([3e-300, 0]);
});
