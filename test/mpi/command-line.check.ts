import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { formatMatrixMarket, parseVector } from 'krylov-ts';
import { helmholtz2d, mass2d, poisson2d } from 'krylov-ts/gallery';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../scripts/bench/mpi/launchers.js';
import { distance, norm } from '../support/plain.js';
import { launch, launchers, root, temporaryFolder } from './launch.js';
import { irregular, scattered } from './ranks/support.js';

const folder = temporaryFolder();
const KRYLOV = join(root, 'dist/krylov.js');

function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** The files of a system with a known solution. */
function system(name, A, pack = (text) => text, options = {}) {
  const x = irregular(A.rows, A.isComplex);
  const files = [
    saved(name, pack(formatMatrixMarket(A, options))),
    saved(`b-${name}`, formatMatrixMarket(A.multiply(x))),
  ];
  const errorOf = (text) => distance(parseVector(text), x) / norm(x);
  return { files, errorOf };
}

// More entries than one batch holds.
const large = system('large.mtx.gz', poisson2d(240), gzipSync, { symmetry: 'symmetric' });
const shuffled = system('shuffled.mtx', scattered(poisson2d(60)));
const complex = system('complex.mtx', helmholtz2d(12, 4));

describe.each(launchers)('krylov solve --mpi under $name', (launcher) => {
  const solve = (ranks, args, options?) => launch(launcher, ranks, [KRYLOV, 'solve', ...args, '--mpi'], options);
  const newOutput = () => join(mkdtempSync(join(folder, 'out-')), 'x.mtx');

  test('solves a gzipped, symmetric file, and only rank 0 prints', () => {
    const output = newOutput();
    const { status, stdout, stderr } = solve(4, [...large.files, '-o', output]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout.match(/Converged after/g)).toHaveLength(1);
    expect(stdout).toMatch(/57,600\s+×\s+57,600,\s+287,040\s+entries/);
    expect(large.errorOf(readFileSync(output, 'utf8'))).toBeLessThan(1e-6);
  });

  test('partitions a badly ordered matrix, says so, and keeps the order of x', () => {
    const { stdout, stderr } = solve(3, [...shuffled.files, '-o', '-']);
    expect(stderr).toMatch(/note: .* partitioned anew/);
    expect(shuffled.errorOf(stdout)).toBeLessThan(1e-6);
  });

  test('takes standard input, a weight matrix, an overlap and --json', () => {
    const [output, weight] = [newOutput(), saved('mass.mtx', formatMatrixMarket(mass2d(12)))];
    const flags = ['--weight', weight, '--preconditioner', 'ilu0', '--overlap', '2', '--json', '-o', output];
    const { stdout } = solve(2, ['-', complex.files[1], ...flags], { input: readFileSync(complex.files[0]) });
    expect(JSON.parse(stdout)).toMatchObject({ converged: true, preconditioner: { type: 'ilu0', overlap: 2 } });
    expect(complex.errorOf(readFileSync(output, 'utf8'))).toBeLessThan(1e-6);
  });

  test('reads a table on rank 0 and says so, with more ranks than rows and no right-hand side', () => {
    const { stdout, stderr } = solve(3, [saved('small.csv', '0,2\n4,1\n'), '-o', '-']);
    expect(stderr).toContain('Rank 0 has read all of');
    expect([...parseVector(stdout)]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
  });

  const header = '%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n';
  test.for([
    ['a mistyped flag', [complex.files[0], '--rtoll', '1'], 2, /Unknown option/],
    ['a bad line', [saved('bad.mtx', `${header}1 1 1\n4 x 1\n4 4 1\n`)], 2, /line 4.*column index/],
    ['both triangles', [saved('both.mtx', `${header}4 1 1\n1 4 1\n4 4 1\n`)], 2, /both \(1, 4\) and \(4, 1\)/],
    [
      'a zero pivot',
      [saved('zero.mtx', `${header}1 1 1\n2 2 1\n3 3 1\n`), '--preconditioner', 'jacobi'],
      2,
      /zero in row 4 .*--preconditioner ilut/,
    ],
  ])('reports %s once, and writes nothing', ([, args, status, message]) => {
    const output = newOutput();
    const ended = solve(2, [...args, '-o', output]);
    expect(ended).toMatchObject({ status, stdout: '' });
    expect(ended.stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(message)]);
    expect(readdirSync(join(output, '..'))).toEqual([]);
  });

  test('ends with status 1 if it does not converge', () => {
    expect(solve(2, [...complex.files, '--max-iterations', '1', '--preconditioner', 'none']).status).toBe(1);
  });

  test.for([0, 1])('fails and leaves no file if rank %i is killed', async (victim) => {
    const output = newOutput();
    // Each rank tells its process id, so that the test ends no process but its own.
    const announce =
      'data:text/javascript,console.log("rank",process.env.OMPI_COMM_WORLD_RANK||process.env.PMI_RANK,""+process.pid)';
    const endless = [
      '--rtol',
      '0',
      '--max-iterations',
      'none',
      '--time-limit',
      '60',
      '--method',
      'gmres',
      '--restart',
      '1',
    ];
    const program = [process.execPath, '--import', announce, KRYLOV, 'solve', ...shuffled.files, '--mpi', '-o', output];
    const [command, ...rest] = commandLine(launcher, 2, [...program, ...endless, '--preconditioner', 'none']);
    const job = spawn(command, rest, { timeout: 100_000 });
    let [printed, isKilled] = ['', false];
    const watch = (text) => {
      printed += text;
      const id = new RegExp(`rank ${victim} (\\d+)`).exec(printed)?.[1];
      if (!isKilled && id && printed.includes('partitioned anew')) isKilled = process.kill(Number(id), 'SIGKILL');
    };
    for (const stream of [job.stdout, job.stderr]) stream.on('data', watch);
    const [status] = await once(job, 'close');
    expect(isKilled).toBe(true);
    expect(status).toBeGreaterThan(0);
    expect(readdirSync(join(output, '..'))).toEqual([]);
  });
});
