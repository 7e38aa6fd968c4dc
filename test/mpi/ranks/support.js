/** Every rank builds the whole of each small problem, so that it can compare its part with the serial result. */
import assert from 'node:assert/strict';
import * as serial from 'krylov-ts';
import * as mpi from 'krylov-ts/mpi';

const { DistributedMatrix, world } = mpi;
const { SparseMatrix } = serial;

export const SOLVERS = { ...mpi };
export const SERIAL_SOLVERS = { ...serial };

export const mapParts = (v, transform) => ('re' in v ? { re: transform(v.re), im: transform(v.im) } : transform(v));
const entriesOf = (v) => ('re' in v ? [...v.re, ...v.im] : [...v]);
export const lengthOf = (v) => (v.re ?? v).length;
export const isLastRank = () => world().rank === world().size - 1;

/** This rank's rows. The shares are unequal, and rank 1 of 4 has none. */
export function rangeOf(n) {
  const { rank, size } = world();
  const shares = Array.from({ length: size }, (_, r) => (size === 4 && r === 1 ? 0 : 4 + (r % 3)));
  const before = (r) => shares.slice(0, r).reduce((sum, share) => sum + share, 0);
  return [rank, rank + 1].map((r) => Math.round((n * before(r)) / before(size)));
}

export const partOf = (v) => mapParts(v, (part) => Float64Array.from(part).slice(...rangeOf(part.length)));

export function rowsOf(matrix) {
  const { rows, columns, rowPointers, columnIndices, values } = SparseMatrix.from(matrix);
  const [first, end] = rangeOf(rows);
  const [from, to] = [rowPointers[first], rowPointers[end]];
  return SparseMatrix.fromCsr({
    rows: end - first,
    columns,
    rowPointers: rowPointers.slice(first, end + 1).map((pointer) => pointer - from),
    columnIndices: columnIndices.slice(from, to),
    values: mapParts(values, (part) => part.slice(from, to)),
  });
}

export const spread = (matrix) => DistributedMatrix.fromRows(rowsOf(matrix));

/** Irregular entries between -1 and 1. */
export function irregular(n, isComplex = false, seed = 1) {
  const part = (shift) => Float64Array.from({ length: n }, (_, i) => Math.sin((i + shift) * (i + shift) + seed));
  return isComplex ? { re: part(1), im: part(0.5) } : part(1);
}

/** A real matrix from `entry(i, j, value)` for each entry of A, which gives [row, column, value], or null to drop it. */
export function transformed(A, entry) {
  const entries = [];
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++)
      entries.push(entry(i, A.columnIndices[p], A.values[p]));
  }
  return fromEntries(A.rows, entries.filter(Boolean));
}

export function fromEntries(n, entries) {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return SparseMatrix.fromTriplets({ rows: n, columns: n, rowIndices, columnIndices, values });
}

const largest = (v) => entriesOf(v).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** That `actual` differs from `expected` by at most `tolerance` times the largest entry of `scale`. */
export function assertClose(actual, expected, tolerance, scale = expected) {
  const [got, wanted] = [entriesOf(actual), entriesOf(expected)];
  assert.equal(got.length, wanted.length);
  const gap = largest(got.map((entry, i) => (entry === wanted[i] ? 0 : entry - wanted[i])));
  assert.ok(gap <= tolerance * largest(scale), `They differ by ${gap / largest(scale)}, and ${tolerance} is allowed.`);
}

export const assertPartOf = (part, whole, tolerance) => assertClose(part, partOf(whole), tolerance, whole);

/** All of a result but x, and a sum that depends on every bit of x. */
export function shared({ x, ...others }) {
  const words = new Uint32Array(Float64Array.from(entriesOf(x)).buffer);
  return { ...others, bits: world().sum(words.reduce((sum, word) => sum + word, 0)) };
}

/** The name and message of what `work` throws, which must match. */
export function thrownBy(work, pattern) {
  let thrown;
  assert.throws(work, (error) => {
    thrown = error;
    return true;
  });
  assert.match(thrown.message, pattern, thrown.stack);
  return `${thrown.name}: ${thrown.message}`;
}

/** A with its unknowns in a scattered order, in which neighbours lie on any rank. 7919 must not divide its order. */
export const scattered = (A) => transformed(A, (i, j, value) => [(7919 * i) % A.rows, (7919 * j) % A.rows, value]);
