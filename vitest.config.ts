import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file: string) => resolve(import.meta.dirname, 'src', file);
const files = readdirSync(resolve(import.meta.dirname, 'test'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.ts'))
  .map((file) => `test/${file.replaceAll('\\', '/')}`);
/** These replace modules or globals, so each needs a process of its own. */
const mocking = files.filter((file) => /\bvi\./.test(readFileSync(resolve(import.meta.dirname, file), 'utf8')));

export default defineConfig({
  resolve: {
    alias: {
      'krylov-ts/node': source('node.ts'),
      'krylov-ts/report': source('report.ts'),
      'krylov-ts/gallery': source('gallery.ts'),
      'krylov-ts/mpi': source('mpi.ts'),
      'krylov-ts': source('index.ts'),
    },
  },
  test: {
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'isolated', include: mocking } },
      // Loading the source once for each worker, and not for each file, saves a quarter of the time.
      { extends: true, test: { name: 'shared', include: files, exclude: mocking, isolate: false } },
    ],
  },
});
