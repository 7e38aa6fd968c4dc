import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file: string) => resolve(import.meta.dirname, 'src', file);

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
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
