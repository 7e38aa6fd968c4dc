/** Real and complex matrices for ml-matrix, which is real: a + i b is held as [[a, -b], [b, a]]. */
import { Matrix } from 'ml-matrix';

/** The two parts of a dense input or of a SparseMatrix, read from its arrays. */
export function partsOf(A) {
  if (!A.rowPointers) {
    const re = new Matrix(A.re ?? A);
    return { re, im: A.im ? new Matrix(A.im) : Matrix.zeros(re.rows, re.columns) };
  }
  const [re, im] = [Matrix.zeros(A.rows, A.columns), Matrix.zeros(A.rows, A.columns)];
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      re.set(i, A.columnIndices[p], (A.values.re ?? A.values)[p]);
      im.set(i, A.columnIndices[p], A.values.im?.[p] ?? 0);
    }
  }
  return { re, im };
}

export function realForm(A) {
  const { re, im } = partsOf(A);
  const { rows, columns } = re;
  return Matrix.zeros(2 * rows, 2 * columns)
    .setSubMatrix(re, 0, 0)
    .setSubMatrix(re, rows, columns)
    .setSubMatrix(im, rows, 0)
    .setSubMatrix(im.neg(), 0, columns);
}

/** The column on which a real form acts. */
export const stacked = (v) => Matrix.columnVector([...(v.re ?? v), ...(v.im ?? Array.from(v, () => 0))]);
