/** The built package under the limits of a shared machine. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, scratchFolder } from '../support/project.js';

const folder = scratchFolder();
const krylov = join(root, 'dist/krylov.js');
const run = (command, args, options = {}) =>
  spawnSync(command, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 26, ...options });
const node = (...args) => run(process.execPath, args);

describe.skipIf(process.platform !== 'linux')('under ulimit -v', () => {
  const limited = (kibibytes, args, redirection = '') => [
    ...['-c', `ulimit -v ${kibibytes}; exec "$@" ${redirection}`, 'sh', process.execPath],
    ...args,
  ];

  test.each([4_000_000, 16_000_000])('%i, the command solves what it reads from a pipe', (limit) => {
    const input = node(krylov, 'generate', 'poisson-2d', '--size', '250').stdout;
    const args = [krylov, 'solve', '-', '--threads', '2', '--json', '-o', '/dev/fd/5'];
    const { status, stdout, stderr } = run('sh', limited(limit, args, '5>x.mtx'), { input });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(JSON.parse(stdout).converged).toBe(true);
    expect(readFileSync(join(folder, 'x.mtx'), 'utf8')).toContain('62500 1');
  });

  test('the exit status is that of the command', () => {
    const { status, stderr } = run('sh', limited(4_000_000, [krylov, 'solve', 'absent.mtx']));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: absent.mtx.*\n$/)]);
  });

  test('a signal ends the command, and the process that it started', async () => {
    const child = spawn('sh', limited(4_000_000, [krylov, 'solve', 'grcar', '-']), { cwd: folder });
    await once(child.stderr, 'data');
    child.kill('SIGTERM');
    // The pipes close only when every process that holds them has ended.
    child.stdout.resume();
    expect(await once(child, 'close')).toEqual([null, 'SIGTERM']);
  });

  test('the library throws a KrylovError that names the remedy', () => {
    const program = `import { solve } from '${join(root, 'dist/index.js')}';
      try { console.log(solve([[2]], [4]).x[0]); } catch (error) { console.log(String(error)); }`;
    const outputWith = (...flags) =>
      run('sh', limited(4_000_000, [...flags, '--input-type=module', '-e', program])).stdout;
    expect(outputWith()).toMatch(/^KrylovError: .*--disable-wasm-trap-handler/);
    expect(outputWith('--disable-wasm-trap-handler')).toBe('2\n');
  });
});

test("under Node's permission model, the command solves and saves", () => {
  node(krylov, 'generate', 'poisson-2d', '--size', '250', '-o', 'A.mtx');
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const allowed = [flag, '--allow-fs-read=*', `--allow-fs-write=${folder}`];
  expect(node(...allowed, krylov, 'solve', 'A.mtx', '-o', 'saved.mtx').status).toBe(0);
  expect(readFileSync(join(folder, 'saved.mtx'), 'utf8')).toContain('62500 1');
});

test('a table of three million lines is read under a heap of 64 MB', () => {
  writeFileSync(join(folder, 'b.csv'), `b\n${'0.12345678901234567\n-2.5e-3\n7\n'.repeat(1e6)}`);
  const program = `import { readVector } from '${join(root, 'dist/node.js')}';
    const b = await readVector('b.csv');
    console.log(b.length, b.at(-2));`;
  expect(node('--max-old-space-size=64', '--input-type=module', '-e', program).stdout).toBe('3000000 -0.0025\n');
});
