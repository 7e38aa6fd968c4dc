import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { launch, launchers, root, temporaryFolder } from './launch.js';

const program = (code, from = 'krylov-ts/mpi') => [
  '--input-type=module',
  '-e',
  `import * as mpi from '${from}'; ${code}`,
];
const alone = (args, options = {}) =>
  spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', timeout: 60_000, ...options });
const SOLVE =
  'const { x } = mpi.solve(mpi.DistributedMatrix.fromRows([[2]]), [4]); console.log([mpi.world().size, x].join(" "))';

test('with no mpirun, a program runs as one rank', () => {
  expect(alone(program(SOLVE))).toMatchObject({ status: 0, stdout: '1 2\n' });
});

test('without the library or without koffi, the first use says what to install', () => {
  const folder = temporaryFolder();
  const env = { ...process.env, KRYLOV_MPI_LIBRARY: join(folder, 'libmpi.so') };
  expect(alone(program(SOLVE), { env }).stderr).toMatch(/KrylovError: .*Install Open MPI or MPICH/);
  cpSync(join(root, 'dist'), folder, { recursive: true, filter: (path) => !path.endsWith('types') });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  expect(alone(program(SOLVE, './mpi.js'), { cwd: folder }).stderr).toMatch(/KrylovError: .*npm install koffi/);
});

test('the example in the manual runs, and prints what it says', () => {
  const [, code] = /^```javascript\n(.*?)^```$/ms.exec(readFileSync(join(root, 'docs/mpi.md'), 'utf8'));
  const [, promised] = /\/\/ → (.*)/.exec(code);
  expect(launch(launchers[0], 4, ['--input-type=module', '-e', code])).toMatchObject({
    status: 0,
    stdout: `${promised}\n`,
  });
});

describe.each(launchers)('under $name', (launcher) => {
  test('a rank that has exited makes the next call an error on the others', () => {
    const code = 'if (mpi.world().rank === 0) try { mpi.world().sum(1) } catch (error) { console.log(error.message) }';
    const { status, stdout } = launch(launcher, 2, program(code));
    expect({ status, stdout }).toEqual({
      status: 0,
      stdout: 'Rank 1 has exited, but every rank must make this call.\n',
    });
  });

  test('an uncaught error on one rank ends the job with a failing status', () => {
    const { status, stderr } = launch(launcher, 2, program('if (mpi.world().rank === 1) null.x; mpi.world().sum(1)'));
    expect(status).toBeGreaterThan(0);
    expect(stderr).toContain('TypeError');
  });
});
