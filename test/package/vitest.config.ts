import { defineConfig } from 'vitest/config';

/** Checks of the package as users get it. They need git, the npm registry and Chromium, so `npm test` leaves them out. */
export default defineConfig({
  test: {
    include: ['test/package/*.check.ts'],
    globalSetup: 'test/package/pack.ts',
    testTimeout: 300_000,
    hookTimeout: 600_000,
    fileParallelism: false,
  },
});
