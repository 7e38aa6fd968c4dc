import { describe, expect, it } from 'vitest';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { productOf, sumOf } from '../../src/sparse/algebra/algebra.js';
import { HeapMatrix } from '../../src/sparse/algebra/heap-matrix.js';
import { sumRows, transposed, tripleProductRows } from '../../src/sparse/algebra/operations.js';
import { assemble } from '../../src/sparse/assemble.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { withWorkers } from '../support/workers.js';

/** The kernels that multigrid uses, which the methods of a matrix do not. */
const inHeap = (operands, threads, work) =>
  withWorkers(threads, (heap) => work(...operands.map((A) => HeapMatrix.from(heap, A, 're' in A.values))).toCsr());
const transposeOf = (A, isAdjoint = false, threads = 1) => inHeap([A], threads, (M) => transposed(M, isAdjoint));

let state = 1;
function below(bound) {
  state = (state * 48271) % 2147483647;
  return state % bound;
}

/** Whole numbers, so that every order of summation gives the same result. */
function randomMatrix(rows, columns, count, isComplex) {
  const part = () => Float64Array.from({ length: count }, () => 1 + below(9));
  const indices = (bound) => Int32Array.from({ length: count }, () => below(bound));
  const values = isComplex ? { re: part(), im: part() } : part();
  return assemble({ rows, columns, rowIndices: indices(rows), columnIndices: indices(columns), values });
}

function entriesOf({ rows, rowPointers, columnIndices, values }) {
  const entries = [];
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      entries.push([i, columnIndices[p], (values.re ?? values)[p] + 0, (values.im?.[p] ?? 0) + 0]);
    }
  }
  return entries;
}

function summed(entries) {
  const sums = new Map();
  for (const [i, j, re, im] of entries) {
    const [, , a, b] = sums.get(`${i} ${j}`) ?? [i, j, 0, 0];
    sums.set(`${i} ${j}`, [i, j, a + re, b + im]);
  }
  return [...sums.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function plainProduct(left, right) {
  const terms = ([i, k, a, b]) =>
    right.filter(([row]) => row === k).map(([, j, c, d]) => [i, j, a * c - b * d, a * d + b * c]);
  return summed(left.flatMap(terms));
}

const expectEntries = (C, entries) => expect(JSON.stringify(entriesOf(C))).toBe(JSON.stringify(entries));

describe.each([
  ['real', false, false],
  ['complex', true, true],
  ['mixed', false, true],
])('the algebra of %s matrices', (_, isFirstComplex, isSecondComplex) => {
  it.each([
    ['short and empty rows', 40, 30, 50, 70],
    ['rows of hundreds of entries', 5, 12, 70_000, 700],
    ['one entry', 1, 1, 1, 1],
    ['no entries', 3, 4, 2, 0],
  ])('agrees with the definitions on %s', (_, m, k, n, count) => {
    const [A, B] = [randomMatrix(m, k, count, isFirstComplex), randomMatrix(k, n, count, isSecondComplex)];
    const C = randomMatrix(k, n, count, isFirstComplex);
    expectEntries(productOf(A, B), plainProduct(entriesOf(A), entriesOf(B)));
    expectEntries(transposeOf(B), summed(entriesOf(B).map(([i, j, re, im]) => [j, i, re, im])));
    expectEntries(transposeOf(B, true), summed(entriesOf(B).map(([i, j, re, im]) => [j, i, re, -im])));
    for (const im of [0, 3]) {
      const multiple = entriesOf(B).map(([i, j, a, b]) => [i, j, -2 * a - im * b, -2 * b + im * a]);
      expectEntries(sumOf(C, B, { re: -2, im }), summed([...entriesOf(C), ...multiple]));
    }
  });

  it('forms R A P without R A', () => {
    const [R, A, P] = [randomMatrix(9, 30, 50, isFirstComplex), randomMatrix(30, 30, 90), randomMatrix(30, 7, 40)];
    withHeap({ isLarge: false }, (heap) => {
      const operands = [R, A, P].map((M) => HeapMatrix.from(heap, M, isSecondComplex));
      const C = transposed(transposed(tripleProductRows(...operands, Infinity).toHeapMatrix(), false), false).toCsr();
      expectEntries(C, plainProduct(plainProduct(entriesOf(R), entriesOf(A)), entriesOf(P)));
      expect(tripleProductRows(...operands, 10)).toBeNull();
    });
  });
});

it('a product far larger than its factors is complete', () => {
  const [column, row] = [randomMatrix(400, 1, 4000), randomMatrix(1, 300, 4000)];
  const { values } = productOf(column, row);
  expect(values.length).toBe(column.values.length * row.values.length);
  const width = row.values.length;
  expect(values.every((value, p) => value === column.values[Math.floor(p / width)] * row.values[p % width])).toBe(true);
});

it('two threads give the bits of one', () => {
  const grid = poisson2d(250);
  const A = { ...grid, values: grid.values.map((_, p) => Math.sin(p)) };
  const bytesOf = (C) => Buffer.concat([C.rowPointers, C.columnIndices, C.values].map((a) => Buffer.from(a.buffer)));
  const results = (threads) => {
    const square = productOf(A, A, threads);
    return [
      productOf(square, square, threads),
      inHeap([A, square], threads, (first, second) => sumRows(first, second, { re: 1, im: 0 })),
      transposeOf(square, false, threads),
    ];
  };
  const [one, two] = [results(1), results(2)];
  expect(bytesOf(sumOf(A, productOf(A, A))).equals(bytesOf(one[1]))).toBe(true);
  expect(one.map((C, i) => bytesOf(C).equals(bytesOf(two[i])))).toEqual([true, true, true]);
});
