import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { checkWritable, readVector, writeMatrixMarket, writeText } from '../../../src/io/node/files.js';
import { plain, scratchFolder, T, t } from '../support.js';

function oldFile() {
  const folder = scratchFolder();
  const path = join(folder, 'x.mtx');
  writeFileSync(path, 'old');
  const expectUntouched = () => expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['x.mtx'], 'old']);
  return { folder, path, expectUntouched };
}

/** The arguments of a Node process that runs `code` with the file functions as `files`. */
function program(code) {
  const outfile = join(scratchFolder(), 'program.mjs');
  const contents = `import * as files from './src/io/node/files.js'; ${code}`;
  const resolveDir = resolve(import.meta.dirname, '../../..');
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile });
  return outfile;
}

it('replaces a file, and leaves nothing else behind', async () => {
  const { folder, path } = oldFile();
  const listeners = process.listenerCount('SIGINT');
  await Promise.all([writeText(path, t), writeMatrixMarket(path, [4, 6])]);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['x.mtx'], t]);
  expect(process.listenerCount('SIGINT')).toBe(listeners);
});

it('leaves the old file whole when the write fails', async () => {
  const { path, expectUntouched } = oldFile();
  const onProgress = () => {
    throw new Error('Stop');
  };
  await expect(writeMatrixMarket(path, new Float64Array(50_000), { onProgress })).rejects.toThrow('Stop');
  await expect(writeMatrixMarket(path, [1, Number.NaN])).rejects.toThrow(/finite/);
  expectUntouched();
});

it('checks a path without changing anything', async () => {
  const { folder, path, expectUntouched } = oldFile();
  for (const writable of [path, join(folder, 'new.mtx'), '-']) await checkWritable(writable);
  await expect(checkWritable(join(folder, 'none', 'x.mtx'))).rejects.toThrow(/x.mtx: .*its folder does not exist/);
  await expect(checkWritable(folder)).rejects.toThrow(/it is a folder/);
  await expect(checkWritable(`${folder}/new/`)).rejects.toThrow(/it is a folder/);
  await expect(checkWritable(join(folder, 'x'.repeat(300)))).rejects.toThrow(/cannot be written/);
  expectUntouched();
});

it('pipes standard input to standard output', () => {
  const copy = program("await files.writeMatrixMarket('-', await files.readMatrix('-'));");
  expect(execFileSync(process.execPath, [copy], { input: gzipSync(T), encoding: 'utf8' })).toBe(T);
});

describe.skipIf(process.platform === 'win32')('on POSIX systems', () => {
  it('keeps permissions', async () => {
    const { path } = oldFile();
    chmodSync(path, 0o640);
    await writeText(path, 'new');
    expect(statSync(path).mode & 0o777).toBe(0o640);
  });

  it.skipIf(process.getuid?.() === 0)('refuses a read-only file', async () => {
    const { path, expectUntouched } = oldFile();
    chmodSync(path, 0o444);
    await expect(writeText(path, 'new')).rejects.toThrow(/permission is denied/);
    expectUntouched();
  });

  it('writes through symbolic links, also to a file that is not there yet', async () => {
    const { folder } = oldFile();
    mkdirSync(join(folder, 'links'));
    for (const name of ['x.mtx', 'new.mtx']) {
      const link = join(folder, 'links', name);
      symlinkSync(`../${name}`, link);
      await writeText(link, 'new');
      expect([lstatSync(link).isSymbolicLink(), readFileSync(join(folder, name), 'utf8')]).toEqual([true, 'new']);
    }
  });

  it('writes into a named pipe, and reads from one', async () => {
    const pipe = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    await checkWritable(pipe);
    const [read] = await Promise.all([readVector(pipe), writeMatrixMarket(pipe, [4, 6])]);
    expect([plain(read), statSync(pipe).isFIFO()]).toEqual([[4, 6], true]);
  });

  it('writes to /dev/null', async () => {
    await writeMatrixMarket('/dev/null', [4, 6]);
    expect(statSync('/dev/null').isCharacterDevice()).toBe(true);
  });

  it('reports a closed pipe as an error of its own', async () => {
    const code =
      "await files.writeMatrixMarket('-', new Float64Array(1e7)).catch((error) => console.error(error.name, error.code));";
    const child = spawn(process.execPath, [program(code)]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [[status], message] = await Promise.all([once(child, 'exit'), child.stderr.toArray()]);
    expect([status, message.join('')]).toEqual([0, 'KrylovError EPIPE\n']);
  });

  describe("under Node's permission model", () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const write = (path, ...allowed) => {
      const script = program('await files.writeMatrixMarket(process.argv[2], [4, 6]);');
      return spawnSync(process.execPath, [flag, `--allow-fs-read=${script}`, ...allowed, script, path], {
        encoding: 'utf8',
      });
    };

    it.each([
      ['its folder', (folder) => [`--allow-fs-read=${folder}`, `--allow-fs-write=${folder}`]],
      ['writing in its folder', (folder) => [`--allow-fs-write=${folder}`]],
      ['the file alone', (_, path) => [`--allow-fs-read=${path}`, `--allow-fs-write=${path}`]],
    ])('writes the file, and keeps its mode, if %s is allowed', (_, allowed) => {
      const { folder, path } = oldFile();
      chmodSync(path, 0o640);
      expect(write(path, ...allowed(folder, path)).status).toBe(0);
      expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['x.mtx'], t]);
      expect(statSync(path).mode & 0o777).toBe(0o640);
    });

    it('names the flag if writing is not allowed', () => {
      const { path, expectUntouched } = oldFile();
      expect(write(path).stderr).toMatch(/KrylovError: .*x.mtx: cannot be written: .*--allow-fs-write/);
      expectUntouched();
    });
  });

  it.each([
    ['Ctrl-C', '', "process.kill(process.pid, 'SIGINT')", { signal: 'SIGINT' }],
    ['SIGTERM', '', "process.kill(process.pid, 'SIGTERM')", { signal: 'SIGTERM' }],
    ['process.exit', '', 'process.exit(3)', { status: 3 }],
    [
      "the program's own handler",
      "process.once('SIGINT', () => process.exit(4));",
      "process.kill(process.pid, 'SIGINT')",
      { status: 4 },
    ],
  ])('leaves the old file, and no other, when ended by %s', (_, setUp, interrupt, ending) => {
    const { path, expectUntouched } = oldFile();
    const code = `${setUp} await files.writeMatrixMarket(process.argv[2], new Float64Array(1e7), { onProgress: () => ${interrupt} });`;
    expect(spawnSync(process.execPath, [program(code), path])).toMatchObject(ending);
    expectUntouched();
  });
});
