import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { readColumns, readMatrix, readVector } from '../../src/io/node/files.js';
import { PHASE_NAMES } from '../../src/outcome/reason.js';
import { METHOD_NAMES } from '../../src/solve/methods.js';
import { solve } from '../../src/solve/solve.js';
import { T_RUA, tar } from '../io/support.js';
import { bundledFile, hasPublicData, publicFile } from '../support/data.js';
import { relativeResidual } from '../support/plain.js';
import { jsonLines, krylov, refusal, T, useScratchFolder } from './harness.js';

const array = (size, values, field = 'real') =>
  `%%MatrixMarket matrix array ${field} general\n${size}\n${values.join('\n')}\n`;

useScratchFolder({
  'T.mtx': T,
  'b.mtx': array('2 1', [4, 6]),
  'B.csv': 'first,second\n4,3\n6,3\n',
  'three.txt': '1\n2\n3\n',
  'empty.mtx': '%%MatrixMarket matrix coordinate real general\n0 0 0\n',
  'wide.mtx': array('2 3', [1, 2, 3, 4, 5, 6]),
  'singular.mtx': array('2 2', [1, 0, 0, 0]),
});

const near = (...columns) => columns.map((column) => column.map((entry) => expect.closeTo(entry, 7)));
const saved = async () => (await readColumns('x.mtx')).map((column) => [...column]);
const resultsOf = async (command) => jsonLines((await krylov(`${command} --json`)).stdout);

describe('the right-hand side', () => {
  it('comes from a file', async () => {
    expect(await krylov('solve T.mtx b.mtx -o x.mtx')).toMatchObject({ status: 0, stderr: '' });
    expect(await saved()).toEqual(near([1, 2]));
  });

  it('is A · ones if none is given, and every output says so', async () => {
    const { stdout } = await krylov('solve T.mtx -o x.mtx');
    expect(await saved()).toEqual(near([1, 1]));
    for (const text of [stdout, readFileSync('x.mtx', 'utf8')]) expect(text).toContain('b = A · ones');
    expect(await resultsOf('solve T.mtx')).toMatchObject([{ rightHandSide: 'A * ones' }]);
  });

  it('is taken from the archive, unless one is given', async () => {
    writeFileSync('T.tar.gz', gzipSync(tar(['T/T.mtx', T], ['T/T_b.mtx', array('2 1', [2, 6])])));
    await krylov('solve T.tar.gz -o x.mtx');
    expect(await saved()).toEqual(near([0, 2]));
    await krylov('solve T.tar.gz b.mtx -o x.mtx');
    expect(await saved()).toEqual(near([1, 2]));
  });

  it('is taken from a Harwell-Boeing file', async () => {
    writeFileSync('T.rua', T_RUA);
    expect((await krylov('solve T.rua -o x.mtx')).stdout).toContain('the one in T.rua');
    expect(await saved()).toEqual(near([1, 2]));
  });

  it('may be complex for a real matrix', async () => {
    writeFileSync('z.mtx', array('2 1', ['4 3', '6 3'], 'complex'));
    await krylov('solve T.mtx z.mtx -o x.mtx');
    const { re, im } = await readVector('x.mtx');
    expect([[...re], [...im]]).toEqual(near([1, 2], [1, 1]));
  });
});

describe('several right-hand sides', () => {
  it('give a column of x, a line of JSON and a curve each', async () => {
    const results = await resultsOf('solve T.mtx B.csv -o x.mtx --plot r.svg');
    expect(results).toMatchObject(
      [1, 2].map((column) => ({ file: 'T.mtx', rightHandSide: 'B.csv', column, converged: true })),
    );
    expect(await saved()).toEqual(near([1, 2], [1, 1]));
    expect(readFileSync('r.svg', 'utf8')).toContain('column 2');
  });

  it('start from one column of --x0, or from one each', async () => {
    writeFileSync('each.mtx', array('2 2', [1, 2, 1, 1]));
    writeFileSync('one.txt', '1\n1\n');
    const isAtStart = async (x0) => (await resultsOf(`solve T.mtx B.csv --x0 ${x0}`)).map((r) => r.iterations === 0);
    expect(await isAtStart('each.mtx')).toEqual([true, true]);
    expect(await isAtStart('one.txt')).toEqual([false, true]);
  });

  it('end with status 1 if any fails, and the others are still solved', async () => {
    writeFileSync('B.mtx', array('2 2', [1, 1, 5, 0]));
    const { status, stdout } = await krylov('solve singular.mtx B.mtx -o x.mtx');
    expect(status).toBe(1);
    expect(stdout).toMatch(/1 of 2 right-hand sides did not converge.\n +Column 1: .*singular/);
    expect((await saved())[1][0]).toBeCloseTo(5, 7);
  });
});

describe('flags', () => {
  it.each([
    ['', {}],
    ['--method FOM --restart 7 --rtol 1e-3', { method: 'fom', restart: 7, rtol: 1e-3 }],
    ['--preconditioner ssor --omega 1.3 --side left', { preconditioner: { type: 'ssor', omega: 1.3 }, side: 'left' }],
    [
      '--preconditioner ilut --drop-tolerance 0.1 --fill-factor 2',
      { preconditioner: { type: 'ilut', dropTolerance: 0.1, fillFactor: 2 } },
    ],
    ['--preconditioner none --restart none --threads 1', { preconditioner: 'none', restart: Infinity }],
    ['--weight residual --restart 3 --rtol 0 --atol 1e-4', { weight: 'residual', restart: 3, rtol: 0, atol: 1e-4 }],
    ['--weight mass-2d --max-iterations 4', { weight: 'mass-2d.mtx', maxIterations: 4 }],
  ])('"%s" gives the result of the library, bit for bit', async (flags, options) => {
    const A = await readMatrix(bundledFile('convection-diffusion-2d.mtx'));
    const weight = options.weight?.endsWith('.mtx') ? await readMatrix(bundledFile(options.weight)) : options.weight;
    const { x, ...expected } = solve(A, A.multiply(new Float64Array(A.rows).fill(1)), { ...options, weight });
    const results = await resultsOf(`solve convection-diffusion-2d ${flags} -o x.mtx`);
    expect(results).toEqual([{ file: 'convection-diffusion-2d', rightHandSide: 'A * ones', column: 1, ...expected }]);
    expect(await readVector('x.mtx')).toEqual(x);
  });

  it.each(METHOD_NAMES)('--method %s solves, and is plotted', async (method) => {
    expect(await resultsOf(`solve poisson-2d --method ${method} --plot r.svg`)).toMatchObject([
      { method, converged: true },
    ]);
    expect(readFileSync('r.svg', 'utf8')).toMatch(new RegExp(`<title>poisson-2d.*: ${method} with`, 'i'));
  });

  it.each([
    ['--method cg', 'Relative residual'],
    ['--method minres', 'Residual estimate, relative to the first'],
    ['--side left', 'Residual estimate, relative to the first'],
  ])('with %s, the axis of the plot is "%s"', async (flags, label) => {
    expect((await krylov(`solve poisson-2d ${flags} --plot -`)).stdout).toContain(`>${label}<`);
  });

  it('the defaults that the help states are those in force', async () => {
    const help = (await krylov('solve --help')).stdout;
    const stated = ['rtol', 'drop-tolerance', 'fill-factor'].map(
      (flag) => `--${flag} ${new RegExp(`  --${flag} .*?\\(default:\\s+(.*?)\\)`, 's').exec(help)[1]}`,
    );
    const command = 'solve poisson-2d --method gmres --preconditioner ilut';
    expect(await resultsOf(`${command} ${stated.join(' ')}`)).toEqual(await resultsOf(command));
  });

  it('a step with no iterate is null in JSON', async () => {
    const [{ history }] = await resultsOf('solve cyclic-shift cyclic-shift_b --method fom --preconditioner none');
    expect(history).toEqual([1, ...Array(19).fill(null), 0]);
  });
});

it('prints warnings in terms of flags, and holds them in JSON', async () => {
  writeFileSync('zero.txt', '0\n0\n');
  expect((await krylov('solve T.mtx zero.txt --x0 b.mtx')).stdout).toMatch(/Warning +b is zero.*--x0 was not used/);
  expect(await resultsOf('solve T.mtx zero.txt --x0 b.mtx')).toMatchObject([
    { warnings: [{ code: 'x0-ignored' }], backwardError: 0 },
  ]);
  expect((await krylov('solve singular.mtx B.csv')).stdout).toMatch(/Warning +Column 1 and 1 more: A is singular/);
});

describe('a solve that fails', () => {
  it('gives the cause and what to try as flags, marks the file, and can be taken up again', async () => {
    const command = 'solve poisson-2d --method gmres --preconditioner none -o x.mtx';
    const { status, stdout } = await krylov(`${command} --max-iterations 5`);
    expect(status).toBe(1);
    expect(stdout).toMatch(/Not solved +Ran out of steps after 5 steps.*\n +Raise --max-iterations/);
    expect(stdout).toMatch(/Leave out --method and --preconditioner.*the saved file to --x0/);
    expect(readFileSync('x.mtx', 'utf8')).toContain('% NOT CONVERGED');
    const [[fresh], [resumed]] = [await resultsOf('solve poisson-2d'), await resultsOf(`${command} --x0 x.mtx`)];
    expect(resumed.converged).toBe(true);
    expect(resumed.history[0]).toBeLessThan(fresh.history[0] / 2);
  });

  it('may have run out of time', async () => {
    const { status, stdout } = await krylov('solve poisson-2d --time-limit 1e-9ms');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/Ran out of time.*Raise --time-limit/s)]);
  });
});

it('--method lsmr solves a rectangular system, with damping, a start and several columns', async () => {
  const { stdout, status } = await krylov('solve wide.mtx b.mtx --method lsmr -o x.mtx --plot x.svg');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/--method lsmr\n/)]);
  expect(await saved()).toEqual(near([7 / 6, 2 / 3, 1 / 6]));
  const results = await resultsOf('solve wide.mtx B.csv --method lsmr --damp 2 --x0 three.txt -o x.mtx');
  expect(results).toMatchObject([1, 2].map((column) => ({ column, method: 'lsmr', converged: true })));
  // Aᵀ (A Aᵀ + 4 I)⁻¹ b
  expect((await saved())[0]).toEqual(near([92 / 404, 160 / 404, 228 / 404])[0]);
});

it('--deflate and --recycle save steps', async () => {
  writeFileSync(
    'two.mtx',
    array(
      '400 2',
      Array.from({ length: 800 }, (_, i) => Math.sin(i * i)),
    ),
  );
  await krylov('generate poisson-2d --size 20 -o P.mtx');
  const stepsWith = async (flags) =>
    (await resultsOf(`solve P.mtx two.mtx --preconditioner none --restart 10 ${flags}`))[1].iterations;
  const deflated = await stepsWith('--deflate 6');
  expect(deflated).toBeLessThan((await stepsWith('--method gmres')) / 2);
  expect(await stepsWith('--recycle 6')).toBeLessThan(deflated);
});

it.each([
  ['wide.mtx', 'krylov solve --method lsmr'],
  ['T.mtx --damp 1', '--damp needs --method lsmr'],
  ['wide.mtx --method lsmr --preconditioner ilu0', '--method lsmr takes no --preconditioner'],
  ['T.mtx --method cg --recycle 5', '--method cg takes no --recycle'],
  ['T.mtx three.txt', 'three.txt: it has 3 entries, but the system has 2 rows'],
  ['T.mtx --x0 three.txt', 'three.txt: it has 3 entries'],
  ['T.mtx --weight mass-2d', 'but the system has 2 rows'],
  ['T.mtx --x0 B.csv', '--x0 has 2 columns, for 1 right-hand side'],
  ['empty.mtx', 'the matrix is 0 by 0'],
  ['wide.mtx', 'a square matrix is needed, but it is 2 by 3'],
  ['b.mtx T.mtx', 'This is a vector: the matrix comes first'],
  ['T.mtx --weight T.mtx', 'The weight must be symmetric'],
  ['T.mtx --omega 1.5', 'it needs --preconditioner as well'],
  ['T.mtx --preconditioner sor --omega 2', '--omega must be a finite number above 0 and below 2'],
  ['T.mtx --preconditioner ilut --omega 1', '--preconditioner ilut takes no --omega'],
  ['T.mtx --method cg --restart 5', '--method cg takes no --restart'],
  ['T.mtx --method cg', 'Use --method gmres'],
  ['cyclic-shift --preconditioner jacobi', 'Use --preconditioner ilut'],
])('"solve %s" is refused', async (rest, message) => {
  expect(await refusal(`solve ${rest}`)).toContain(message);
});

it('refuses a default right-hand side that overflows', async () => {
  writeFileSync('huge.mtx', array('2 2', [1e308, 0, 1e308, 1]));
  expect(await refusal('solve huge.mtx')).toContain('A · ones overflows');
});

it.skipIf(!hasPublicData)('solves add20 with its own right-hand side', async () => {
  const [A, b] = ['add20.mtx', 'add20_b.mtx'].map((name) => publicFile('matrices', name));
  expect((await krylov(['solve', A, b, '--method', 'gmres', '-o', 'x.mtx'])).status).toBe(0);
  expect(relativeResidual(await readMatrix(A), await readVector('x.mtx'), await readVector(b))).toBeLessThan(1e-8);
});

it.each([
  ['amg', [PHASE_NAMES.multigrid]],
  ['cholesky', [PHASE_NAMES.ordering, PHASE_NAMES.factoring]],
])('progress on a terminal names the phases of setting up %s', async (preconditioner, phases) => {
  let time = 0;
  const now = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  const { stderr } = await krylov(`solve poisson-2d --preconditioner ${preconditioner}`, { terminal: 80 });
  now.mockRestore();
  for (const phase of phases) expect(stderr).toContain(`Preparing the solver: ${phase}`);
});
