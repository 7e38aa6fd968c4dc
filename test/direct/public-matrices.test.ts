import { describe, expect, test } from 'vitest';
import { factorize } from '../../src/index.js';
import { readMatrix } from '../../src/node.js';
import { hasPublicData, publicFile } from '../support/data.js';
import { distance, norm } from '../support/plain.js';

describe.skipIf(!hasPublicData)('on public matrices, factorize', () => {
  // With the relative error of SciPy's splu. The rounding of b alone leaves errors of that order.
  test.each([
    ['harder/adder_dcop_05.mtx.gz', 'lu', 2e-9],
    ['harder/c-18.mtx.gz', 'ldlt', 5e-12],
    ['harder/cryg2500.mtx.gz', 'lu', 7e-5],
    ['harder/ex15.mtx.gz', 'cholesky', 2e-6],
    ['harder/msc01050.mtx.gz', 'cholesky', 4e-5],
    ['harder/nnc1374.mtx.gz', 'lu', 2e-4],
    ['harder/watt_2.mtx.gz', 'lu', 5e-15],
    ['matrices/mhd1280b.mtx', 'cholesky', 3e-11],
    ['matrices/plskz362.mtx', 'lu', 6e-13],
    ['matrices/west0479.mtx', 'lu', 2e-11],
  ])('solves %s by %s about as accurately as splu', async (file, type, error) => {
    const A = await readMatrix(publicFile(file));
    const x = Float64Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i) / 2);
    const F = factorize(A);
    expect(F.type).toBe(type);
    expect(distance(F.solve(A.multiply(x)), x)).toBeLessThan(10 * error * norm(x));
  });

  test.each(['Harvard500', 'Ragusa16'])('refuses the singular %s', async (name) => {
    const A = await readMatrix(publicFile('matrices', `${name}.mtx`));
    expect(() => factorize(A)).toThrow(/A is singular/);
  });
});
