/** Starts jobs under each `mpirun` that is installed. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';
import { commandLine, installedLaunchers } from '../../scripts/bench/mpi/launchers.js';

export const root = resolve(import.meta.dirname, '../..');
export const launchers = installedLaunchers();
if (launchers.length === 0) throw new Error('These checks need the mpirun of Open MPI or of MPICH.');

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'krylov-mpi-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A job that hangs fails the test. */
export function launch(launcher, ranks, nodeArguments, options = {}) {
  const [command, ...rest] = commandLine(launcher, ranks, [process.execPath, ...nodeArguments]);
  const { status, stdout, stderr, error } = spawnSync(command, rest, {
    cwd: root,
    encoding: 'utf8',
    timeout: 240_000,
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error) throw new Error(`${error.message}\n${stdout}\n${stderr}`);
  return { status, stdout, stderr };
}
