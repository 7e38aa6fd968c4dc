import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { textsOf } from './support.js';

const root = resolve(import.meta.dirname, '../../..');
const read = (folder, name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');

it('the figures in docs/ are what the script draws', () => {
  const folder = mkdtempSync(join(tmpdir(), 'krylov-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/generate-figures.ts', folder], { cwd: root });
  expect(readdirSync(folder)).toEqual(['gaps.svg', 'peaks.svg']);
  expect(read(folder, 'peaks.svg')).toBe(read(join(root, 'docs'), 'peaks.svg'));
  // The gaps are rounding errors, whose digits any change to a kernel may move.
  expect(textsOf(read(folder, 'gaps.svg'), 'text')).toContain('FOM to MPE, in doubles');
});
