/**
 * Given B Y = W G with W orthonormal, and F = W* Y, the harmonic Ritz vectors of B in the span of Y are Y z for
 * G* G z = θ G* F z. Those of the smallest |θ| span the dominant invariant subspace of G⁺ F. Any subspace leaves the
 * solver correct, so this one is found in doubles, at any working precision.
 */
import { dominantSchurVectors } from '../../dense/schur.js';
import { GivensRotation } from '../../orthogonal/givens.js';
import { solveUpper } from '../../orthogonal/triangular.js';
import { type Arithmetic, isFiniteScalar } from '../../scalar/arithmetic.js';
import type { Complex } from '../../scalar/doubles.js';
import type { Field } from '../../sparse/vector.js';

/** A part of a unit vector this large outside the others shows that a conjugate pair was split. */
const SPLIT_PAIR = 2 ** -12;

/**
 * The z of `count` vectors, or of one more where that completes a conjugate pair; null if G is singular.
 * G is upper Hessenberg, and both are given by columns, without their trailing zeros.
 */
export function harmonicRitzBasis<S>(
  arithmetic: Arithmetic<S>,
  field: Field,
  G: readonly S[][],
  F: readonly S[][],
  count: number,
): S[][] | null {
  const order = G.length;
  const rotations: GivensRotation<S>[] = [];
  const rotated = (column: readonly S[]) => {
    const entries = Array.from({ length: order + 1 }, (_, i) => column[i] ?? arithmetic.zero);
    for (const [i, rotation] of rotations.entries()) rotation.apply(entries, i);
    return entries;
  };
  const R = G.map((column, j) => {
    const entries = rotated(column);
    rotations.push(new GivensRotation(arithmetic, entries[j], entries[j + 1]));
    return rotations[j].apply(entries, j);
  });
  const quotient = F.map((column) => solveUpper(arithmetic, R, rotated(column).slice(0, order)));
  if (!quotient.every((column) => isFiniteScalar(arithmetic, column[0]))) return null;
  const vectors = dominantSchurVectors(
    quotient.map((column) => column.map((entry) => ({ re: arithmetic.real(entry), im: arithmetic.imaginary(entry) }))),
    count,
  );
  if (field === 'complex') return vectors.map((z) => z.map(({ re, im }) => arithmetic.from(re, im)));
  return realBasis(vectors).map((z) => z.map((entry) => arithmetic.from(entry)));
}

/** Gram-Schmidt with pivoting on the real and imaginary parts. */
function realBasis(vectors: readonly Complex[][]): number[][] {
  const dot = (x: number[], y: number[]) => x.reduce((total, entry, i) => total + entry * y[i], 0);
  let parts = vectors.flatMap((z) => [z.map(({ re }) => re), z.map(({ im }) => im)]);
  const basis: number[][] = [];
  while (basis.length <= vectors.length) {
    const norms = parts.map((part) => Math.sqrt(dot(part, part)));
    const largest = Math.max(...norms);
    if (!(largest > SPLIT_PAIR)) break;
    const q = parts[norms.indexOf(largest)].map((entry) => entry / largest);
    basis.push(q);
    parts = parts.map((part) => {
      const along = dot(q, part);
      return part.map((entry, i) => entry - along * q[i]);
    });
  }
  return basis;
}
