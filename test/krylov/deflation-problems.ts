import { MatrixBuilder, SparseMatrix } from '../../src/index.js';

/**
 * Block triangular and not normal. Ten eigenvalues have moduli of about 0.001 to 0.01, and are real, in conjugate pairs,
 * or complex; the others lie between 1 and 10.
 */
export function withSmallEigenvalues(n, kind = 'real') {
  const builder = new MatrixBuilder(n, n);
  for (let i = 0; i < n; i++) {
    const size = i < 10 ? 0.001 * (i + 1) : 1 + (9 * i) / n;
    builder.add(i, i, kind === 'complex' ? { re: size, im: (size * ((i % 3) - 1)) / 2 } : size);
    if (i + 10 < n) builder.add(i, i + 10, 0.1);
    if (kind === 'conjugate' && i < 10) builder.add(i, i ^ 1, i % 2 ? -size : size);
  }
  return builder.build();
}

/** Ten matrices, each with a diagonal up to 0.01% larger than the last. */
export function slowlyChanging(A) {
  const diagonal = A.diagonal();
  const change = SparseMatrix.fromDiagonal((diagonal.re ?? diagonal).map((entry, i) => (entry * (i % 11)) / 10));
  return Array.from({ length: 10 }, (_, k) => A.add(change, 1e-4 * k));
}
