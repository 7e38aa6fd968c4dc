/** The classical splittings of A = L + D + U. */
import { KrylovError } from '../errors.js';
import type { Stage } from '../space/stage.js';
import { type Csr, diagonalOf } from '../sparse/csr.js';
import { strictTriangle } from '../sparse/triangle.js';
import { imaginaryPart, realPart, type Vector } from '../sparse/vector.js';

export type RelaxationType = 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor';

export function relaxation(A: Csr, type: RelaxationType, omega: number): Stage[] {
  const diagonal = nonzeroDiagonal(A, type);
  // P = D / ω
  if (type === 'jacobi') return [{ kind: 'divide', diagonal, factor: omega }];
  // P = D / ω + L
  const forward: Stage = { kind: 'lower', triangle: strictTriangle(A, 'lower'), diagonal, omega };
  if (type !== 'ssor') return [forward];
  // P = ω / (2 - ω) · (D / ω + L) D⁻¹ (D / ω + U)
  const backward: Stage = { kind: 'upper', triangle: strictTriangle(A, 'upper'), diagonal, omega };
  return [forward, { kind: 'multiply', diagonal, factor: (2 - omega) / omega, omega }, backward];
}

export function nonzeroDiagonal(A: Csr, type: string): Vector {
  const diagonal = diagonalOf(A);
  const [re, im] = [realPart(diagonal), imaginaryPart(diagonal)];
  let row = re.indexOf(0);
  while (row >= 0 && im?.[row]) row = re.indexOf(0, row + 1);
  if (row < 0) return diagonal;
  throw zeroOnDiagonal(row, type);
}

export function zeroOnDiagonal(row: number, type: string): KrylovError {
  return new KrylovError(
    ({ splitting, ordinal }) =>
      `${splitting(type)} divides by the diagonal of A, which is zero in row ${ordinal(row)} (counting from 1). ` +
      `Use ${splitting('ilut', 'richardson')}, which need no diagonal.`,
  );
}
