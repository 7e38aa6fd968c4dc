import { describe, expect, it } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { helmholtz2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { cg, SparseMatrix } from '../../src/index.js';
import { setUpSplitting } from '../../src/preconditioners/registry.js';
import { doubleSpaceIn } from '../../src/space/simd/lifetime.js';
import { chain, vectorFrom } from '../../src/space/space.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import {
  applyStages,
  arrow,
  dense,
  entry,
  forDominantMatrices,
  largestGap,
  mapEntries,
  matrixOf,
  minus,
  modulus,
  product,
  randomMatrix,
  randomSource,
  scaled,
  setUp,
  stagesOf,
  times,
} from '../preconditioners/support.js';
import { distance, norm } from '../support/plain.js';

/** The columns of P = (I + L) D (I + U). */
function columnsOfP([lower, { diagonal }, upper]) {
  const L = dense(lower.triangle).map((row, i) => row.with(i, [1, 0]));
  const U = dense(upper.triangle).map((row, i) => row.with(i, [1, 0]).map((u) => times(entry(diagonal, i), u)));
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

describe('the shift of IC(0)', () => {
  // Positive definite, but the last pivot of IC(0) is -5. D. Kershaw, J. Comput. Phys. 26 (1978) 43-65.
  const kershaw = SparseMatrix.from([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  const b = [1, 2, 3, 4];

  it('is needed for some positive definite matrices', () => {
    expect(() => cg(kershaw, b, { preconditioner: 'ic0' })).toThrow(/negative pivot in row 4 /);
  });

  it('is found, reported, and builds the same P again', () => {
    const found = cg(kershaw, b, { preconditioner: { type: 'ic0', shift: 'auto' } });
    expect(found).toMatchObject({ converged: true, preconditioner: { type: 'ic0', shift: 0.25 } });
    expect(cg(kershaw, b, { preconditioner: found.preconditioner })).toEqual(found);
  });

  it('does not depend on the scales of the unknowns', () => {
    const A = mapEntries(kershaw, (i, j, re) => [i, j, re * 2 ** (40 * (i + j))]);
    expect(setUp(A, { type: 'ic0', shift: 'auto' }).settings.shift).toBe(0.25);
  });

  it('multiplies the diagonal by 1 + shift', () => {
    const A = mapEntries(kershaw, (i, j, re) => [i, j, i === j ? 1.5 * re : re]);
    expect(stagesOf(kershaw, { type: 'ic0', shift: 0.5 })).toEqual(stagesOf(A, { type: 'ic0' }));
  });

  it('is left out where none is needed', () => {
    expect(setUp(poisson2d(4), { type: 'ic0', shift: 'auto' }).settings).toEqual({ type: 'ic0' });
  });

  it('cannot mend a negative diagonal entry', () => {
    expect(() => setUp(scaled(kershaw, -1), { type: 'ic0', shift: 'auto' })).toThrow(/negative pivot in row 1 /);
  });

  it.each([-1, NaN, 'some'])('cannot be %s', (shift) => {
    expect(() => cg(kershaw, b, { preconditioner: { type: 'ic0', shift } })).toThrow(/shift must be .*'auto'/);
  });
});

describe('the packed factors', () => {
  const chainOfRows = (n) =>
    matrixOf(
      n,
      Array.from({ length: n }, (_, i) => [
        [i, i, 3],
        [i, Math.max(i - 1, 0), -1],
      ]).flat(),
    );

  it.each([
    ['a grid', () => poisson2d(30), 'real'],
    ['a grid, for complex vectors', () => poisson2d(31), 'complex'],
    ['a grid of several blocks, in singles', () => poisson2d(170), 'real'],
    ['a complex grid of several blocks', () => helmholtz2d(95), 'complex'],
    ['rows that each need the one before', () => chainOfRows(9000), 'real'],
    ['columns too far apart for 16 bits', () => randomMatrix(67_000, randomSource(1), 5), 'real'],
  ])('solve as plain triangles do on %s', (_, matrix, field) => {
    const A = matrix();
    withHeap({ isLarge: false }, (heap) => {
      const P = setUpSplitting(A, { type: 'ilu0' }, { dimension: A.rows, heap, checkpoint: NO_CHECKPOINT });
      const space = doubleSpaceIn(heap, A.rows, field);
      const re = Float64Array.from({ length: A.rows }, (_, i) => Math.sin(i));
      const x = vectorFrom(space, field === 'real' ? re : { re, im: re.toReversed() });
      const [packed, plain] = [P.prepare(space), chain(space, P.stages[0].unpack())].map((map) => {
        const out = space.allocate();
        map(x, out);
        return space.read(out);
      });
      expect(distance(packed, plain)).toBeLessThan(1e-14 * norm(plain));
    });
  });

  it('are rounded to singles only if large and inexact', () => {
    const isSingle = (A) => stagesOf(A, { type: 'ilu0' })[0].triangle.values.every((l) => l === Math.fround(l));
    expect([poisson2d(170), poisson2d(30), chainOfRows(70_000)].map(isSingle)).toEqual([true, false, false]);
  });

  it('report progress, and stop when the checkpoint throws', () => {
    const [A, fractions] = [poisson2d(170), []];
    const checkpoint = (_, fraction) => {
      if (fractions.push(fraction) === 3) throw new Error('enough');
    };
    const run = (heap) => setUpSplitting(A, { type: 'ic0' }, { dimension: A.rows, heap, checkpoint });
    expect(() => withHeap({ isLarge: false }, run)).toThrow('enough');
    expect(0 < fractions[0] && fractions[0] < fractions[2] && fractions[2] < 1).toBe(true);
  });
});
