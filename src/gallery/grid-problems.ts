/**
 * Differential equations on the unit square and cube, with `size` interior points a side and h = 1 / (size + 1).
 * Entries come from + - * / alone, so that every engine gives the same bits.
 */
import { checkInteger, checkNonNegative } from '../arguments.js';
import { invalid } from '../errors.js';
import { positionOf } from '../sparse/csr.js';
import { adoptCsr, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { type RealCsr, realMatrix, type StencilPoint, stencilCsr } from './stencil.js';

export const DEFAULT_WIND = 20;
export const DEFAULT_WAVENUMBER = 10;

/** h² (-Δu + w·∇u) by central differences, in as many dimensions as w has entries. */
function centralDifferences(size: number, w: readonly number[]): RealCsr {
  checkInteger('size', size, 1);
  const stencil: StencilPoint[] = [{ offset: w.map(() => 0), value: 2 * w.length }];
  for (const [axis, speed] of w.entries()) {
    const peclet = speed / (2 * (size + 1));
    for (const step of [-1, 1]) {
      stencil.push({ offset: w.map((_, other) => (other === axis ? step : 0)), value: -1 + step * peclet });
    }
  }
  return stencilCsr(size, stencil);
}

function windVector(wind: number, divisors: readonly number[]): number[] {
  if (!Number.isFinite(wind)) throw invalid('wind', 'a finite number', wind);
  return divisors.map((divisor) => wind / divisor);
}

/** The five-point Laplacian on `size` by `size` interior points of a square: 4 on the diagonal, and -1 for a neighbour. */
export function poisson2d(size: number): SparseMatrix<'real'> {
  return realMatrix(centralDifferences(size, [0, 0]));
}

/** The seven-point Laplacian on `size`³ interior points of a cube: 6 on the diagonal, and -1 for a neighbour. */
export function poisson3d(size: number): SparseMatrix<'real'> {
  return realMatrix(centralDifferences(size, [0, 0, 0]));
}

/** h² (-Δu + w·∇u) on `size` by `size` points of the unit square, with w = `wind` (1, 1/2). Default wind: 20. */
export function convectionDiffusion2d(size: number, wind = DEFAULT_WIND): SparseMatrix<'real'> {
  return realMatrix(centralDifferences(size, windVector(wind, [1, 2])));
}

/** h² (-Δu + w·∇u) on `size`³ points of the unit cube, with w = `wind` (1, 1/2, 1/4). Default wind: 20. */
export function convectionDiffusion3d(size: number, wind = DEFAULT_WIND): SparseMatrix<'real'> {
  return realMatrix(centralDifferences(size, windVector(wind, [1, 2, 4])));
}

/**
 * h² (-Δu - k² u) on `size` by `size` points of the unit square, with the absorbing boundary ∂u/∂n = i k u: complex
 * symmetric, indefinite and not normal. k is the `wavenumber`. Default: 10.
 */
export function helmholtz2d(size: number, wavenumber = DEFAULT_WAVENUMBER): SparseMatrix<'complex'> {
  const kh = checkNonNegative('wavenumber', wavenumber) / (checkInteger('size', size, 1) + 1);
  if (kh > 1e150) throw invalid('The wavenumber', 'small enough for (k h)² to be finite', wavenumber);
  const laplacian = centralDifferences(size, [0, 0]);
  const { rows, rowPointers, values: re } = laplacian;
  const im = new Float64Array(re.length);
  for (let row = 0; row < rows; row++) {
    // Each neighbour on the boundary has the value (1 + i k h) u.
    const onBoundary = 5 - (rowPointers[row + 1] - rowPointers[row]);
    const diagonal = positionOf(laplacian, row, row);
    re[diagonal] -= onBoundary + kh * kh;
    im[diagonal] -= onBoundary * kh;
  }
  return adoptCsr({ ...laplacian, values: { re, im } }) as SparseMatrix<'complex'>;
}

/** The mass matrix of bilinear elements on the same square grid, (h/6) (1 4 1) ⊗ (h/6) (1 4 1): √(u* M u) is the L² norm. */
export function mass2d(size: number): SparseMatrix<'real'> {
  checkInteger('size', size, 1);
  const steps = [-1, 0, 1];
  const factor = (step: number) => (step === 0 ? 4 : 1);
  const denominator = 36 * (size + 1) * (size + 1);
  const stencil = steps.flatMap((dy) =>
    steps.map((dx) => ({ offset: [dx, dy], value: (factor(dx) * factor(dy)) / denominator })),
  );
  return realMatrix(stencilCsr(size, stencil));
}
