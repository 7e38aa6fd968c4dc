import { describe, expect, it } from 'vitest';
import { parseMatrixMarket, parseVector } from '../../src/io/parse.js';
import { dense, harwellBoeing, plain, T_DENSE, T_RUA } from './support.js';

const read = (text, part?) => dense(parseMatrixMarket(text), part);
const file = (header, valueFormat, ...data) =>
  harwellBoeing({ header, formats: ['(9I2)', '(9I2)', valueFormat], data });

it('reads fields that touch, and the right-hand side', () => {
  expect(read(T_RUA)).toEqual(T_DENSE);
  expect(plain(parseVector(T_RUA))).toEqual([4, 6]);
});

it('reads CRLF, blank lines at the end, and an empty title', () => {
  expect(read(`${T_RUA.replace(/.*/, '').replaceAll('\n', '\r\n')}\r\n\r\n`)).toEqual(T_DENSE);
});

it('reads the shorter header of Rutherford-Boeing', () => {
  const text =
    'A title\n  3 1 1 1\nrua 2 2 3 0\n(40I2) (40I2) (3E25.16E3)\n 1 2 4\n 1 1 2\n 2.0E+000 1.0E+000 3.0E+000\n';
  expect(read(text)).toEqual(T_DENSE);
});

it('skips the card numbers past the last field', () => {
  const data = ['124', '112', ' 2.0 1.0', ' 3.0'].map((line, i) => `${line.padEnd(72)}CARD000${i}`);
  expect(read(harwellBoeing({ header: 'RUA 2 2 3', formats: ['(3I1)', '(3I1)', '(2F4.1)'], data }))).toEqual(T_DENSE);
});

describe('a value is read as Fortran reads it', () => {
  it.each([
    ['(2D9.2)', '-.25D+003-.50D-001', [-250, -0.05]],
    ['(1P,2E9.2)', ' 2.50E+02 5.00E-01', [250, 0.5]],
    ['(1P2F6.2)', ' 25.00  5.00', [2.5, 0.5]],
    ['(-2P,2F6.2)', ' 25.00  5.00', [2500, 500]],
    ['(2F5.2)', '12345  -50', [123.45, -0.5]],
    ['(2E10.3)', ' 0.125-100-0.250+101', [0.125e-100, -0.25e101]],
    ['(2E10.3)', ' 0.125E 02 0.250E 01', [12.5, 2.5]],
    ['(2E10.3)', ' 0.125E 02-0.250E-01', [12.5, -0.025]],
    ['(2E11.2)', '  1.25E-13-2.50E+111', [1.25e-13, -2.5e111]],
    ['(2(1X,ES8.1))', ' -1.5E+00 -2.5E+00', [-1.5, -2.5]],
    ['(SP,2E8.1)', '+1.5E+00-2.5E+00', [1.5, -2.5]],
    ['(SS,BN,2(X,F4.1))', '  1.5 -2.5', [1.5, -2.5]],
    ["(2(F4.1,:,' '))", '11.5 -2.5', [11.5, -2.5]],
    ['(2(F0.3,1X))', '.500 -25.125', [0.5, -25.125]],
    ['(*(G0,1X))', '15 -0.25E-100', [15, -0.25e-100]],
    ['(2g8.2)', '-1.5e+00-2.5e+00', [-1.5, -2.5]],
  ])('%s: %s', (format, line, row) => expect(read(file('RRA 1 2 2', format, ' 1 2 3', ' 1 1', line))).toEqual([row]));
});

it("reads SciPy's narrow fields with no last newline, but not cut short", () => {
  const whole = file('RRA 1 2 2', '(1E11.2)', ' 1 2 3', ' 1 1', '  1.25E+00', ' 2.50E+100').trimEnd();
  expect(read(whole)).toEqual([[1.25, 2.5e100]]);
  expect(() => read(whole.slice(0, -1))).toThrow(/cut short/);
});

it.each([
  ['(3(I0,1X))', ['1 2 4', '1 1 2']],
  ['(2I0)', ['1 2', '4', '1 1', '2']],
  ['(SP,3I0)', ['+1+2+4', '+1+1+2']],
  ['(SP,3I2)', ['+1+2+4', '+1+1+2']],
  ['(*)', ['   1   2   4', '   1   1   2']],
])('reads indices in the format %s', (format, indices) => {
  const data = [...indices, ' 2.0 1.0 3.0'];
  expect(read(harwellBoeing({ header: 'RUA 2 2 3', formats: [format, format, '(3F4.1)'], data }))).toEqual(T_DENSE);
});

it('refuses numbers of no fixed width that run together or are too many', () => {
  const withPointers = (line) =>
    harwellBoeing({ header: 'PUA 2 2 3', formats: ['(3I0)', '(3I0)'], data: [line, '1 1 2'] });
  expect(() => read(withPointers('124'))).toThrow(/line 5: column pointer 1 is 124/);
  expect(() => read(withPointers('1 2 4 4'))).toThrow(/line 5: .*3 numbers at most/);
});

describe('types', () => {
  it.each([
    ['RSA 2 2 2', [' 1 3 3', ' 1 2', ' 5. 7.'], '5,7;7,0'],
    ['RSA 3 3 2', [' 1 2 2 3', ' 2 1', ' 5. 7.'], '0,5,7;5,0,0;7,0,0'],
    ['RZA 2 2 1', [' 1 2 2', ' 2', ' 7.'], '0,-7;7,0'],
    ['PSA 2 2 2', [' 1 3 3', ' 1 2'], '1,1;1,0'],
    ['PZA 2 2 1', [' 1 2 2', ' 2'], '0,-1;1,0'],
    ['RRA 2 3 1', [' 1 1 1 2', ' 2', ' 7.'], '0,0,0;0,0,7'],
    ['RUA 1 1 0', [' 1 1'], '0'],
  ])('reads %s', (header, data, rows) => expect(read(file(header, '(9F3.0)', ...data)).join(';')).toBe(rows));

  it('reads integers', () => expect(read(file('IUA 1 1 1', '(9I3)', ' 1 2', ' 1', '-12'))).toEqual([[-12]]));

  it('reads complex values that span lines, and conjugates a Hermitian triangle', () => {
    const text = file('CHA 2 2 2', '(3F3.0)', ' 1 3 3', ' 1 2', ' 5. 0. 3.', ' 4.');
    expect([read(text).join(';'), read(text, 'im').join(';')]).toEqual(['5,3;3,0', '0,-4;4,0']);
  });

  it('reads a sparse right-hand side, and skips the guess and the solution', () => {
    const formats = ['(3I2)', '(3I2)', '(3F3.0)', '(3F3.0)'];
    const data = [' 1 2 4', ' 1 1 2', ' 2. 1. 3.', ' 1 2', ' 2', ' 6.', ' 0. 0.', '-1. 2.'];
    expect(plain(parseVector(harwellBoeing({ header: 'RUA 2 2 3', formats, sides: 'MGX 1 1', data })))).toEqual([0, 6]);
  });
});

describe('a faulty file is refused', () => {
  it.each([
    ['RSE 2 2 2', '(9F3.0)', [], /line 3: .*elemental/],
    ['XYA 2 2 2', '(9F3.0)', [], /line 3: the type "XYA" is not known/],
    ['RSA 2 3 2', '(9F3.0)', [], /line 3: .*must be square/],
    ['RUA 2 2 9000000000', '(9F3.0)', [], /line 3: .*past the limit/],
    ['RUA 2 2 2', '(9A3)', [], /line 4: the Fortran format "\(9A3\)"/],
    ['RUA 2 2 2', '(9F3.0)', [' 0 1 2'], /line 5: column pointer 1 is 0/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 2'], /line 5: column pointer 3 is 2, but they must rise from 1 to 3/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 3'], /line 6: the row index 3 is out of range/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 2'], /ends after 0 of its 2 values/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 2', ' 1.'], /line 7: .*holds 2 numbers/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 2', ' 1. 2. 3.'], /line 7: .*holds 2 numbers/],
    ['RUA 2 2 2', '(2F4.1)', [' 1 2 3', ' 1 2', ' -1.5-2.25'], /line 7: .*holds 2 numbers/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 2', ' 1.***'], /line 7: "\*\*\*" is how Fortran writes/],
    ['RUA 2 2 2', '(9F3.0)', [' 1 2 3', ' 1 2', ' 1. 2.', ' 3.'], /line 8: .*follows the last entry/],
    ['RSA 2 2 2', '(9F3.0)', [' 1 2 3', ' 2 1', ' 7. 7.'], /both triangles are given/],
  ])('%s %s %j', (header, format, data, message) => expect(() => read(file(header, format, ...data))).toThrow(message));

  it('that is cut short within its last value', () => {
    const whole = file('RUA 1 1 1', '(1P,2E12.4)', ' 1 2', ' 1', '  1.2345E+03');
    expect(read(whole)).toEqual([[1234.5]]);
    expect(() => read(whole.slice(0, -6))).toThrow(/cut short/);
  });
});
