/** Tables as inputs of the commands, and CSV and JSON as their outputs. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readColumns, writeColumns } from '../../src/io/node/files.js';
import { jsonLines, krylov, refusal, T, useScratchFolder } from './harness.js';

const ITERATES = ['0,0,0', '1,2,3', '1.7,3.1,4.4', '2.16,3.71,5.07', '2.451,4.052,5.399'];
const LIMIT = [2.9015544, 4.507772, 5.7512953].map((value) => expect.closeTo(value, 6));
const SOLUTION = [1, 2].map((value) => expect.closeTo(value, 12));
const numbered = (label) => ITERATES.map((row, i) => `${label(i)}${row}`);

useScratchFolder({ 'T.mtx': T, 't.txt': '4\n6\n', 'X.csv': ITERATES.join('\n') });

async function resultOf(command) {
  const { status, stderr } = await krylov(`${command} -o out --format json`);
  expect(status, stderr).toBe(0);
  return { x: JSON.parse(readFileSync('out', 'utf8')), stderr };
}

describe('a table as an input', () => {
  it.each([
    ['numbered columns', ['0,1,2', ...ITERATES], '--header', /header that numbers the columns/],
    ['numbered rows', numbered((i) => `${i},`), '--row-labels', /row numbers/],
  ])('with %s draws a warning, whose flag gives the limit', async (_, rows, flag, cause) => {
    writeFileSync('X.csv', rows.join('\n'));
    const { stderr } = await krylov('extrapolate X.csv');
    expect(stderr).toMatch(/^warning: X.csv, line 1: /);
    expect([stderr, stderr]).toEqual([expect.stringMatching(cause), expect.stringContaining(flag)]);
    expect(await resultOf(`extrapolate X.csv ${flag}`)).toEqual({ x: LIMIT, stderr: '' });
  });

  it.each([
    ['a nameless column that pandas has named', ['Unnamed: 0,a,b,c', ...numbered((i) => `${i},`)]],
    ["R's short header", ['a b c', ...numbered((i) => `${i + 1} `).map((row) => row.replaceAll(',', ' '))]],
    ['the row names of a subset', ['"a","b","c"', ...numbered((i) => `"${[3, 7, 8, 2, 20][i]}",`)]],
  ])('with %s gives the limit', async (_, rows) => {
    writeFileSync('X.csv', rows.join('\n'));
    expect((await resultOf('extrapolate X.csv')).x).toEqual(LIMIT);
  });

  it.each([
    ['dense rows', '2,1\n0,3\n', 't.txt'],
    ['triplets', 'row,col,value\n0,0,2\n0,1,1\n1,1,3\n', 't.txt'],
    ['triplets, by the flags', '1 1 2\n1 2 1\n2 2 3\n', 't.txt --layout triplets --base 1'],
    [
      'an Octave system',
      '# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 2 1\n 0 3\n# name: b\n# type: matrix\n# rows: 2\n# columns: 1\n 4\n 6\n',
      '',
    ],
  ])('of %s is solved', async (_, text, rest) => {
    writeFileSync('A.txt', text);
    expect(await resultOf(`solve A.txt ${rest}`)).toEqual({ x: SOLUTION, stderr: '' });
  });

  it('is refused, with the flag, where it may be dense or triplets', async () => {
    writeFileSync('A.txt', '1 1 2\n1 2 1\n2 2 3\n');
    expect(await refusal('info A.txt')).toMatch(/ambiguous.*--layout triplets or --layout dense/);
    expect(jsonLines((await krylov('info A.txt --layout dense --json')).stdout)).toMatchObject([{ rows: 3, nnz: 9 }]);
  });

  it('loses the header 0 where the order of A shows it to be one', async () => {
    writeFileSync('b.csv', '0\n4.0\n6.0\n');
    expect((await resultOf('solve T.mtx b.csv')).x).toEqual(SOLUTION);
  });

  it('keeps its flags in the command that a report gives', async () => {
    await krylov('verify T.mtx --no-header --base 0 --report r.html');
    expect(readFileSync('r.html', 'utf8')).toContain('--no-header --base 0');
  });
});

describe('--format', () => {
  it('writes CSV under a header, also to standard output', async () => {
    const { stdout } = await krylov('solve T.mtx t.txt --format csv -o -');
    const [header, ...rows] = stdout.trimEnd().split('\n');
    expect([header, rows.map(Number)]).toEqual(['x', SOLUTION]);
  });

  const real = (...values) => Float64Array.from(values);
  const complex = (k) => ({ re: real(0, 1 / 3, k), im: real(-0, -1e-300, 2) });
  describe.each(['mtx', 'csv', 'json'])('%s reads back to the same bits', (format) => {
    it.each([
      ['one real vector', [real(0, -0, 1e21 / 3)]],
      ['vectors that look like row numbers', [real(0, 1, 2), real(1, 5, 7)]],
      ['vectors of length 1', [real(1), real(5)]],
      ['one complex vector', [complex(1)]],
      ['several complex vectors', [complex(1), complex(2)]],
      ['a long vector', [new Float64Array(20_000).map((_, i) => Math.sqrt(i))]],
    ])('%s', async (_, columns) => {
      await writeColumns('x', columns, { format });
      const { length } = columns[0].re ?? columns[0];
      expect(await readColumns('x', { length, warn: expect.unreachable })).toEqual(columns);
      if (format === 'json') expect(JSON.parse(readFileSync('x', 'utf8'))).toBeTypeOf('object');
    });
  });

  it.each([
    ['solve T.mtx -o x.csv', /^note: x.csv is written as Matrix Market, .* suggests CSV.*--format csv\.\n$/],
    ['extrapolate X.csv -o s.JSON.gz', /suggests JSON.*--format json/],
    ['solve T.mtx -o x.mtx --format csv', /written as CSV, .* suggests Matrix Market/],
    ['solve T.mtx -o x.npy', /suggests NumPy's format. --format offers mtx, csv, json/],
    ['generate grcar -o A.csv', /suggests CSV\.\n$/],
    ['solve T.mtx -o x.csv --format csv', /^$/],
    ['solve T.mtx -o x.txt', /^$/],
  ])('%s says on standard error if the name misleads', async (command, note) => {
    expect(await krylov(command)).toMatchObject({ status: 0, stderr: expect.stringMatching(note) });
  });

  it('is Matrix Market unless given, and needs -o', async () => {
    await krylov('solve T.mtx -o x.csv');
    expect(readFileSync('x.csv', 'utf8')).toMatch(/^%%MatrixMarket/);
    expect(await refusal('solve T.mtx --format csv')).toContain('needs -o');
  });
});

describe('solve --csv', () => {
  it('writes the history of each right-hand side, with no number where a step has no iterate', async () => {
    writeFileSync('A.txt', '0 -1\n1 0\n');
    writeFileSync('b.txt', '1 3\n0 4\n');
    const { stdout } = await krylov(
      'solve A.txt b.txt --no-header --method fom --preconditioner none --csv h.csv --json',
    );
    const rows = jsonLines(stdout).flatMap(({ column, history }) =>
      history.map((estimate, step) => `${column},${step},${estimate ?? ''}`),
    );
    expect(rows).toEqual(expect.arrayContaining(['1,0,1', '1,1,', '2,0,5']));
    expect(readFileSync('h.csv', 'utf8')).toBe(`column,step,residual_estimate\n${rows.join('\n')}\n`);
  });

  it('writes over neither an input nor the solution', async () => {
    expect(await refusal('solve T.mtx t.txt --csv t.txt')).toContain('would overwrite the input');
    expect(await refusal('solve T.mtx -o x.txt --csv x.txt')).toContain('would both write');
    expect(existsSync('x.txt')).toBe(false);
  });
});
