import { describe, expect, it } from 'vitest';
import { helmholtz2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { SparseMatrix } from '../../src/sparse/sparse-matrix.js';
import {
  applyStages,
  arrow,
  dense,
  entry,
  forDominantMatrices,
  largestGap,
  mapEntries,
  minus,
  modulus,
  product,
  scaled,
  stagesOf,
} from '../preconditioners/support.js';

/** The columns of P = L U. */
function columnsOfP([lower, upper]) {
  const L = dense(lower.triangle).map((row, i) => row.with(i, [1, 0]));
  const U = dense(upper.triangle).map((row, i) => row.with(i, entry(upper.diagonal, i)));
  return U.map((_, j) =>
    product(
      L,
      U.map((row) => row[j]),
    ),
  );
}

function expectAgreementOnPattern(A, type) {
  const P = columnsOfP(stagesOf(A, { type }));
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      expect(modulus(minus(P[A.columnIndices[p]][i], entry(A.values, p)))).toBeLessThan(1e-13);
    }
  }
}

describe('ILU(0)', () => {
  it('agrees with A wherever A has an entry', () => forDominantMatrices((A) => expectAgreementOnPattern(A, 'ilu0')));

  it('agrees with A below a dense row', () => expectAgreementOnPattern(arrow(60), 'ilu0'));

  it('has the row sums of A when omega is 1', () => {
    forDominantMatrices((A) => {
      const ones = Array(A.rows).fill([1, 0]);
      const x = applyStages(stagesOf(A, { type: 'ilu0', omega: 1 }), product(dense(A), ones));
      expect(largestGap(x, ones)).toBeLessThan(1e-12);
    });
  });

  it('adds the share omega of the discarded fill to the pivot', () => {
    // Row 2 of the 2 by 2 grid has the pivot 4 - 1/4, and discards the fill -1/4.
    expect(stagesOf(poisson2d(2), { type: 'ilu0', omega: 0.5 })[1].diagonal[1]).toBe(4 - 1 / 4 - 1 / 8);
  });

  it('fills in a diagonal entry that A does not store', () => {
    const A = SparseMatrix.from([
      [2, 1],
      [1, 0],
    ]);
    expect([...stagesOf(A, { type: 'ilu0' })[1].diagonal]).toEqual([2, -0.5]);
  });

  it.each([2 ** 600, 2 ** -600])('scales exactly with a complex matrix times %d', (factor) => {
    const A = helmholtz2d(5);
    const [plain, large] = [A, scaled(A, factor)].map((M) => stagesOf(M, { type: 'ilu0' }));
    expect(large[0]).toEqual(plain[0]);
    expect(large[1].diagonal.im).toEqual(plain[1].diagonal.im.map((value) => value * factor));
  });

  it.each([
    ['0 1; 1 0', /zero pivot in row 1 .*'ilut'/],
    ['1 1 0; 1 1 1; 0 1 1', /zero pivot in row 2 .*'ilut'/],
    ['0.1 0.3; 0.3 0.9', /zero pivot in row 2 /],
    ['1e-300 1e300; 1e300 1', /overflows in row 2 .*'ilut'/],
  ])('names the row and a remedy for [%s]', (text, message) => {
    const A = SparseMatrix.from(text.split('; ').map((row) => row.split(' ').map(Number)));
    expect(() => stagesOf(A, { type: 'ilu0' })).toThrow(message);
  });
});

describe('IC(0)', () => {
  const hermitian = mapEntries(poisson2d(5), (i, j, re) => [i, j, i === j ? 5 : re, 0.5 * Math.sign(i - j)], true);

  it('agrees with A wherever A has an entry', () => expectAgreementOnPattern(hermitian, 'ic0'));

  it.each([0, 0.9])('is Hermitian with omega %d', (omega) => {
    const P = columnsOfP(stagesOf(hermitian, { type: 'ic0', omega }));
    for (const [j, column] of P.entries()) {
      const mirrored = P.map((other) => [other[j][0], -other[j][1]]);
      expect(largestGap(column, mirrored)).toBeLessThan(1e-14);
    }
  });

  it('refuses a matrix that is not Hermitian', () => {
    expect(() => stagesOf(helmholtz2d(3), { type: 'ic0' })).toThrow(/Hermitian matrix.*row 1, column 1.*'ilu0'/);
  });

  it('names the row of a negative pivot', () => {
    const A = SparseMatrix.from([
      [1, 2],
      [2, 1],
    ]);
    expect(() => stagesOf(A, { type: 'ic0' })).toThrow(/negative pivot in row 2 .*'ilut'/);
  });
});
