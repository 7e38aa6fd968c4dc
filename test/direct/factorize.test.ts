import { describe, expect, test } from 'vitest';
import { poisson2d } from '../../src/gallery.js';
import { cg, factorize, gmres, KrylovError, SparseMatrix, verifyEquivalence } from '../../src/index.js';
import { distance, norm } from '../support/plain.js';
import { backwardError, generator, matrixOf, randomMatrix, randomVector } from './matrices.js';

const TYPES = ['cholesky', 'ldlt', 'lu'];
const withValues = (A, values) => SparseMatrix.fromCsr({ ...A, values });
const range = (n) => Array.from({ length: n }, (_, i) => i);
/** The row of each stored entry. */
const rowsOf = (A) => range(A.rows).flatMap((i) => range(A.rowPointers[i + 1] - A.rowPointers[i]).map(() => i));

/** A grid with links of random strength and nothing held, plus `anchor` at its first point. */
function floatingGrid(side, anchor = 0) {
  const { next } = generator(side);
  const links = range(side * side).flatMap((i) =>
    [i % side > 0 ? [[i, i - 1]] : [], i >= side ? [[i, i - side]] : []].flat(),
  );
  const entries = links.flatMap(([i, j]) => {
    const k = 0.1 + next();
    return [
      [i, i, k],
      [j, j, k],
      [i, j, -k],
      [j, i, -k],
    ];
  });
  return matrixOf(side * side, [...entries, [0, 0, anchor]]);
}

describe('factorize', () => {
  test.each([
    [
      'cholesky',
      [
        [4, 1],
        [1, 3],
      ],
      { positive: 2, negative: 0, zero: 0 },
      11,
    ],
    [
      'ldlt',
      [
        [0, 2],
        [2, 0],
      ],
      { positive: 1, negative: 1, zero: 0 },
      -4,
    ],
    [
      'ldlt',
      [
        [1, 0.9, 0.9],
        [0.9, 1, -0.9],
        [0.9, -0.9, 1],
      ],
      { positive: 2, negative: 1, zero: 0 },
      -2.888,
    ],
    [
      'lu',
      [
        [0, 1],
        [3, 2],
      ],
      null,
      -3,
    ],
  ])('chooses %s for %j', (type, A, inertia, determinant) => {
    const F = factorize(A);
    expect([F.type, F.inertia]).toEqual([type, inertia]);
    expect(F.determinant.sign * Math.exp(F.determinant.log)).toBeCloseTo(determinant, 12);
  });

  test('gives the phase of a complex determinant', () => {
    // (1 + i) 2i - (3 - i)² = -10 + 8i
    const symmetric = {
      re: [
        [1, 3],
        [3, 0],
      ],
      im: [
        [1, -1],
        [-1, 2],
      ],
    };
    const zeroDiagonal = {
      re: [
        [0, 1],
        [1, 0],
      ],
      im: [
        [0, 2],
        [2, 0],
      ],
    };
    for (const [A, re, im] of [
      [symmetric, -10, 8],
      [zeroDiagonal, 3, -4],
    ]) {
      for (const type of ['ldlt', 'lu']) {
        const { sign, log } = factorize(A, { type }).determinant;
        expect([sign.re * Math.exp(log), sign.im * Math.exp(log)]).toEqual([
          expect.closeTo(re, 12),
          expect.closeTo(im, 12),
        ]);
      }
    }
  });

  test.each(['auto', ...TYPES])('as %s takes matrices of order 0 and 1', (type) => {
    const empty = factorize(matrixOf(0, []), { type });
    expect([empty.solve([]), empty.storedEntries, empty.determinant]).toEqual([
      new Float64Array(0),
      0,
      { sign: 1, log: 0 },
    ]);
    const single = factorize([[4]], { type });
    expect([single.solve([2])[0], single.storedEntries, single.conditionEstimate()]).toEqual([0.5, 1, 1]);
  });

  test('solves a complex b with real factors, and a real b with complex ones', () => {
    for (const isComplex of [false, true]) {
      const A = randomMatrix({ kind: 'general', pattern: 'grid', n: 90, seed: 2, isComplex });
      const b = randomVector(90, 3, !isComplex);
      expect(backwardError(A, factorize(A).solve(b), b)).toBeLessThan(1e-15);
    }
  });

  test.each(TYPES)('as %s gives the same digits at any scale', (type) => {
    const A = randomMatrix({ kind: type === 'cholesky' ? 'definite' : 'indefinite', pattern: 'grid', n: 70, seed: 1 });
    const b = randomVector(70, 1);
    const x = factorize(A, { type }).solve(b);
    for (const scale of [2, 2 ** -701, 2 ** 700]) {
      const scaled = withValues(
        A,
        A.values.map((value) => value * scale),
      );
      expect(
        factorize(scaled, { type })
          .solve(b)
          .map((value) => value * scale),
      ).toEqual(x);
    }
  });

  test('is accurate when rows and columns differ by 200 orders of magnitude', () => {
    const A = randomMatrix({ kind: 'general', pattern: 'random', n: 60, seed: 4, zeroShare: 0.5 });
    const [rows, columns] = [5, 6].map((seed) => randomVector(60, seed).map((value) => 10 ** (50 * value)));
    const rowOf = rowsOf(A);
    const scaled = withValues(
      A,
      A.values.map((value, p) => rows[rowOf[p]] * value * columns[A.columnIndices[p]]),
    );
    const x = randomVector(60, 7);
    const found = factorize(scaled).solve(A.multiply(x).map((value, i) => value * rows[i]));
    expect(
      distance(
        found.map((value, j) => value * columns[j]),
        x,
      ),
    ).toBeLessThan(1e-11 * norm(x));
  });

  test('stores no more than A itself for a triangular matrix in any order', () => {
    const { below, permutation, signed } = generator(1);
    const [rows, columns] = [permutation(3000), permutation(3000)];
    const entries = range(3000).flatMap((i) => [[i, i, 8], ...range(4).map(() => [i, below(i + 1), signed()])]);
    const A = matrixOf(
      3000,
      entries.map(([i, j, value]) => [rows[i], columns[j], value]),
    );
    const [F, b] = [factorize(A), randomVector(3000, 1)];
    expect(F.storedEntries).toBe(A.nnz);
    expect(backwardError(A, F.solve(b), b)).toBeLessThan(1e-15);
  });

  test("solves with Wilkinson's matrix, whose last column doubles at each step of partial pivoting", () => {
    const A = SparseMatrix.from(
      range(120).map((i) => range(120).map((j) => (j === i || j === 119 ? 1 : j < i ? -1 : 0))),
    );
    const x = randomVector(120, 1);
    expect(distance(factorize(A).solve(A.multiply(x)), x)).toBeLessThan(1e-13 * norm(x));
  });

  test('takes rounding in the mirror image of an entry, also where that is not stored, as symmetric', () => {
    const exact = randomMatrix({ kind: 'definite', pattern: 'grid', n: 100, seed: 1 });
    const entries = rowsOf(exact).map((i, p) => [i, exact.columnIndices[p], exact.values[p]]);
    const noise = range(100).map((i) => [i, (37 * i + 11) % 100, 1e-16]);
    const [A, b] = [matrixOf(100, [...entries, ...noise]), randomVector(100, 1)];
    expect(factorize(A).type).toBe('cholesky');
    expect(backwardError(A, factorize(A).solve(b), b)).toBeLessThan(1e-15);
    for (const [i, j] of [
      [3, 80],
      [80, 3],
    ])
      expect(factorize(matrixOf(100, [...entries, [i, j, 1e-6]])).type).toBe('lu');
  });

  test.each([1e-10, 1e-15, 1e-30])('sees the asymmetry of a block in units of %d beside its constraints', (unit) => {
    const A = SparseMatrix.from([
      [2 * unit, -0.1 * unit, 1],
      [-1.9 * unit, 2 * unit, 2],
      [1, 2, 0],
    ]);
    const x = factorize(A).solve(A.multiply([1, 2, unit]));
    expect(distance([x[0], x[1], x[2] / unit], [1, 2, 1])).toBeLessThan(1e-14);
    expect(() => factorize(A, { type: 'ldlt' })).toThrow(/needs a symmetric or Hermitian matrix/);
  });

  test('does not take a small complex diagonal entry for a real one', () => {
    const values = { re: [1e-20, 1, 1], im: [1e-20, 0, 0] };
    const A = SparseMatrix.fromCsr({ rows: 2, columns: 2, rowPointers: [0, 2, 3], columnIndices: [0, 1, 0], values });
    expect(factorize(A)).toMatchObject({ type: 'ldlt', inertia: null });
  });

  test('stores hardly any zeros for a tridiagonal matrix', () => {
    const entries = range(500).flatMap((i) => [
      [i, i, 4],
      ...(i > 0
        ? [
            [i, i - 1, -1],
            [i - 1, i, -1],
          ]
        : []),
    ]);
    const A = matrixOf(500, entries);
    expect(factorize(A).storedEntries).toBeLessThan(1.01 * 999);
    expect(factorize(A, { type: 'lu' }).storedEntries).toBeLessThan(1.01 * A.nnz);
  });

  test('keeps no reference to the arrays of its caller', () => {
    const A = SparseMatrix.from([
      [4, 1],
      [2, 3],
    ]);
    const F = factorize(A);
    for (const array of [A.values, A.columnIndices, A.rowPointers]) array.fill(0);
    expect([...F.solve([6, 8])]).toEqual([expect.closeTo(1, 14), expect.closeTo(2, 14)]);
  });

  test('lets many factorizations live at once', () => {
    const all = range(40).map((k) =>
      factorize([
        [k + 1, 0],
        [0, 1],
      ]),
    );
    expect(all.map((F, k) => F.solve([k + 1, 2])[0])).toEqual(all.map(() => 1));
  });
});

describe('update', () => {
  const A = randomMatrix({ kind: 'definite', pattern: 'grid', n: 120, seed: 1 });
  const b = randomVector(120, 2);

  test('follows the values from one type to another, and to another pattern', () => {
    const F = factorize(A);
    const unsymmetric = withValues(A, randomVector(A.nnz, 3));
    const steps = [
      [
        withValues(
          A,
          A.values.map((value) => -value),
        ),
        'ldlt',
      ],
      [unsymmetric, 'lu'],
      [
        withValues(
          A,
          unsymmetric.values.map((value, p) => value * (1 + (p % 3) / 9)),
        ),
        'lu',
      ],
      [
        withValues(
          A,
          randomVector(A.nnz, 4).map((value) => value ** 9),
        ),
        'lu',
      ],
      [withValues(A, randomVector(A.nnz, 5, true)), 'lu'],
      [randomMatrix({ kind: 'indefinite', pattern: 'random', n: 120, seed: 2, zeroShare: 1 }), 'ldlt'],
      [A, 'cholesky'],
    ];
    for (const [next, type] of steps) {
      F.update(next);
      expect(F.type).toBe(type);
      expect(backwardError(next, F.solve(b), b)).toBeLessThan(1e-15);
    }
  });

  test('that throws leaves the factorization as it was', () => {
    const F = factorize(A, { type: 'cholesky' });
    const facts = () => [F.solve(b), F.determinant, F.storedEntries, F.inertia];
    const before = facts();
    expect(() =>
      F.update(
        withValues(
          A,
          A.values.map((value) => -value),
        ),
      ),
    ).toThrow(/positive definite/);
    expect(facts()).toEqual(before);
    expect(() => F.update(withValues(A, new Float64Array(A.nnz)))).toThrow(/singular/);
    expect(() => F.update([[1]])).toThrow('update needs a matrix of the same size, 120 by 120, but got 1 by 1.');
    expect(facts()).toEqual(before);
  });
});

describe('factorize refuses', () => {
  test.each(['auto', ...TYPES])('as %s a matrix that is singular but for rounding, and names an unknown', (type) => {
    for (const side of [3, 40]) {
      expect(() => factorize(floatingGrid(side), { type })).toThrow(
        /A is singular to working precision: .* unknown \d+/,
      );
    }
    const barelyHeld = floatingGrid(40, 1e-9);
    const x = factorize(barelyHeld, { type }).solve(range(1600).map((i) => (i === 0 ? 1e-9 : 0)));
    expect(x[800]).toBeCloseTo(1, 3);
  });

  test.each([
    [
      [
        [1, 2, 0],
        [3, 4, 0],
        [5, 6, 0],
      ],
      /whatever the values of its nonzero entries: .* unknown 3 /,
    ],
    [
      [
        [2, 0, 0],
        [0, 0, 0],
        [0, 0, 1],
      ],
      /unknown 2 /,
    ],
    [
      [
        [5, 0, 0],
        [0, 1, 2],
        [0, 3, 6],
      ],
      /to working precision: .* unknown [23] /,
    ],
    [
      [
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ],
      /to working precision/,
    ],
    [
      {
        re: [
          [1, 0],
          [0, -1],
        ],
        im: [
          [0, 1],
          [1, 0],
        ],
      },
      /to working precision/,
    ],
  ])('the singular matrix %j', (A, message) => {
    expect(() => factorize(A)).toThrow(message);
  });

  test("Cholesky of an indefinite matrix, with the row and the advice 'ldlt'", () => {
    const A = [
      [2, 0, 0],
      [0, -1, 0],
      [0, 0, 3],
    ];
    expect(() => factorize(A, { type: 'cholesky' })).toThrow(/pivot in row 2 \(counting from 1\).* Use 'ldlt'/);
  });

  test('a symmetric type for a matrix that is not', () => {
    expect(() =>
      factorize(
        [
          [2, 1],
          [0, 2],
        ],
        { type: 'ldlt' },
      ),
    ).toThrow(/row 1, column 2 .* Use 'lu'/);
  });

  test('to go on past its time limit', () => {
    expect(() => factorize(poisson2d(30), { timeLimit: 0 })).toThrow(/The timeLimit of 0 ms ran out/);
  });

  test('a solution that overflows', () => {
    expect(() => factorize([[1e-300]]).solve([1e300])).toThrow(/too large for double precision/);
  });

  test.each([
    [() => factorize(() => {}), /needs the entries of A/],
    [() => factorize([[1, 2]]), /must be square/],
    [() => factorize([[1]], { type: 'qr' }), /type must be one of/],
    [() => factorize([[1]], { rtol: 1 }), /no option "rtol"/],
    [() => factorize([[1]], { timeLimit: -1 }), /timeLimit must be/],
    [() => factorize([[1]]).solve([1, 2]), /b has 2 entries, but 1/],
    [() => factorize([[1]]).solve([NaN]), /b\[0\] must be a finite number/],
    [() => factorize([[1]]).solve([1], { adjoint: 1 }), /adjoint must be true or false/],
  ])('a wrong argument: %s', (call, message) => {
    expect(call).toThrow(KrylovError);
    expect(call).toThrow(message);
  });
});

describe.each(TYPES)('the splitting %s', (type) => {
  const A = randomMatrix({ kind: 'definite', pattern: 'grid', n: 30, seed: 1 });
  const b = randomVector(30, 1);

  test('makes a Krylov method converge in one step', () => {
    for (const method of [gmres, cg]) {
      expect(method(A, b, { preconditioner: type })).toMatchObject({
        converged: true,
        iterations: 1,
        preconditioner: { type },
      });
    }
  });

  test('is a scheme for the verifier', () => {
    expect(verifyEquivalence(A, b, { scheme: type, steps: 3 }).verdict).toBe('verified');
  });
});
