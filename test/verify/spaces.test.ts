/** The verdict does not depend on which multiprecision space holds the vectors, or on the threads. */
import { expect, test, vi } from 'vitest';
import { convectionDiffusion2d, helmholtz2d } from '../../src/gallery/grid-problems.js';
import { SparseMatrix, verifyEquivalence } from '../../src/index.js';
import { withLimbSpace } from '../../src/space/limbs/limb-space.js';
import { bigSpace } from '../../src/space/multiprecision/big-space.js';
import { randomSource } from '../support/plain.js';
import { withWorkers } from '../support/workers.js';

vi.mock('../../src/space/limbs/limb-space.js', { spy: true });

/** Runs `work` with BigInt vectors, whose sums are exact, in place of limbs. */
function onBigInt(work) {
  withLimbSpace.mockImplementation(({ dimension, field, bits, inputs }, use) =>
    use(
      Object.assign(bigSpace(dimension, field, bits, inputs), { entriesOf: (x) => x, preparePlainProduct: () => {} }),
    ),
  );
  try {
    return work();
  } finally {
    withLimbSpace.mockReset();
  }
}

/** D A D⁻¹ and D b for a D of 300 decades, with the weight D⁻², under which the smallest entries count in full. */
function scaledProblem(seed, isComplex) {
  const [n, random] = [9, randomSource(seed, isComplex)];
  const scales = Array.from({ length: n }, () => 2 ** Math.round(500 * random.number()));
  const [A, b] = [random.matrix(n, 2), random.vector(n)];
  const inParts = (value, map) => (isComplex ? { re: map(value.re), im: map(value.im) } : map(value));
  return {
    plain: [SparseMatrix.from(A), b],
    scaled: [
      SparseMatrix.from(inParts(A, (rows) => rows.map((row, i) => row.map((a, j) => (a * scales[i]) / scales[j])))),
      inParts(b, (entries) => entries.map((entry, i) => entry * scales[i])),
    ],
    weight: scales.map((scale) => scale ** -2),
  };
}

const worstDefect = ({ identities }, k) => Math.max(...identities.map(({ defects }) => defects[k] ?? 0));

test.each([
  [1, false, 'jacobi'],
  [2, true, 'jacobi'],
  [3, false, 'gauss-seidel'],
  [4, true, 'richardson'],
])(
  'entries over 300 decades lose nothing under a weight that makes them count (seed %i)',
  (seed, isComplex, scheme) => {
    const { plain, scaled, weight } = scaledProblem(seed, isComplex);
    const options = { scheme, steps: 6, precision: 100 };
    const report = verifyEquivalence(...scaled, { ...options, weight });
    const references = [
      verifyEquivalence(...plain, options),
      onBigInt(() => verifyEquivalence(...scaled, { ...options, weight })),
    ];
    expect(report).toMatchObject({ verdict: 'verified', verifiedThrough: 6 });
    report.steps.forEach(({ roundingBound, residualNorms }, k) => {
      expect(worstDefect(report, k)).toBeLessThan(roundingBound);
      for (const reference of references) {
        expect(residualNorms.rre / reference.steps[k].residualNorms.rre).toBeCloseTo(1, 13);
        expect(worstDefect(report, k)).toBeLessThan(64 * worstDefect(reference, k));
      }
    });
  },
);

test('the highest precision of the limbs and the lowest above it give the same verdict and k0', () => {
  const random = randomSource(7);
  const [A, b] = [random.matrix(3, 2), random.vector(3)];
  for (const precision of [8192, 8193]) {
    expect(verifyEquivalence(A, b, { precision, tolerance: 1e-300 })).toMatchObject({ verdict: 'verified', k0: 3 });
  }
});

test.each([
  ['real', convectionDiffusion2d(45)],
  ['complex', helmholtz2d(25)],
])('a %s report is the same on one thread and on two', (_, A) => {
  const b = randomSource(1).vector(A.rows);
  withWorkers(2);
  const [one, two] = [1, 2].map((threads) => verifyEquivalence(A, b, { steps: 8, threads }));
  expect(one.verdict).toBe('verified');
  expect(two).toEqual(one);
});
