import { defineConfig } from 'vitest/config';

/** Checks under mpirun. They need Open MPI or MPICH and the built package, so `npm test` leaves them out. */
export default defineConfig({
  test: { include: ['test/mpi/*.check.ts'], testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false },
});
