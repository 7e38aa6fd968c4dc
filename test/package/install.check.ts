import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { output, root, scratchFolder, tsc } from '../support/project.js';

const node = process.execPath;

const SOURCES = {
  'a tarball': async () => inject('tarball'),
  'a git URL': async () => `git+${pathToFileURL(root)}`,
};

const THREADS = `
  import { longSolve } from './job.js';
  let workers = 0;
  process.on('worker', () => workers++);
  const isSame = JSON.stringify(longSolve(2)) === JSON.stringify(longSolve(1));
  setImmediate(() => console.log(JSON.stringify({ isSame, workers })));`;

test('publint has nothing to say', async () => {
  expect(await output(root, 'npx', 'publint', '--strict')).toMatch(/All good/);
});

describe.each(Object.entries(SOURCES))('installed from %s', (_, specifierFor) => {
  const folder = scratchFolder();

  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    await output(folder, 'npm', 'install', '--no-audit', '--no-fund', await specifierFor());
    for (const file of ['consumer.mts', 'job.js']) cpSync(join(import.meta.dirname, file), join(folder, file));
    writeFileSync(join(folder, 'threads.js'), THREADS);
  });

  test('types resolve under nodenext and bundler, and the program runs', async () => {
    const strict = ['--strict', '--target', 'es2022', 'consumer.mts'];
    await output(folder, node, tsc, ...strict, '--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit');
    await output(folder, node, tsc, ...strict, '--module', 'nodenext');
    expect(await output(folder, node, 'consumer.mjs')).toBe('converged verified true\n');
  });

  test('threads start, change no bit and let the process end, also from a bundle', async () => {
    buildSync({
      absWorkingDir: folder,
      entryPoints: ['threads.js'],
      bundle: true,
      minify: true,
      outfile: 'bundle.cjs',
    });
    const expected = { isSame: true, workers: Math.min(availableParallelism(), 2) - 1 };
    for (const program of ['threads.js', 'bundle.cjs'])
      expect(JSON.parse(await output(folder, node, program))).toEqual(expected);
  });

  test('the command solves, verifies and draws with the bundled matrices', async () => {
    const krylov = (...args) =>
      output(folder, join(folder, 'node_modules/.bin/krylov'), ...args, '--json').then(JSON.parse);
    expect(await krylov('solve', 'convection-diffusion-2d', '-o', 'x.mtx', '--plot', 'plot.svg')).toMatchObject({
      converged: true,
    });
    expect(await krylov('verify', 'helmholtz-2d', '--steps', '8', '--report', 'report.html')).toMatchObject({
      verdict: 'verified',
    });
    const written = ['x.mtx', 'plot.svg', 'report.html'].map((file) => readFileSync(join(folder, file), 'utf8'));
    expect(written).toEqual(
      [/^%%MatrixMarket/, /<svg/, /^<!doctype html>/i].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
