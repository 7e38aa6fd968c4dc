import { bignumber, complex, fraction, SparseMatrix as MathjsSparse, matrix, sparse, unit } from 'mathjs';
import { Matrix, MatrixTransposeView } from 'ml-matrix';
import { SparseMatrix as MlSparseMatrix } from 'ml-sparse-matrix';
import { describe, expect, test } from 'vitest';
import { gmres, KrylovError, SparseMatrix } from '../../src/index.js';
import { distance, randomSource, times } from '../support/plain.js';

const arraysOf = (A) => [A.rowPointers, A.columnIndices, A.values].map((array) => Array.from(array));

test('triplets are sorted, duplicates add, and stored zeros stay', () => {
  const A = SparseMatrix.fromTriplets({
    rows: 3,
    columns: 4,
    rowIndices: [2, 0, 0, 2, 0],
    columnIndices: [1, 3, 0, 1, 2],
    values: [5, 1, 2, -5, 0],
  });
  expect(A).toMatchObject({ rows: 3, columns: 4, nnz: 4, isComplex: false });
  expect(arraysOf(A)).toEqual([
    [0, 3, 3, 4],
    [0, 2, 3, 1],
    [2, 0, 1, 0],
  ]);
});

test('fromCsr sorts a copy, and leaves its input alone', () => {
  const input = () => ({
    rows: 1,
    columns: 3,
    rowPointers: Int32Array.of(0, 3),
    columnIndices: Int32Array.of(2, 0, 2),
    values: Float64Array.of(1, 2, 3),
  });
  const given = input();
  expect(arraysOf(SparseMatrix.fromCsr(given))).toEqual([
    [0, 2],
    [0, 2],
    [2, 4],
  ]);
  expect(given).toEqual(input());
});

test.each([
  [false, false],
  [false, true],
  [true, false],
  [true, true],
])('multiply agrees with a plain loop (complex A: %s, x: %s)', (isComplexA, isComplexX) => {
  const [rows, x] = [randomSource(1, isComplexA).matrix(6), randomSource(2, isComplexX).vector(6)];
  const y = SparseMatrix.from(rows).multiply(x);
  expect('im' in y).toBe(isComplexA || isComplexX);
  expect(distance(y, times(rows, x))).toBeLessThan(1e-15);
});

describe("other libraries' matrices", () => {
  const rows = [
    [2, 1, 0],
    [0, 3, 0],
    [-1, 0, 4],
  ];
  test.each([
    ['ml-matrix', new Matrix(rows)],
    ['a view of ml-matrix', new MatrixTransposeView(new Matrix(rows).transpose())],
    ['ml-sparse-matrix', new MlSparseMatrix(rows)],
    ['dense mathjs', matrix(rows)],
    ['sparse mathjs', sparse(rows)],
    ['dense mathjs of BigNumbers', matrix(bignumber(rows))],
    ['sparse mathjs of BigNumbers', sparse(bignumber(rows))],
    ['sparse mathjs of fractions', sparse(fraction(rows))],
  ])('%s goes straight in, as A and as a weight', (_, foreign) => {
    expect(SparseMatrix.from(foreign)).toEqual(SparseMatrix.from(rows));
    expect(distance(gmres(foreign, [4, 6, 11]).x, [1, 2, 3])).toBeLessThan(1e-14);
    expect(() => gmres(rows, [4, 6, 11], { weight: foreign })).toThrow(/weight must be symmetric/);
  });

  test('the entries of a mathjs pattern are 1', () => {
    const pattern = new MathjsSparse({ index: [0, 0, 1], ptr: [0, 1, 3], size: [2, 2] });
    expect(arraysOf(SparseMatrix.from(pattern))).toEqual([
      [0, 2, 3],
      [0, 1, 1],
      [1, 1, 1],
    ]);
  });

  test.each([unit(1, 'm'), 'one', bignumber('1e400')])('the mathjs entry %s is refused by its position', (entry) => {
    expect(() => SparseMatrix.from(matrix([[1, entry]]))).toThrow(/\[0\]\[1\] must be a finite number/);
  });

  test.each([matrix, sparse])('complex entries of mathjs make a complex matrix (%#)', (create) => {
    const A = SparseMatrix.from(
      create([
        [complex(1, 2), 0],
        [3, complex(0, -1)],
      ]),
    );
    expect(A).toEqual(
      SparseMatrix.from({
        re: [
          [1, 0],
          [3, 0],
        ],
        im: [
          [2, 0],
          [0, -1],
        ],
      }),
    );
  });
});

const csr = { rows: 2, columns: 2, rowPointers: [0, 1, 2], columnIndices: [0, 1], values: [1, 2] };
test.each([
  [() => SparseMatrix.fromCsr({ ...csr, rowPointers: [0, 2] }), /rowPointers has 2 entries, but 3/],
  [() => SparseMatrix.fromCsr({ ...csr, rowPointers: [1, 1, 2] }), /rowPointers\[0\] must be 0/],
  [() => SparseMatrix.fromCsr({ ...csr, rowPointers: [0, 1, 1] }), /rowPointers\[2\] must be the number of entries/],
  [() => SparseMatrix.fromCsr({ ...csr, rows: 3, rowPointers: [0, 2, 1, 2] }), /rowPointers\[2\] must be at least/],
  [() => SparseMatrix.fromCsr({ ...csr, columnIndices: [1, 2] }), /columnIndices\[1\] .* 0-based/],
  [() => SparseMatrix.fromCsr({ ...csr, values: [1, Infinity] }), /values\[1\] must be a finite number/],
  [() => SparseMatrix.fromCsr({ ...csr, values: { re: [1, 2], im: [1] } }), /equally long/],
  [() => SparseMatrix.fromTriplets({ ...csr, rowIndices: [0, 0.5] }), /rowIndices\[1\] must be a whole number/],
  [() => SparseMatrix.fromTriplets({ ...csr, rows: -1 }), /rows must be a whole number/],
  [
    () => SparseMatrix.fromTriplets({ ...csr, rowIndices: [0, 0], columnIndices: [0, 0], values: [1e308, 1e308] }),
    /overflow/,
  ],
  [() => SparseMatrix.from([[1, 2], [3]]), /matrix\[1\] has 1 entries/],
  [() => SparseMatrix.from([[1, '2']]), /matrix\[0\]\[1\] must be a finite number, but got "2"/],
  [() => SparseMatrix.from({ re: [[1]], im: [[1, 2]] }), /same shape/],
  [() => SparseMatrix.from('A.mtx'), /matrix must be a SparseMatrix/],
  [() => SparseMatrix.from([[1, 2]]).multiply([1]), /x has 1 entries, but 2/],
  [() => new SparseMatrix(csr), /SparseMatrix.from/],
])('bad input %# is refused with its cause', (build, message) => {
  expect(build).toThrow(message);
  expect(build).toThrow(KrylovError);
});
