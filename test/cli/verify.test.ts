import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { parseMatrixMarket } from '../../src/io/parse.js';
import { SparseMatrix } from '../../src/sparse/sparse-matrix.js';
import { verifyEquivalence } from '../../src/verify/equivalence.js';
import { textsOf } from '../report/verification/support.js';
import { jsonLines, krylov, refusal, T, useScratchFolder } from './harness.js';

const BANNER = '%%MatrixMarket matrix coordinate real general\n';
const A = `${BANNER}4 4 9\n1 1 4\n1 2 1\n2 1 -2\n2 2 5\n2 4 1\n3 2 3\n3 3 7\n4 1 1\n4 4 3\n`;

useScratchFolder({
  'A.mtx': A,
  'T.mtx': T,
  'D.mtx': `${BANNER}2 2 2\n1 1 1\n2 2 2\n`,
  'swap.mtx': `${BANNER}2 2 2\n1 2 1\n2 1 -1\n`,
  'broken.mtx': `${BANNER}2 2 1\n1 1 x\n`,
  'short.mtx': '%%MatrixMarket matrix array real general\n2 1\n1\n1\n',
  'tenths.mtx': `${BANNER}2 2 3\n1 1 0.1\n1 2 0.2\n2 2 -0.3\n`,
  'ones.txt': '1\n1\n',
  'b.txt': '1\n2\n3\n4\n',
  'x0.txt': '1\n0\n-1\n0\n',
  'w.txt': '1\n4\n9\n16\n',
});

const page = (selector, path = 'r.html') => textsOf(readFileSync(path, 'utf8'), selector, 'text/html');
const stepRows = (text) => text.match(/^ *\d+(?: +\S+){7}$/gm).map((line) => line.trim().split(/ +/));

describe('krylov verify', () => {
  it('shows w_k = s_k step by step, and names what it assumed', async () => {
    const { status, stdout, stderr } = await krylov('verify D.mtx --rhs ones.txt --scheme none');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    // FOM and MPE give (2/3, 2/3), with residual √2/3; GMRES and RRE give (0.6, 0.6), with √0.2.
    const [[k, fom, mpe, fomGap, gmres, rre, gmresGap], last] = stepRows(stdout);
    expect([k, fom, mpe, gmres, rre]).toEqual(['1', '4.714e-01', '4.714e-01', '4.472e-01', '4.472e-01']);
    expect(Math.max(fomGap, gmresGap)).toBeLessThan(1e-12);
    expect(last.slice(0, 3)).toEqual(['2', '0', '0']);
    expect(stdout).toMatch(/^Verified /m);
    expect((await krylov('verify A.mtx')).stdout).toMatch(/b = A · ones.*\nScheme +\S+, chosen for this matrix/s);
  });

  it('marks the iterates that do not exist', async () => {
    const { status, stdout } = await krylov('verify swap.mtx --scheme none');
    expect([status, ...stepRows(stdout)[0].slice(1, 4)]).toEqual([0, 'none', 'none', '–']);
  });

  it("passes every flag on, and prints the library's report as JSON", async () => {
    const flags =
      '--rhs b.txt --x0 x0.txt --weight w.txt --steps 3 --scheme sor --omega 1.25 --precision 200 --tolerance 1e-40';
    const { status, stdout, stderr } = await krylov(`verify A.mtx ${flags} --json --csv steps.csv`);
    const report = verifyEquivalence(parseMatrixMarket(A), [1, 2, 3, 4], {
      x0: [1, 0, -1, 0],
      weight: [1, 4, 9, 16],
      steps: 3,
      scheme: { type: 'sor', omega: 1.25 },
      precision: 200,
      tolerance: 1e-40,
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(jsonLines(stdout)).toEqual([{ file: 'A.mtx', rightHandSide: 'b.txt', ...report }]);
    const [header, ...rows] = readFileSync('steps.csv', 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const column = header.indexOf('residual_gmres');
    expect(rows.slice(1).map((row) => +row[column])).toEqual(report.steps.map((step) => step.residualNorms.gmres));
  });

  it.each([
    ['--control', /^Violated /m],
    ['--precision double --tolerance 1e-30', /^Inconclusive /m],
  ])('ends with status 1 under %s', async (flags, verdict) => {
    expect(await krylov(`verify A.mtx --steps 3 ${flags}`)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(verdict),
    });
  });

  it('moves the table to standard error when standard output carries a file', async () => {
    const { stdout, stderr } = await krylov('verify - --csv -', { stdin: T });
    expect(stdout).toMatch(/^file,verdict,.*\n(?:"standard input",verified,.*\n)+$/);
    expect(stepRows(stderr).length).toBeGreaterThan(0);
  });

  it('shows progress and colour on a terminal only, and fits 80 columns', async () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 200));
    const [terminal, pipe] = [await krylov('verify A.mtx', { terminal: 80 }), await krylov('verify A.mtx')];
    clock.mockRestore();
    expect(terminal.stderr).toMatch(/Verifying A\.mtx: pass 1 at \d+ bits, step 1 of \d+/);
    expect(terminal.stdout).toContain('\x1b[');
    expect(pipe.stdout + pipe.stderr).not.toContain('\x1b');
    const { stdout } = await krylov('verify A.mtx', { terminal: 80, env: { NO_COLOR: '1' } });
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  it.each([
    ['missing.mtx', /missing\.mtx.*no such file/],
    ['broken.mtx', /broken\.mtx, line 3/],
    ['A.mtx --rhs ones.txt', /ones\.txt.*2 entries/],
    ['A.mtx --steps 0', /--steps/],
    ['A.mtx --precision quad', /--precision.*auto or double/],
    ['A.mtx T.mtx --precision 8', /--precision/],
    ['A.mtx T.mtx --tolerance 1', /--tolerance/],
    ['A.mtx T.mtx --weight missing.txt', /missing\.txt/],
    ['A.mtx T.mtx --rhs broken.mtx', /broken\.mtx/],
    ['A.mtx --weight residual', /fixed weight/],
    ['A.mtx short.mtx', /short\.mtx.*2 entries/],
    ['A.mtx --scheme sor --preconditioner jacobi', /both name the matrix P/],
    ['A.mtx --values', /needs --json/],
    ['A.mtx --panel gaps', /needs --plot/],
    ['A.mtx --cycles 0', /--cycles/],
    ['A.mtx --inputs exact', /binary, decimal/],
    ['A.mtx --omega 1.5', /needs --scheme/],
    ['swap.mtx --scheme jacobi', /zero in row 1.*Use --scheme /],
    ['A.mtx --report A.mtx', /A\.mtx/],
    ['--report A.mtx T.mtx', /named like a matrix/],
    ['A.mtx --rhs b.txt --csv b.txt', /overwrite the input/],
    ['A.mtx --report nowhere/r.html', /folder does not exist/],
    ['A.mtx --json --csv -', /both write to standard output/],
  ])('refuses "%s" with one message', async (args, message) => {
    expect(await refusal(`verify ${args}`)).toMatch(message);
  });

  it('takes as few bits as the library does, and no fewer', async () => {
    expect((await krylov('verify A.mtx --precision 24')).status).toBe(1);
    expect(await refusal('verify A.mtx --precision 23')).toMatch(/24 or more/);
    expect(() => verifyEquivalence([[1]], [1], { precision: 23 })).toThrow(/24 or more/);
  });

  it('gives its advice in terms of flags', async () => {
    expect((await krylov('verify A.mtx --precision double --tolerance 1e-30')).stdout).toContain('--precision auto');
    expect(await refusal('verify A.mtx --precision 1e9')).toMatch(/too large.*--precision double/);
  });

  it('points to --rhs when a vector is given among several matrices', async () => {
    const { status, stderr } = await krylov('verify T.mtx D.mtx short.mtx --steps 1');
    expect(status).toBe(2);
    expect(stderr).toMatch(/error: short\.mtx.*--rhs/);
  });

  it.each([
    ['verify D.mtx short.mtx --preconditioner none', 'verify D.mtx --rhs short.mtx --scheme none'],
    ['verify A.mtx b.txt', 'verify A.mtx --rhs b.txt'],
    ['solve A.mtx --rhs b.txt --scheme sor --omega 1.5', 'solve A.mtx b.txt --preconditioner sor --omega 1.5'],
    ['verify cyclic-shift --steps 2', 'verify cyclic-shift --rhs cyclic-shift_b --steps 2'],
    ['solve peak-plateau', 'solve peak-plateau peak-plateau_b'],
  ])('"%s" means "%s"', async (one, other) => {
    const [first, second] = [await krylov(`${one} --json`), await krylov(`${other} --json`)];
    expect([first.status, first.stdout]).toEqual([0, second.stdout]);
  });

  it('gives each bundled matrix its own right-hand side, and none to a file that only has its name', async () => {
    writeFileSync('peak-plateau.mtx', T);
    const { stdout } = await krylov('verify cyclic-shift grcar peak-plateau.mtx --steps 1 --json');
    rmSync('peak-plateau.mtx');
    expect(jsonLines(stdout).map(({ rightHandSide }) => rightHandSide)).toEqual([
      'cyclic-shift_b',
      'A * ones',
      'A * ones',
    ]);
    expect(await refusal('solve A.mtx b.txt --rhs b.txt')).toMatch(/given twice/);
  });

  it('passes on the flags for cycles, related methods, decimals and values', async () => {
    const { stdout } = await krylov(
      'verify A.mtx b.txt --steps 2 --cycles 2 --related --inputs decimal --values --json',
    );
    const options = { steps: 2, cycles: 2, related: true, inputs: 'decimal', values: true };
    expect(jsonLines(stdout)[0]).toMatchObject(verifyEquivalence(parseMatrixMarket(A), [1, 2, 3, 4], options));
    expect(
      (await krylov('verify A.mtx --steps 2 --cycles 2')).stdout.match(/^ *\d:\d/gm).map((cell) => cell.trim()),
    ).toEqual(['1:1', '1:2', '2:1', '2:2']);
    expect((await krylov('verify tenths.mtx ones.txt --scheme none')).stdout).toMatch(/near miss.*--inputs decimal/);
  });

  it('gives each identity its number in the paper and its formula', async () => {
    expect((await krylov('verify A.mtx')).stdout).toMatch(/rre-decrease +\S+ +Theorem 3\.2, \(3\.22\) +‖r_k\^RRE‖ < /);
  });

  it('states the weight, the scheme and the precision in a single chart and in the CSV table', async () => {
    await krylov(
      'verify A.mtx --weight w.txt --scheme sor --omega 1.25 --precision 96 --plot r.svg --panel gaps --csv r.csv',
    );
    const svg = readFileSync('r.svg', 'utf8');
    expect(svg.match(/<svg/g)).toHaveLength(1);
    expect(textsOf(svg, 'text').join(' ')).toMatch(
      /^A\.mtx: gaps .*Scheme: sor, omega=1\.25\. Weight: w\.txt\. Precision: 96 bits/,
    );
    expect(readFileSync('r.csv', 'utf8')).toMatch(
      /^A\.mtx,verified,sor,96,.*,w\.txt,"omega=1\.25",binary,"A \* ones",false,1$/m,
    );
  });
});

describe('krylov verify with several matrices', () => {
  it('goes on past bad files, keeps the work of the others, and ends with status 2', async () => {
    const { status, stdout, stderr } = await krylov(
      'verify broken.mtx T.mtx missing.mtx A.mtx D.mtx --rhs ones.txt --json --report r.html --csv r.csv --plot r.svg',
    );
    expect(status).toBe(2);
    expect(jsonLines(stdout).map(({ file, verdict }) => `${file} ${verdict}`)).toEqual([
      'T.mtx verified',
      'D.mtx verified',
    ]);
    expect(stderr).toMatch(/^error: broken\.mtx.*\nerror: missing\.mtx.*\nerror: A\.mtx.*ones\.txt has 2.*\n$/);
    expect(page('.summary tbody td:first-of-type')).toEqual(['not run', 'verified', 'not run', 'not run', 'verified']);
    expect(page('.run h2')).toEqual(['T.mtx', 'D.mtx']);
    for (const path of ['r.csv', 'r.svg']) expect(readFileSync(path, 'utf8')).toMatch(/T\.mtx.*D\.mtx/s);
  });

  it('ends with a summary, and reads a shared file from a pipe once', async () => {
    const { status, stdout } = await krylov('verify T.mtx D.mtx --weight -', { stdin: '1\n4\n' });
    expect(status).toBe(0);
    expect(stdout).toMatch(/\nT\.mtx +verified .*\nD\.mtx +verified .*\n$/);
  });

  it('keeps the work of the others even after a fault of its own', async () => {
    const multiply = vi.spyOn(SparseMatrix.prototype, 'multiply').mockImplementationOnce(() => null.length);
    const { status, stderr } = await krylov('verify T.mtx D.mtx --csv r.csv');
    multiply.mockRestore();
    expect([status, stderr]).toEqual([3, expect.stringContaining('a fault of its own')]);
    expect(readFileSync('r.csv', 'utf8')).toContain('D.mtx,verified');
  });

  it('tells once of a weight that suits none', async () => {
    expect(await refusal('verify T.mtx D.mtx --weight -', { stdin: '1\n-1\n' })).toMatch(/Entry 2 of the weight/);
  });

  it('writes no report when nothing ran', async () => {
    const { status } = await krylov('verify broken.mtx missing.mtx --report r.html');
    expect([status, existsSync('r.html')]).toEqual([2, false]);
  });
});

describe('krylov verify --report', () => {
  it('gives the hash of every input, and what doubles achieve', async () => {
    await krylov('verify A.mtx --rhs b.txt --x0 x0.txt --weight w.txt --precision 128 --report r.html');
    const hashOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
    expect(page('.hash')).toEqual(['A.mtx', 'b.txt', 'x0.txt', 'w.txt'].map(hashOf));
    expect(page('svg text')).toContain('GMRES to RRE, in doubles');
  });

  it.skipIf(process.platform === 'win32')('holds a command that makes the same page again', async () => {
    const name = `-it's "$HOME" <b>&amp;\x1b[1m.mtx`;
    writeFileSync(name, A.replace('\n', '\n% </pre><script>1</script>\n'));
    const { stdout } = await krylov([
      'verify',
      '--steps',
      '2',
      '--preconditioner',
      'ILUT',
      '--drop-tolerance',
      '0.5',
      '--control',
      '--report',
      'r.html',
      '--',
      name,
    ]);
    expect(stdout).not.toContain('\x1b');
    expect(page('script, b')).toEqual([]);
    expect(page('details pre')[0]).toContain('</pre><script>1</script>');

    const [first, [command]] = [readFileSync('r.html', 'utf8'), page('.command')];
    rmSync('r.html');
    const words = spawnSync('bash', ['-c', `krylov() { printf '%s\\0' "$@"; }; ${command}`], {
      encoding: 'utf8',
    }).stdout;
    await krylov(words.split('\0').slice(0, -1));
    expect(readFileSync('r.html', 'utf8')).toBe(first);
  });
});
