import { describe, expect, it } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { convectionDiffusion2d, helmholtz2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { planElimination } from '../../src/ilu/elimination-plan.js';
import { ilut } from '../../src/ilu/ilut.js';
import { realPart } from '../../src/sparse/vector.js';
import {
  applyStages,
  arrow,
  dense,
  forDominantMatrices,
  largestGap,
  matrixOf,
  modulus,
  product,
  randomMatrix,
  randomSource,
  scaled,
  scrambled,
} from '../preconditioners/support.js';

const factor = (A, dropTolerance, fillFactor = 1000) =>
  ilut(A, planElimination(A, NO_CHECKPOINT), { dropTolerance, fillFactor }, NO_CHECKPOINT);
const storedEntries = ({ stages: [rows, lower, upper] }) =>
  rows.source.length + lower.triangle.columnIndices.length + upper.triangle.columnIndices.length;

/** The largest |b - A P⁻¹ b|_i / (|A| |x|)_i for b = A x. */
function defect(A, { stages }) {
  const M = dense(A);
  const x = M.map((_, j) => [(2 + Math.sin(j)) / Math.max(...M.map((row) => modulus(row[j])), 1e-300), 0]);
  const b = product(M, x);
  const again = product(M, applyStages(stages, b));
  const sizes = M.map((row) => row.reduce((sum, m, j) => sum + modulus(m) * x[j][0], 1e-300));
  return Math.max(...b.map((value, i) => largestGap([value], [again[i]]) / sizes[i]));
}

describe('threshold ILU', () => {
  it('is exact with no dropping, however the matrix is shuffled and scaled', () => {
    forDominantMatrices((dominant, random) => {
      const A = scrambled(dominant, random, 1);
      const factors = factor(A, 0);
      expect(factors).toMatchObject({ isComplete: true, repairedPivots: 0 });
      expect(defect(A, factors)).toBeLessThan(1e-12);
    });
  });

  it('pivots where elimination cancels a planned pivot', () => {
    const entries = [0, 1, 2, 3, 4, 5].flatMap((i) => [i - 1, i, i + 1].map((j) => [i, j, 1]));
    const A = matrixOf(
      6,
      entries.filter(([, j]) => j >= 0 && j < 6),
    );
    const factors = factor(A, 0);
    expect(factors.repairedPivots).toBe(0);
    expect(defect(A, factors)).toBeLessThan(1e-15);
  });

  it('gives strict triangles with sorted rows', () => {
    const { stages } = factor(randomMatrix(80, randomSource(1), 0.01), 1e-3);
    for (const { kind, triangle } of stages.slice(1, 3)) {
      for (let i = 0; i < triangle.rows; i++) {
        const row = [...triangle.columnIndices.subarray(triangle.rowPointers[i], triangle.rowPointers[i + 1])];
        const chain = kind === 'lower' ? [...row, i] : [i, ...row];
        expect(chain).toEqual([...new Set(chain)].sort((a, b) => a - b));
      }
    }
  });

  it('comes closer to A, and grows, as the tolerance falls', () => {
    const A = helmholtz2d(12);
    const [loose, tight] = [1e-2, 1e-4].map((tolerance) => factor(A, tolerance));
    expect(loose.isComplete).toBe(false);
    expect(defect(A, tight)).toBeLessThan(defect(A, loose) / 20);
    expect(storedEntries(tight)).toBeGreaterThan(storedEntries(loose));
  });

  it('drops as much from a badly scaled matrix as from a well scaled one', () => {
    const A = convectionDiffusion2d(20);
    const [good, bad] = [0, 8].map((decades) => storedEntries(factor(scrambled(A, randomSource(2), decades), 1e-2)));
    expect(Math.abs(bad / good - 1)).toBeLessThan(0.25);
  });

  it.each([1, 1.5, 3])('stores at most %d times the entries of A', (fillFactor) => {
    for (const A of [poisson2d(30), randomMatrix(600, randomSource(3), 0.5)]) {
      const stored = storedEntries(factor(A, 0, fillFactor));
      expect(stored).toBeLessThanOrEqual(fillFactor * A.nnz);
      expect(stored).toBeGreaterThan(0.8 * fillFactor * A.nnz);
    }
  });

  it.each([2 ** 500, 2 ** -500])('makes the same choices for the matrix times %d', (scale) => {
    for (const isComplex of [false, true]) {
      const A = scrambled(randomMatrix(100, randomSource(5), 0.1, isComplex), randomSource(6), 3);
      const [plain, other] = [A, scaled(A, scale)].map((M) => factor(M, 1e-2, 3).stages);
      expect([other[0], other[1], other[3]]).toEqual([plain[0], plain[1], plain[3]]);
      expect(realPart(other[2].diagonal)).toEqual(realPart(plain[2].diagonal).map((pivot) => pivot * scale));
    }
  });

  it('orders a dense row and column last, so that they cause no fill', () => {
    const A = arrow(2000);
    expect(storedEntries(factor(A, 0))).toBe(A.nnz);
  });

  it.each([
    ['an empty row and column', '1 0 0; 0 0 0; 0 0 2', 1],
    ['two rows with one column between them', '1 0 0; 2 0 0; 1 1 1', 1],
    ['dependent rows', '0.1 0.2 0.3; 0.4 0.5 0.6; 0.7 0.8 0.9', 1],
    ['no entries', '0 0 0; 0 0 0; 0 0 0', 3],
  ])('repairs the pivots of a matrix with %s, and still solves consistent systems', (_, text, repairs) => {
    const entries = text.split('; ').flatMap((row, i) => row.split(' ').map((value, j) => [i, j, Number(value)]));
    const A = matrixOf(3, entries);
    const factors = factor(A, 0);
    expect(factors.repairedPivots).toBe(repairs);
    expect(defect(A, factors)).toBeLessThan(1e-14);
  });
});
