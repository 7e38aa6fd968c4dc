import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, inject, test } from 'vitest';
import { output, scratchFolder, tsc } from '../support/project.js';
import { launchChromium } from './chromium.js';

const folder = scratchFolder();

beforeAll(async () => {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await output(folder, 'npm', 'install', '--no-audit', '--no-fund', inject('tarball'));
  cpSync(join(folder, 'node_modules/krylov-ts/examples'), join(folder, 'examples'), { recursive: true });
});

test('a program that assembles, combines, fits and recycles compiles and runs against the tarball', async () => {
  cpSync(join(import.meta.dirname, 'toolkit.mts'), join(folder, 'toolkit.mts'));
  await output(folder, process.execPath, tsc, '--strict', '--target', 'es2022', '--module', 'nodenext', 'toolkit.mts');
  expect(await output(folder, process.execPath, 'toolkit.mjs')).toBe(`${Array(10).fill('4.0000').join(' ')}\n`);
});

test('the example of a web worker solves in Chromium', async () => {
  const example = join(folder, 'examples/worker');
  buildSync({
    absWorkingDir: example,
    entryPoints: ['page.js', 'worker.js'],
    bundle: true,
    format: 'esm',
    outdir: 'build',
  });
  const files = { '/': 'index.html', '/build/page.js': 'build/page.js', '/build/worker.js': 'build/worker.js' };
  const server = createServer(({ url }, response) => {
    response.writeHead(files[url] ? 200 : 404, { 'content-type': url === '/' ? 'text/html' : 'text/javascript' });
    response.end(files[url] && readFileSync(join(example, files[url])));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    // The Fourier series of the solution sums to 0.0736714 there.
    expect(await page.textContent('#result:not(:empty)')).toMatch(/^Converged .* u at the centre: 0\.07367/);
    expect(await page.textContent('#progress')).toMatch(/^Step \d+/);
    expect(page.workers()).toHaveLength(1);
  } finally {
    await browser.close();
    server.close();
  }
});
