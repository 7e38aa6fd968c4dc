/** Installs and builds whatever is missing or out of date. It prints to standard error only. */
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(purpose, command) {
  console.error(`${purpose}...`);
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = 'node_modules/.package-lock.json';
if (modified(installed) < modified('package-lock.json')) {
  run('Installing dependencies', 'npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

const sources = ['src', 'scripts/build'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
);
const inputs = [installed, 'package.json', 'scripts/build.js', 'scripts/build-kernels.js', ...sources];
if (modified('dist/types/index.d.ts') < Math.max(...inputs.map(modified))) run('Building', 'node scripts/build.js');
