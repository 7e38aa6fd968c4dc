import { Matrix, solve as solveDensely } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { poisson2d } from '../../src/gallery.js';
import { applyDirichlet, cg, MatrixBuilder, SparseMatrix } from '../../src/index.js';
import { assemble } from '../../src/sparse/assemble.js';
import { partsOf, realForm, stacked } from '../support/dense.js';
import { randomSource } from '../support/plain.js';

/** Entries are small whole numbers, so that results are exact in any order of summation. */
function source(seed) {
  const { number } = randomSource(seed);
  const below = (bound) => Math.floor(((number() + 1) / 2) * bound);
  const table = (rows, columns) =>
    Array.from({ length: rows }, () => Array.from({ length: columns }, () => (below(2) ? 0 : below(9) - 4)));
  return {
    below,
    size: () => 1 + below(7),
    indices: (bound) => Array.from({ length: 1 + below(8) }, () => below(bound)),
    scalar: () => (below(2) ? below(7) - 3 : { re: below(7) - 3, im: below(3) - 1 }),
    dense: (rows, columns) =>
      below(2) ? table(rows, columns) : { re: table(rows, columns), im: table(rows, columns) },
  };
}

const forAll = (check) => () => {
  for (let seed = 1; seed <= 100; seed++) check(source(seed));
};
const isComplex = (...inputs) => inputs.some((input) => input?.re !== undefined);
const numbersOf = (matrix) => matrix.to2DArray().map((row) => row.map((value) => value + 0));
const each = ({ re, im }, change) => ({ re: change(re), im: change(im) });
const plus = (a, b) => ({ re: Matrix.add(a.re, b.re), im: Matrix.add(a.im, b.im) });
const bilinear = (a, b, f) => ({ re: f(a.re, b.re).sub(f(a.im, b.im)), im: f(a.re, b.im).add(f(a.im, b.re)) });
const times = (a, c) => bilinear(a, { re: c.re ?? c, im: c.im ?? 0 }, (matrix, factor) => Matrix.mul(matrix, factor));

function expectMatrix(A, expected, complex) {
  expect(A.isComplex).toBe(complex);
  expect(each(partsOf(A), numbersOf)).toEqual(each(expected, numbersOf));
  // This sorts and merges, so it changes any matrix that is not canonical.
  expect(SparseMatrix.fromCsr(A).columnIndices).toEqual(A.columnIndices);
}

describe('as in ml-matrix, for real and complex operands', () => {
  test(
    'transpose and adjoint',
    forAll(({ dense, size }) => {
      const a = dense(size(), size());
      const { re, im } = each(partsOf(a), (part) => part.transpose());
      expectMatrix(SparseMatrix.from(a).transpose(), { re, im }, isComplex(a));
      expectMatrix(SparseMatrix.from(a).adjoint(), { re, im: im.neg() }, isComplex(a));
    }),
  );

  test(
    'scale and add',
    forAll(({ dense, size, scalar }) => {
      const [m, n, c] = [size(), size(), scalar()];
      const [a, b] = [dense(m, n), dense(m, n)];
      const A = SparseMatrix.from(a);
      expectMatrix(A.scale(c), times(partsOf(a), c), isComplex(a, c));
      expectMatrix(A.add(b, c), plus(partsOf(a), times(partsOf(b), c)), isComplex(a, b, c));
      expectMatrix(A.add(b), plus(partsOf(a), partsOf(b)), isComplex(a, b));
      expect(A.add(b, 0).columnIndices).toEqual(A.add(b).columnIndices);
      expect(A).toEqual(SparseMatrix.from(a));
    }),
  );

  test(
    'matmul and kron',
    forAll(({ dense, size }) => {
      const inner = size();
      const [a, b] = [dense(size(), inner), dense(inner, size())];
      const productBy = (name) => bilinear(partsOf(a), partsOf(b), (x, y) => x[name](y));
      expectMatrix(SparseMatrix.from(a).matmul(b), productBy('mmul'), isComplex(a, b));
      expectMatrix(SparseMatrix.from(a).kron(b), productBy('kroneckerProduct'), isComplex(a, b));
    }),
  );

  test(
    'submatrix, get, diagonal, toArray and toTriplets',
    forAll(({ dense, size, indices }) => {
      const a = dense(size(), size());
      const [A, parts] = [SparseMatrix.from(a), partsOf(a)];
      const [rows, columns] = [indices(A.rows), indices(A.columns)];
      const inField = (read) => (isComplex(a) ? each(parts, read) : read(parts.re));
      expectMatrix(
        A.submatrix(rows, columns),
        each(parts, (part) => part.selection(rows, columns)),
        isComplex(a),
      );
      expect(A.get(rows[0], columns[0])).toEqual(inField((part) => part.get(rows[0], columns[0])));
      expect(A.diagonal()).toEqual(inField((part) => Float64Array.from(part.diag())));
      expect(A.toArray()).toEqual(a);
      expect(SparseMatrix.fromTriplets(A.toTriplets())).toEqual(A);
    }),
  );

  test(
    'identity, fromDiagonal and fromBlocks',
    forAll(({ dense, size }) => {
      const [m, n, k, l] = [size(), size(), size(), size()];
      expectMatrix(SparseMatrix.identity(n), partsOf(Matrix.eye(n).to2DArray()), false);
      const row = dense(1, n);
      const values = isComplex(row) ? each(row, ([part]) => part) : row[0];
      expectMatrix(
        SparseMatrix.fromDiagonal(values),
        each(partsOf(row), (part) => Matrix.diag(part.getRow(0))),
        isComplex(row),
      );
      const [a, b, c] = [dense(m, n), dense(m, l), dense(k, n)];
      const joined = (part) =>
        Matrix.zeros(m + k, n + l)
          .setSubMatrix(partsOf(a)[part], 0, 0)
          .setSubMatrix(partsOf(b)[part], 0, n)
          .setSubMatrix(partsOf(c)[part], m, 0);
      expectMatrix(
        SparseMatrix.fromBlocks([
          [SparseMatrix.from(a), b],
          [c, null],
        ]),
        { re: joined('re'), im: joined('im') },
        isComplex(a, b, c),
      );
    }),
  );

  test(
    'MatrixBuilder, with entries and every form of block',
    forAll(({ dense, size, indices, scalar, below }) => {
      const [m, n] = [size(), size()];
      const [builder, sum, touched, inputs] = [
        new MatrixBuilder(m, n),
        { re: Matrix.zeros(m, n), im: Matrix.zeros(m, n) },
        new Set(),
        [],
      ];
      const note = (i, j, re, im) => {
        sum.re.set(i, j, sum.re.get(i, j) + re);
        sum.im.set(i, j, sum.im.get(i, j) + im);
        touched.add(`${i} ${j}`);
      };
      for (let round = 0; round < 3; round++) {
        const [rows, columns, value] = [indices(m), indices(n), scalar()];
        const block = dense(rows.length, columns.length);
        const form = [(part) => part, (part) => part.flat(), (part) => part.map((row) => Float64Array.from(row))][
          below(3)
        ];
        builder.addBlock(
          rows,
          columns,
          isComplex(block) ? each(block, form) : below(4) ? form(block) : new Matrix(block),
        );
        builder.add(rows[0], columns[0], value);
        const { re, im } = partsOf(block);
        for (const [k, i] of rows.entries())
          for (const [l, j] of columns.entries()) note(i, j, re.get(k, l), im.get(k, l));
        note(rows[0], columns[0], value.re ?? value, value.im ?? 0);
        inputs.push(block, value);
        expectMatrix(builder.build(), sum, isComplex(...inputs));
        expect(builder.build().nnz).toBe(touched.size);
      }
    }),
  );

  test(
    'applyDirichlet gives the solution of the system whose fixed rows are replaced',
    forAll(({ size, indices, below }) => {
      const n = 1 + size();
      const [a, b, all] = [
        randomSource(n, below(2)).definite(n),
        randomSource(2, below(2)).vector(n),
        randomSource(3, below(2)).vector(n),
      ];
      const fixed = indices(n);
      const pick = (part) => fixed.map((i) => part[i]);
      const system = applyDirichlet(a, b, fixed, isComplex(all) ? each(all, pick) : pick(all));
      const [replaced, rightSide] = [realForm(a), stacked(b)];
      for (const i of fixed.flatMap((index) => [index, n + index])) {
        replaced.setRow(i, Matrix.eye(2 * n).getRow(i));
        rightSide.set(i, 0, stacked(all).get(i, 0));
      }
      const x = solveDensely(realForm(system.A), stacked(system.b));
      expect(x.sub(solveDensely(replaced, rightSide)).norm()).toBeLessThan(1e-13);
      expect(numbersOf(realForm(system.A))).toEqual(numbersOf(realForm(system.A).transpose()));
      expect(system.A.diagonal()).toEqual(SparseMatrix.from(a).diagonal());
    }),
  );
});

test('a builder adds duplicates in the order given, in short rows and in long ones', () => {
  const [{ number }, { below }] = [randomSource(1), source(2)];
  const rowIndices = Array.from({ length: 30000 }, () => below(1 + below(300)));
  const [columnIndices, values] = [rowIndices.map(() => below(400)), rowIndices.map(number)];
  const builder = new MatrixBuilder(300, 400);
  for (const [p, i] of rowIndices.entries()) builder.add(i, columnIndices[p], values[p]);
  expect(builder.build()).toEqual(
    SparseMatrix.fromTriplets({ rows: 300, columns: 400, rowIndices, columnIndices, values }),
  );
});

test.each([false, true])(
  'a long list of triplets gives the bits that the readers give, and is left as it is',
  (complex) => {
    const { below } = source(3);
    const rowIndices = Int32Array.from({ length: 20000 }, () => below(1 + below(900)));
    const { values } = SparseMatrix.fromDiagonal(randomSource(4, complex).vector(20000));
    const triplets = { rows: 900, columns: 200, rowIndices, columnIndices: rowIndices.map(() => below(200)), values };
    const before = structuredClone(triplets);
    expect(SparseMatrix.fromTriplets(triplets)).toMatchObject(assemble(triplets));
    expect(triplets).toEqual(before);
    expect(() => SparseMatrix.fromTriplets({ ...triplets, columns: 199 })).toThrow('from 0 to 198');
    (values.im ?? values).fill(1e308);
    expect(() => SparseMatrix.fromTriplets(triplets)).toThrow('overflow when added');
  },
);

test('fromCsr keeps none of the arrays that it is given', () => {
  const [rowPointers, columnIndices] = [Int32Array.of(0, 3), Int32Array.of(1, 0, 1)];
  const { values } = SparseMatrix.fromCsr({ rows: 1, columns: 2, rowPointers, columnIndices, values: [1, 2, 3] });
  expect([...values, ...rowPointers, ...columnIndices]).toEqual([2, 4, 0, 3, 1, 0, 1]);
});

test('a builder stores only the entries of a sparse block, is complex on request, and loses nothing to an error', () => {
  const builder = new MatrixBuilder(2, 2, 'complex').addBlock([1, 0], [1, 0], SparseMatrix.fromDiagonal([1, 2]));
  expect(() =>
    builder.addBlock(
      [0, 1],
      [0, 1],
      [
        [1, 1],
        [1, NaN],
      ],
    ),
  ).toThrow('block[1][1] must be a finite number');
  expect(builder.build()).toEqual(SparseMatrix.fromDiagonal({ re: [2, 1], im: [0, 0] }));
});

test('operations on large matrices agree with one another', () => {
  const [n, I] = [200, SparseMatrix.identity(200)];
  const T = poisson2d(n)
    .submatrix([...Array(n).keys()], [...Array(n).keys()])
    .add(I, poisson2d(n).get(0, 0) / -2);
  expect(I.kron(T).add(T.kron(I)).values).toEqual(poisson2d(n).values);
  expect(I.kron(T).matmul(T.kron(I)).transpose().values).toEqual(T.kron(T).values);
});

test('empty matrices are operands like any other', () => {
  const [wide, tall] = [new MatrixBuilder(0, 3).build(), new MatrixBuilder(3, 0).build()];
  expect(tall.matmul(wide).toArray()).toEqual(Matrix.zeros(3, 3).to2DArray());
  expect([wide.transpose(), tall.add(tall), tall.scale(2), SparseMatrix.identity(3).submatrix([0, 1, 2], [])]).toEqual(
    Array(4).fill(tall),
  );
  expect([SparseMatrix.fromBlocks([]), wide.kron(tall)]).toEqual(Array(2).fill(SparseMatrix.identity(0)));
});

test('a fixed row with no usable diagonal gets one of the size of its row, or of the matrix', () => {
  const { A, b } = applyDirichlet(
    [
      [0, 4e9, 0],
      [4e9, 8e9, 0],
      [0, 0, 0],
    ],
    [1, 16e9, 1],
    [0, 2],
    2,
  );
  expect(A.toArray()).toEqual(Matrix.diag([4e9, 8e9, 8e9]).to2DArray());
  expect([...cg(A, b).x]).toEqual([2, 1, 2].map((value) => expect.closeTo(value, 12)));
});

const A = SparseMatrix.from([
  [1, 2, 0],
  [0, 1e200, 4],
]);
const I = SparseMatrix.identity(2);
test.each(
  [
    [() => A.add(I), 'A is 2 by 3 and B is 2 by 2'],
    [() => A.matmul(I), 'as many rows in B as columns in A, but A is 2 by 3 and B is 2 by 2'],
    [() => A.matmul([1, 2, 3]), 'For the product with a vector, use multiply'],
    [() => A.multiply(I), 'For the product with a matrix, use matmul'],
    [() => SparseMatrix.identity(0).get(0, 0), 'The row i is out of range: that dimension of the matrix is 0'],
    [() => A.scale(NaN), 'alpha must be a finite number or { re, im }, but got NaN'],
    [() => A.add(A, { re: 1, im: '1' }), 'beta.im must be a finite number'],
    [() => A.scale(1e200), 'alpha A overflows in row 1, column 1'],
    [() => A.add(A, 1e200), 'A + beta B overflows in row 1, column 1'],
    [() => A.matmul(A.transpose()), 'The product A B overflows in row 1, column 1'],
    [() => A.kron(A), 'The Kronecker product overflows in row 3, column 4'],
    [() => SparseMatrix.identity(50000).kron(SparseMatrix.identity(50000)), 'would be 2500000000 by 2500000000'],
    [() => SparseMatrix.identity(50000).toArray(), '50000 by 50000 is too large for toArray'],
    [() => SparseMatrix.identity(1.5), 'n must be a whole number'],
    [() => A.get(2, 0), 'The row i must be a whole number from 0 to 1 (indices are 0-based), but got 2'],
    [() => A.submatrix([0], [0, 3]), 'columnIndices[1] must be a whole number from 0 to 2'],
    [() => SparseMatrix.fromBlocks([[A], [I]]), 'blocks[1][0] is 2 by 2 and blocks[0][0] is 2 by 3'],
    [
      () =>
        SparseMatrix.fromBlocks([
          [A, null],
          [A, null],
        ]),
      'Column 1 of blocks holds no matrix',
    ],
    [() => SparseMatrix.fromBlocks([[A, I], [A]]), 'blocks[1] has length 1, but blocks[0] has length 2'],
    [() => SparseMatrix.fromBlocks([A, I]), 'blocks[0] must be a row of blocks'],
    [() => new MatrixBuilder(2), 'columns must be a whole number'],
    [() => new MatrixBuilder(2, 2).add(0, -1, 1), 'The column j must be a whole number from 0 to 1'],
    [() => new MatrixBuilder(2, 2).add(0, 1, undefined), 'The value at (0, 1) must be a finite number'],
    [() => new MatrixBuilder(2, 2).addBlock([0, 2], [0, 1], I), 'rowIndices[1] must be'],
    [
      () => new MatrixBuilder(2, 2).addBlock([0, 1], [0, 1], A),
      'block is 2 by 3, but rowIndices and columnIndices call for 2 by 2',
    ],
    [() => new MatrixBuilder(2, 2).addBlock([0, 1], [0, 1], [1, 2, 3]), 'block has 3 entries, but 4 are needed'],
    [() => new MatrixBuilder(2, 2).add(1, 0, 1e308).add(1, 0, 1e308).build(), 'overflows in row 1, column 0'],
    [() => applyDirichlet(A, [1, 1], [0], 0), 'A must be square, but is 2 by 3'],
    [() => applyDirichlet(I, [1], [0], 0), 'b has 1 entries, but 2 are needed'],
    [() => applyDirichlet(I, [1, 1], [2], 0), 'indices[0] must be a whole number from 0 to 1'],
    [() => applyDirichlet(I, [1, 1], [0], [1, 2]), 'values has 2 entries, but 1 are needed'],
    [
      () => applyDirichlet(I, [1, 1], [1, 0, 1], [5, 0, 6]),
      'Index 1 is given conflicting values: values[0] is 5, but values[2] is 6',
    ],
    [() => applyDirichlet(I.scale(1e200), [1, 1], [1], 1e200), 'The new b overflows in row 1'],
  ].map(([call, message]) => [message, call]),
)('an error says: %s', (message, call) => {
  expect(call).toThrow(expect.objectContaining({ name: 'KrylovError', message: expect.stringContaining(message) }));
});
