/** Checks that an explicit weight is Hermitian and positive definite. */
import { KrylovError } from '../errors.js';
import { assemble } from '../sparse/assemble.js';
import { type Csr, diagonalOf } from '../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../sparse/sparse-matrix.js';
import { findNonHermitianEntry } from '../sparse/symmetry.js';
import { fromParts, imaginaryPart, realPart } from '../sparse/vector.js';

/** Up to this order a Cholesky factorization takes a fraction of a second, however full the matrix. */
export const MAX_PROVED_ORDER = 1000;

/** Returns the matrix, made exactly Hermitian if it is so only to rounding. */
export function checkDefinite(matrix: AnySparseMatrix): AnySparseMatrix {
  const isExact = findNonHermitianEntry(matrix, 0) === null;
  const entry = isExact ? null : findNonHermitianEntry(matrix);
  if (entry) throw notHermitian(entry, matrix.isComplex);
  const diagonal = realPart(diagonalOf(matrix));
  const row = diagonal.findIndex((value) => value <= 0);
  if (row >= 0) throw notPositive(row, diagonal[row]);
  const order = matrix.rows <= MAX_PROVED_ORDER ? firstIndefiniteOrder(matrix, diagonal.map(Math.sqrt)) : null;
  if (order)
    throw notDefinite(`its leading ${order} by ${order} block is indefinite, or singular to working precision`);
  return isExact ? matrix : adoptCsr(mirrorLowerTriangle(matrix));
}

export function notHermitian({ row, column }: { row: number; column: number }, isComplex: boolean): KrylovError {
  const [i, j] = [row + 1, column + 1];
  const [property, relation] = isComplex ? ['Hermitian', 'the conjugate of'] : ['symmetric (Hermitian)', 'equal to'];
  return new KrylovError(
    ({ input }) =>
      `${input('weight')} must be ${property}, but entry (${i}, ${j}) is not ${relation} entry (${j}, ${i}), counting from 1.`,
  );
}

export function notPositive(row: number, diagonal: number): KrylovError {
  return notDefinite(`its diagonal entry in row ${row + 1} (counting from 1) is ${diagonal}`);
}

function notDefinite(cause: string): KrylovError {
  return new KrylovError(({ input }) => `${input('weight')} must be positive definite, but ${cause}.`);
}

/** A row of the Cholesky factor, from its first nonzero column on. */
interface FactorRow {
  first: number;
  re: Float64Array;
  im: Float64Array;
}

/** Factors the matrix, scaled to a unit diagonal, as L L* within its envelope, until a pivot fails. */
function firstIndefiniteOrder({ rows, rowPointers, columnIndices, values }: Csr, roots: Float64Array): number | null {
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const factor: FactorRow[] = [];
  for (let i = 0; i < rows; i++) {
    const first = columnIndices[rowPointers[i]];
    const row = { first, re: new Float64Array(i - first + 1), im: new Float64Array(im ? i - first + 1 : 0) };
    for (let p = rowPointers[i]; columnIndices[p] < i; p++) {
      const j = columnIndices[p];
      row.re[j - first] = re[p] / roots[i] / roots[j];
      if (im) row.im[j - first] = im[p] / roots[i] / roots[j];
    }
    let pivot = 1;
    for (let j = first; j < i; j++) pivot -= eliminate(row, factor[j], j);
    if (!(pivot > rows * Number.EPSILON)) return i + 1;
    row.re[i - first] = Math.sqrt(pivot);
    factor.push(row);
  }
  return null;
}

/** Sets l_ij = (m_ij - Σ l_ik conj(l_jk)) / l_jj in `row`, where `above` is row j. Returns |l_ij|². */
function eliminate(row: FactorRow, above: FactorRow, j: number): number {
  const start = Math.max(row.first, above.first);
  const dot = (x: Float64Array, y: Float64Array) => {
    let sum = 0;
    for (let k = start; k < j; k++) sum += x[k - row.first] * y[k - above.first];
    return sum;
  };
  const [at, pivot, isComplex] = [j - row.first, above.re[j - above.first], row.im.length > 0];
  const re = (row.re[at] - dot(row.re, above.re) - (isComplex ? dot(row.im, above.im) : 0)) / pivot;
  const im = isComplex ? (row.im[at] - dot(row.im, above.re) + dot(row.re, above.im)) / pivot : 0;
  row.re[at] = re;
  if (isComplex) row.im[at] = im;
  return re * re + im * im;
}

/** Above double precision, an asymmetry of one rounding would be a real one. */
function mirrorLowerTriangle({ rows, columns, rowPointers, columnIndices, values }: Csr): Csr {
  const [sourceRe, sourceIm] = [realPart(values), imaginaryPart(values)];
  const [is, js, re, im]: number[][] = [[], [], [], []];
  const put = (i: number, j: number, p: number) => {
    is.push(i);
    js.push(j);
    re.push(sourceRe[p]);
    if (sourceIm) im.push(Math.sign(i - j) * sourceIm[p]);
  };
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1] && columnIndices[p] <= i; p++) {
      put(i, columnIndices[p], p);
      if (columnIndices[p] < i) put(columnIndices[p], i, p);
    }
  }
  const mirrored = fromParts(new Float64Array(re), sourceIm && new Float64Array(im));
  return assemble({
    rows,
    columns,
    rowIndices: new Int32Array(is),
    columnIndices: new Int32Array(js),
    values: mirrored,
  });
}
