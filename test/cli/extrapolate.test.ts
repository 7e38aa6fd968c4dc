import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { rre } from '../../src/extrapolation/extrapolate.js';
import { parseVector } from '../../src/io/parse.js';
import { verifySequence } from '../../src/verify/sequence.js';
import { textsOf } from '../report/verification/support.js';
import { jsonLines, krylov, refusal, useScratchFolder } from './harness.js';

/** x ← x + (b - A x) for A = diag(1, 2) and b = (1, 1). RRE's s_1 is (0.6, 0.6), and MPE's (2/3, 2/3). */
const THREE = '0.0,0.0\n1.0,1.0\n1.0,0.0\n';
const COSINES = Array.from({ length: 6 }, (_, m) => [1, 2, 3, 4, 5, 6, 7].map((i) => Math.cos(i * m * m + i)));

useScratchFolder({
  'three.csv': THREE,
  'line.txt': '0\n1\n2\n',
  'long.txt': '1\n2\n3\n',
  'weight.txt': '1\n4\n',
  'cosines.txt': COSINES.map((x) => x.join(' ')).join('\n'),
});

const near = (...values) => values.map((value) => expect.closeTo(value, 14));
const saved = (path) => [...parseVector(readFileSync(path))];

describe('krylov extrapolate', () => {
  it.each([
    ['', 0.6],
    ['--method mpe', 2 / 3],
    ['--weight weight.txt', 9 / 17],
    ['--method MPE --weight weight.txt', 5 / 9],
  ])('writes s_k with the flags "%s"', async (flags, entry) => {
    expect(await krylov(`extrapolate three.csv -o s.mtx ${flags}`)).toMatchObject({ status: 0, stderr: '' });
    expect(saved('s.mtx')).toEqual(near(entry, entry));
  });

  it('says what shape it read: the rows of a table, or the columns of a matrix', async () => {
    writeFileSync('three.mtx', '%%MatrixMarket matrix array real general\n2 3\n0\n0\n1\n1\n1\n0\n');
    expect((await krylov('extrapolate three.csv')).stdout).toContain(
      '3 iterates of length 2: the rows of a 3 by 2 table',
    );
    expect((await krylov('extrapolate three.mtx -o s.mtx')).stdout).toContain('the columns of a 2 by 3 matrix');
    expect(saved('s.mtx')).toEqual(near(0.6, 0.6));
  });

  it('prints one line of JSON without x, and says the shape on standard error', async () => {
    const { stdout, stderr } = await krylov('extrapolate three.csv --json');
    const [residualNorm] = near(Math.sqrt(0.2));
    expect(jsonLines(stdout)).toEqual([
      { file: 'three.csv', method: 'rre', exists: true, order: 1, gamma: near(0.4, 0.6), residualNorm },
    ]);
    expect(stderr).toContain('3 iterates of length 2');
  });

  it('extrapolates complex iterates', async () => {
    // x ← (i/2) x + 1 has the limit 0.8 + 0.4i.
    writeFileSync('z.mtx', '%%MatrixMarket matrix array complex general\n1 3\n0 0\n1 0\n1 0.5\n');
    const [{ gamma }] = jsonLines((await krylov('extrapolate z.mtx --json')).stdout);
    expect(gamma).toEqual({ re: near(0.2, 0.8), im: near(-0.4, 0.4) });
    const [, re, im] = /^s_1 +([\d.]+)\+([\d.]+)i$/m.exec((await krylov('extrapolate z.mtx')).stdout);
    expect([+re, +im]).toEqual(near(0.8, 0.4));
  });

  it('works in a pipe, with nothing but s_k on standard output', async () => {
    const { stdout, stderr } = await krylov('extrapolate - -o - --verify', { stdin: THREE });
    expect([...parseVector(stdout)]).toEqual(near(0.6, 0.6));
    expect(stderr).toMatch(/standard input.*verified/s);
  });

  it('ends with status 1, and writes nothing, where MPE has no iterate', async () => {
    const { status, stdout, stderr } = await krylov('extrapolate line.txt --method mpe -o s.mtx');
    expect([status, existsSync('s.mtx')]).toEqual([1, false]);
    expect(stdout + stderr).toMatch(/does not exist.*nothing is written to s\.mtx/s);
    expect((await krylov('extrapolate line.txt')).status).toBe(0);
  });

  it.each([
    ['--order 2', COSINES.slice(0, 4)],
    ['--order 2 --last', COSINES.slice(2)],
    ['--order 0', COSINES.slice(0, 2)],
  ])('uses only the iterates that "%s" names', async (flags, iterates) => {
    await krylov(`extrapolate cosines.txt -o s.mtx ${flags}`);
    expect(saved('s.mtx')).toEqual([...rre(iterates).x]);
  });

  it('says when the later iterates went unused, and what to do', async () => {
    writeFileSync('long.txt', '0\n1\n1.5\n1.75\n1.875\n');
    expect((await krylov('extrapolate long.txt')).stdout).toMatch(
      /the first 3 of the 5 iterates.*transpose.*s_1 +2\n/s,
    );
  });

  it.each([
    ['three.csv --precision 256', /--precision .* needs --verify/],
    ['three.csv --tolerance 1e-8', /--tolerance .* needs --verify/],
    ['three.csv --verify --tolerance 2', /--tolerance/],
    ['three.csv --order 2', /at least 4 iterates are needed for --order 2/],
    ['three.csv --last', /needs --order/],
    ['three.csv --order 0 --verify', /--order 1 or more/],
    ['three.csv --inputs decimal', /needs --verify/],
    ['three.csv --report three.csv', /overwrite the input/],
    ['three.csv --method gmres', /rre, mpe/],
    ['three.csv --weight long.txt', /long\.txt.*3 entries/],
    ['three.csv -o three.csv', /overwrite the input/],
    ['three.csv -o - --json', /both write to standard output/],
    ['missing.csv', /no such file/],
  ])('refuses "%s"', async (args, message) => {
    expect(await refusal(`extrapolate ${args}`)).toMatch(message);
  });

  it('refuses a single iterate, and a weight that is not positive', async () => {
    expect(await refusal('extrapolate -', { stdin: '1 2 3\n' })).toMatch(
      /at least 2 .* 1 iterate of length 3.*transpose/,
    );
    expect(await refusal('extrapolate three.csv --weight -', { stdin: '1\n-1\n' })).toMatch(/Entry 2 of the weight/);
  });
});

describe('krylov extrapolate --verify', () => {
  it("adds the library's report, at the precision and tolerance asked", async () => {
    const { status, stdout } = await krylov(
      'extrapolate cosines.txt --verify --precision 256 --tolerance 1e-60 --json',
    );
    expect(status).toBe(0);
    expect(jsonLines(stdout)[0].verification).toEqual(verifySequence(COSINES, { precision: 256, tolerance: 1e-60 }));
  });

  it('is implied by --report, whose page is of the iterates used and names no Krylov method', async () => {
    const { status } = await krylov('extrapolate cosines.txt --order 3 --report r.html');
    const texts = (selector) => textsOf(readFileSync('r.html', 'utf8'), selector, 'text/html');
    expect([status, texts('.steps tbody tr').length]).toEqual([0, 3]);
    expect(texts('.command')).toEqual(['krylov extrapolate cosines.txt --order 3 --report r.html']);
    expect(texts('.hash')).toEqual([createHash('sha256').update(readFileSync('cosines.txt')).digest('hex')]);
    expect(texts('body')[0]).not.toMatch(/FOM|GMRES|NaN|undefined/);
  });

  it('prints a row for each step, and ends with status 1 unless verified', async () => {
    const { status, stdout } = await krylov('extrapolate cosines.txt --verify --precision double --tolerance 1e-30');
    expect(status).toBe(1);
    expect(stdout.match(/^\d(?: +\S+){4}$/gm)).toHaveLength(4);
    expect(stdout).toMatch(/^Inconclusive /m);
  });
});
