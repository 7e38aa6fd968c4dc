import fc from 'fast-check';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { setUpSplitting } from '../../src/preconditioners/registry.js';
import { SparseMatrix } from '../../src/sparse/sparse-matrix.js';
import { imaginaryPart, realPart } from '../../src/sparse/vector.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';

// A complex number is a pair [re, im], and a dense matrix is an array of rows of them.
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const minus = ([a, b], [c, d]) => [a - c, b - d];
export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);
export const modulus = (x) => Math.hypot(...x);
export const entry = (vector, p) => [realPart(vector)[p], imaginaryPart(vector)?.[p] ?? 0];

export function dense(csr) {
  return Array.from({ length: csr.rows }, (_, i) => {
    const row = Array.from({ length: csr.columns }, () => [0, 0]);
    for (let p = csr.rowPointers[i]; p < csr.rowPointers[i + 1]; p++) row[csr.columnIndices[p]] = entry(csr.values, p);
    return row;
  });
}

export const product = (M, x) => M.map((row) => row.reduce((sum, m, j) => plus(sum, times(m, x[j])), [0, 0]));

/** Applies the stages from their definitions, with none of the library's kernels. */
export const applyStages = (stages, input) =>
  stages.reduce((x, stage) => {
    if (stage.kind === 'permute') return Array.from(stage.source, (source) => x[source]);
    if (stage.kind === 'multiply' || stage.kind === 'divide') {
      const operation = stage.kind === 'multiply' ? times : over;
      return x.map((value, i) => times([stage.factor ?? 1, 0], operation(value, entry(stage.diagonal, i))));
    }
    const { rowPointers, columnIndices, values } = stage.triangle;
    const y = [];
    for (const i of stage.kind === 'lower' ? x.keys() : [...x.keys()].reverse()) {
      let rest = x[i];
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        rest = minus(rest, times(entry(values, p), y[columnIndices[p]]));
      }
      y[i] = times([stage.omega ?? 1, 0], stage.diagonal ? over(rest, entry(stage.diagonal, i)) : rest);
    }
    return y;
  }, input);

/** The settings and the stages of a splitting, with what it kept in its heap unpacked. */
export const setUp = (A, given) =>
  withHeap({ isLarge: false }, (heap) => {
    const { settings, stages } = setUpSplitting(A, given, { dimension: A.rows, heap, checkpoint: NO_CHECKPOINT });
    return { settings, stages: stages.flatMap((stage) => (stage.kind === 'resident' ? stage.unpack() : stage)) };
  });
export const stagesOf = (A, settings) => setUp(A, settings).stages;

export const largestGap = (x, y) => Math.max(...x.map((value, i) => modulus(minus(value, y[i]))));

/** Uniform numbers in (0, 1) by Park and Miller's generator. */
export function randomSource(seed) {
  let state = 1 + (Math.abs(seed) % 2147483646);
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  next();
  return next;
}

export function shuffled(n, random) {
  const keys = Array.from({ length: n }, random);
  return [...keys.keys()].sort((i, j) => keys[i] - keys[j]);
}

/** From entries [row, column, re, im?]. */
export function matrixOf(n, entries, isComplex = false) {
  const re = entries.map((e) => e[2]);
  return SparseMatrix.fromTriplets({
    rows: n,
    columns: n,
    rowIndices: entries.map((e) => e[0]),
    columnIndices: entries.map((e) => e[1]),
    values: isComplex ? { re, im: entries.map((e) => e[3] ?? 0) } : re,
  });
}

/** The matrix whose entries are `change(row, column, re, im)`. */
export function mapEntries(A, change, isComplex = A.isComplex) {
  const entries = [];
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      entries.push(change(i, A.columnIndices[p], ...entry(A.values, p)));
    }
  }
  return matrixOf(A.rows, entries, isComplex);
}

/** The stored entries, as [row, column, re, im]. */
export function entriesOf(A) {
  const entries = [];
  mapEntries(A, (...entry) => entries[entries.push(entry) - 1]);
  return entries;
}

export const scaled = (A, factor) => mapEntries(A, (i, j, re, im) => [i, j, re * factor, im * factor]);

/** Rows and columns shuffled apart, and scaled by up to 10^±decades. */
export function scrambled(A, random, decades = 0) {
  const [rows, columns] = [shuffled(A.rows, random), shuffled(A.rows, random)];
  const [r, c] = [rows, columns].map((order) => order.map(() => 10 ** (decades * (2 * random() - 1))));
  return mapEntries(A, (i, j, re, im) => [rows[i], columns[j], re * r[i] * c[j], im * r[i] * c[j]]);
}

/** Three random entries a row, and `diagonal` added to the diagonal. */
export function randomMatrix(n, random, diagonal, isComplex = false) {
  const entries = Array.from({ length: n }, (_, i) => [
    [i, i, diagonal, 0],
    ...[0, 1, 2].map(() => [i, Math.floor(random() * n), 2 * random() - 1, 2 * random() - 1]),
  ]);
  return matrixOf(n, entries.flat(), isComplex);
}

/** Checks `property(A, random)` on diagonally dominant matrices of both fields. */
export function forDominantMatrices(property) {
  const check = (n, isComplex, seed) => {
    const random = randomSource(seed);
    property(randomMatrix(n, random, 5, isComplex), random);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 40 }), fc.boolean(), fc.nat(), check), { seed: 4, numRuns: 40 });
}

/** A full first row and column, and a diagonal. */
export function arrow(n) {
  const spokes = Array.from({ length: n - 1 }, (_, k) => [
    [0, k + 1, 1],
    [k + 1, 0, -1],
    [k + 1, k + 1, 3],
  ]);
  return matrixOf(n, [[0, 0, 3], ...spokes.flat()]);
}
