import { describe, expect, it } from 'vitest';
import { parseMatrix, parseVector } from '../../src/index.js';
import { dense, lines, plain, T, T_DENSE } from './support.js';

const read = (text, options = {}, part = 're') => dense(parseMatrix(lines(text), options), part);

describe('a matrix is read from', () => {
  it.each([
    ['dense rows', '2 1 / 0 3'],
    ['dense rows that could be decimal commas', '2,1 / 0,3'],
    ['JSON', '[[2, 1], [0, 3]]'],
    ['named triplets from 0', 'row,col,value / 0,0,2 / 0,1,1 / 1,1,3'],
    ['named triplets in another order', 'value;j;i / 2,0;1;1 / 1,0;2;1 / 3,0;2;2'],
    ['triplets with a duplicate', '1 1 2 / 1 2 1 / 2 2 1.5 / 2 2 1.5'],
    ['triplets under a line of sizes', '2 2 3 / 1 1 2 / 1 2 1 / 2 2 3'],
  ])('%s', (_, text) => expect(read(text)).toEqual(T_DENSE));

  it('Matrix Market, whatever the options for tables say', () => {
    expect(dense(parseMatrix(T, { layout: 'dense', base: 0, header: true }))).toEqual(T_DENSE);
  });

  it.each(['i,j,re,im / 1,1,2,5 / 2,2,3,-1', 'i,j,v / 1,1,2+5i / 2,2,3-1i'])('the complex triplets %j', (text) => {
    expect([read(text), read(text, {}, 'im')].join(';')).toBe('2,0,0,3;5,0,0,-1');
  });
});

it('takes the base and the layout that it is given', () => {
  expect(read('1 1 2 / 1 2 1 / 2 2 3', { layout: 'triplets' })).toEqual(T_DENSE);
  expect(read('1 1 2 / 1 2 1 / 2 2 3', { layout: 'dense' }).join(';')).toBe('1,1,2;1,2,1;2,2,3');
  expect(read('1 1 7', { layout: 'triplets', base: 0 }).join(';')).toBe('0,0;0,7');
});

it.each([
  ['1 1 2 / 1 2 1 / 2 2 3', {}, /ambiguous: triplets.*layout: 'triplets' or layout: 'dense'/],
  ['i,j,v / 2,2,1 / 3,3,1', {}, /least index is 2.*base: 0 or base: 1/],
  ['i,j,v / 0,0,1', { base: 1 }, /it has the index 0/],
  ['i,j,v / 1,1,1 / 1.5,1,1', {}, /triplet 2 has the position \(1.5, 1\)/],
  ['row,col / 0,0 / 1,1', {}, /no value/],
  ['1 2 / 3 4', { layout: 'triplets' }, /triplets have 3 columns/],
  ['1 1 2', { base: 2 }, /base must be 0 or 1/],
  ['1 1 2', { header: 'yes' }, /header must be/],
])('%j with %j is refused', (text, options, message) => expect(() => read(text, options)).toThrow(message));

it.each(['1 1 1.5 / 2 1 -2 / 4 1 300', '1 1 1.5 / 1 2 -2 / 1 4 300', 'i,j,x / 3,0,300 / 0,0,1.5 / 1,0,-2'])(
  'a vector is read from the triplets %j',
  (text) => expect(plain(parseVector(lines(text)))).toEqual([1.5, -2, 0, 300]),
);

it('a lone 0 above a vector is data with a warning, until header says what it is', () => {
  const outcome = (header) => {
    const warnings = [];
    return [plain(parseVector('0\n1.5\n2.5', { header, onWarning: (message) => warnings.push(message) })), warnings];
  };
  expect(outcome(undefined)).toEqual([[0, 1.5, 2.5], [expect.stringMatching(/may be a header.*header: true/)]]);
  expect(outcome(true)).toEqual([[1.5, 2.5], []]);
  expect(outcome(false)).toEqual([[0, 1.5, 2.5], []]);
});

describe('a table that is longer than the rows from which its form is found', () => {
  const values = Array.from({ length: 30_000 }, (_, i) => Math.fround(Math.sqrt(i + 2)) * (i % 3 ? 1 : -1e-7));

  it.each([
    ['a column', (value) => `${value}`],
    ['numbered rows', (value, i) => `${i},${value}`, ',0'],
    ['decimal commas', (value, i) => `"${i + 1}";${String(value).replace('.', ',')}`, '"";"x"'],
    ['triplets', (value, i) => `${i + 1}\t1\t${value}`],
    ['rows among comments', (value, i) => (i % 1000 === 999 ? `# block\n\n${value} % last` : `${value}`)],
  ])('is read whole as %s', (_, line, header = '') => {
    expect(parseVector([header, ...values.map(line)].join('\r\n'))).toEqual(Float64Array.from(values));
  });

  it.each([
    ['1,5', /line 20001: /],
    ['1.5 2', /line 20001: this row has 2 cells/],
    ['NaN', /line 20001: "NaN"/],
    ['1.5abc', /line 20001: "1.5abc"/],
  ])('names the line of a late %j', (fault, message) => {
    expect(() => parseVector(values.with(20_000, fault).join('\n'))).toThrow(message);
  });

  it('turns complex at a late complex number', () => {
    const { re, im } = parseVector(values.with(20_000, '1+2i').join('\n'));
    expect([re, im]).toEqual([Float64Array.from(values.with(20_000, 1)), new Float64Array(30_000).with(20_000, 2)]);
  });
});
