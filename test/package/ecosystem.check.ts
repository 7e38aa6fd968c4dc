import { cpSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { output, scratchFolder } from '../support/project.js';

const node = process.execPath;
const tools = join(import.meta.dirname, 'tools');
const tool = (path) => join(tools, 'node_modules', path);
const folder = scratchFolder();
const PRINTED = 'converged 4 true\n';

async function installTools() {
  const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified(tool('.package-lock.json')) >= modified(join(tools, 'package-lock.json'))) return;
  await output(tools, 'npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
}

beforeAll(async () => {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "commonjs" }');
  await Promise.all([installTools(), output(folder, 'npm', 'install', '--no-audit', '--no-fund', inject('tarball'))]);
  cpSync(join(import.meta.dirname, 'ecosystem'), folder, { recursive: true });
  cpSync(join(import.meta.dirname, 'consumer.mts'), join(folder, 'consumer.mts'));
  for (const copy of ['types.cts', 'types.mts']) cpSync(join(folder, 'types.ts'), join(folder, copy));
});

test('the packed types are right under every module resolution', async () => {
  const attw = tool('@arethetypeswrong/cli/dist/index.js');
  expect(await output(folder, node, attw, inject('tarball'), '--no-definitely-typed')).toMatch(/No problems found/);
});

test.each(['typescript-5.0', 'typescript-5.6', 'typescript'])('%s compiles both module systems', async (compiler) => {
  // The released program uses import.meta.resolve, which the oldest compiler does not declare.
  const files = ['types.cts', 'types.mts', ...(compiler === 'typescript-5.0' ? [] : ['consumer.mts'])];
  const flags = ['--strict', '--declaration', '--skipDefaultLibCheck', '--target', 'es2022', '--module', 'node16'];
  await output(folder, node, tool(`${compiler}/bin/tsc`), ...flags, '--outDir', compiler, ...files);
  expect(await output(folder, node, `${compiler}/types.cjs`)).toBe(PRINTED);
  expect(await output(folder, node, `${compiler}/types.mjs`)).toBe(PRINTED);
});

test('ts-node runs a program under the old module resolution', async () => {
  const options = JSON.stringify({
    module: 'commonjs',
    moduleResolution: 'node',
    target: 'es2022',
    strict: true,
    lib: ['es2022', 'dom'],
    types: [],
  });
  expect(await output(folder, node, tool('ts-node/dist/bin.js'), '-O', options, 'types.ts')).toBe(PRINTED);
});

test('Jest loads every entry with no settings', async () => {
  const results = JSON.parse(await output(folder, node, tool('jest/bin/jest.js'), '--json'));
  expect(results).toMatchObject({ success: true, numPassedTests: 6 });
});

test('matrices and errors cross between module systems and threads, with no require() of an ES module', async () => {
  const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
  expect(await output(folder, node, ...flags, 'both.mjs')).toBe('');
});
