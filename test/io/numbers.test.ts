import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseVector } from '../../src/io/parse.js';
import { getScanner } from '../../src/io/scanner/scanner.js';

const asArray = (words) => `%%MatrixMarket matrix array real general\n${words.length} 1\n${words.join('\n')}\n`;

function expectSameAsNumber(words) {
  const finite = words.filter((word) => Number.isFinite(Number(word)));
  const read = parseVector(asArray(finite));
  expect(finite.filter((word, i) => !Object.is(read[i], Number(word)))).toEqual([]);
}

function randomDoubles(count) {
  const halves = fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: 2 * count });
  return [...new Float64Array(Int32Array.from(halves).buffer)].filter(Number.isFinite);
}

/** The point halfway between a positive double and the next, exactly, as digits and a power of ten. */
function halfwayAbove(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const biased = Number(bits >> 52n);
  const odd = 2n * ((bits & (2n ** 52n - 1n)) + (biased > 0 ? 2n ** 52n : 0n)) + 1n;
  const exponent = Math.max(biased, 1) - 1076;
  return exponent >= 0 ? [String(odd << BigInt(exponent)), 0] : [String(odd * 5n ** BigInt(-exponent)), exponent];
}

describe('numbers are bit for bit what Number gives', () => {
  it('for doubles of every size, printed with 1 to 25 digits', () => {
    expectSameAsNumber(
      randomDoubles(30_000).flatMap((x, i) => [String(x), x.toExponential(16), x.toExponential(i % 25)]),
    );
  });

  it('for any digits, point and exponent', () => {
    const word = fc.stringMatching(/^[+-]?0{0,3}[0-9]{1,22}(\.[0-9]{0,26})?([eE][+-]?[0-3]?[0-9]{1,2})?$/);
    expectSameAsNumber(fc.sample(word, { seed: 2, numRuns: 10_000 }));
  });

  it('at ties, and as near to them as 16 to 40 digits come', () => {
    const integers = Array.from({ length: 500 }, (_, i) => (2 ** 52 + 7919 * i) * 2 ** ((i % 16) - 4));
    const words = [...randomDoubles(3000).map(Math.abs), ...integers].flatMap((x) => {
      const [digits, power] = halfwayAbove(x);
      return [16, 17, 18, 19, 20, 40, digits.length].flatMap((length) => {
        const kept = digits.slice(0, length);
        return [-1n, 0n, 1n].map((step) => `${BigInt(kept) + step}e${power + digits.length - kept.length}`);
      });
    });
    expectSameAsNumber(words);
  });

  it('at every power of ten, and at the ends of the range', () => {
    const powers = Array.from({ length: 700 }, (_, i) => i - 360);
    const ends = ['5e-324', '2.4703282292062327e-324', '2.4703282292062328e-324', '2.2250738585072011e-308'];
    const others = ['1.7976931348623158e308', '-0', '-0.0e5', '0e99999999', '1e-99999999', `0.${'0'.repeat(400)}1e401`];
    expectSameAsNumber([...powers.flatMap((e) => [`1e${e}`, `9999999999999999999e${e}`]), ...ends, ...others]);
  });
});

it('takes the usual spellings of a number on the fast path', () => {
  const words = ['4', '-1.', '+.25', '0.1', '2.5D+02', '-1.2345678901234567e-108', '3.14159265358979311599796', '0'];
  const scanner = getScanner();
  scanner.load(new TextEncoder().encode(words.map((word) => `  123456789\t7 ${word} \r\n`).join('')));
  expect(scanner.scanEntries(0, { indexCount: 2, valueCount: 1, rows: 2e8, columns: 7, isInteger: false })).toBe(
    words.length,
  );
  expect([...scanner.re.subarray(0, words.length)]).toEqual(words.map((word) => Number(word.replace('D', 'e'))));
  expect([scanner.rowIndices[0], scanner.columnIndices[0]]).toEqual([123456788, 6]);
});

it('reads indices of every length, whether one space or more lies between them', () => {
  const indices = Array.from({ length: 9 }, (_, k) => Number('123456789'.slice(0, k + 1)));
  const pairs = indices.flatMap((i) => indices.map((j) => [i, j]));
  const scanner = getScanner();
  const layout = { indexCount: 2, valueCount: 1, rows: 2e8, columns: 2e8, isInteger: false };
  for (const blank of [' ', '  ']) {
    scanner.load(new TextEncoder().encode(pairs.map((pair) => `${pair.join(blank)} 0.5\n`).join('')));
    expect(scanner.scanEntries(0, layout)).toBe(pairs.length);
    expect(pairs.map((_, p) => [scanner.rowIndices[p] + 1, scanner.columnIndices[p] + 1])).toEqual(pairs);
  }
  for (const line of ['0 1 1', '1 0 1', '1,1 1', '1 1,1', '1 1 1x', '1 4294967297 1', '1 1 1\f', ' 1 1']) {
    scanner.load(new TextEncoder().encode(`${line}\n`));
    expect(scanner.scanEntries(0, layout), line).toBe(0);
  }
});

it('reads whole numbers in a table as Number does, also beyond 2^53', () => {
  const words = Array.from({ length: 2000 }, (_, i) =>
    String(9007199254740993n * BigInt(i + 1)).slice(0, 1 + (i % 20)),
  );
  expect([...parseVector(words.join('\n'))]).toEqual(words.map(Number));
});
