/** GMRES (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986): w_k has the least residual in x_0 + K_k. */
import { solveUpper } from '../../orthogonal/triangular.js';
import { euclideanNorm } from '../../scalar/arithmetic.js';
import { DeflatedCycle } from '../deflation/deflated-cycle.js';
import { linearSolver } from '../driver/linear-solver.js';
import type { MethodDefinition } from '../method.js';
import type { Hessenberg, Projection } from '../processes/hessenberg.js';
import type { LinearSolver } from '../types.js';
import { ArnoldiCycle } from './arnoldi-cycle.js';

/** y = argmin ‖β e_1 - H_k y‖ */
export const minimalResidual: Projection = {
  residualNorm: ({ arithmetic, g }) => arithmetic.abs(g[g.length - 1]),
  coefficients: bestCoefficients,
};

/** Rounding up to this many roundings of β cannot matter: a restart would remove it. */
const HARMLESS_BITS = 23;

/**
 * Forming V y spoils the residual by about ε Σ ‖h_j‖ |y_j|. On a singular system y grows without bound while the
 * residual stays, so where that error matters the order with the least residual *and* error is taken.
 */
function bestCoefficients<S>({ arithmetic, R, g, beta, steps }: Hessenberg<S>): S[] {
  let best: { y: S[]; log2Bound: number } | undefined;
  for (let k = R.length; ; k--) {
    const residual = euclideanNorm(arithmetic, g.slice(k));
    if (best && arithmetic.log2Abs(residual) >= best.log2Bound) return best.y;
    const y = solveUpper(arithmetic, R, g.slice(0, k));
    const size = euclideanNorm(
      arithmetic,
      y.map((entry, j) => arithmetic.multiply(entry, steps[j].norm)),
    );
    const log2Bound = arithmetic.log2Abs(arithmetic.add(residual, arithmetic.ldexp(size, -arithmetic.bits)));
    // A solution that overflows is for the restart loop to report.
    if (!(log2Bound < Infinity)) return y;
    if (!best || log2Bound < best.log2Bound) best = { y, log2Bound };
    if (k === 0 || arithmetic.log2Abs(size) <= arithmetic.log2Abs(beta) + HARMLESS_BITS) return best.y;
  }
}

export const gmresMethod: MethodDefinition = {
  name: 'gmres',
  options: ['restart', 'weight', 'side', 'flexible', 'deflate'],
  defaultRestart: 30,
  minimizes: true,
  estimatesResidual: true,
  createCycle: (system) =>
    system.deflation
      ? new DeflatedCycle(system, minimalResidual, system.deflation)
      : new ArnoldiCycle(system, minimalResidual),
};

/**
 * Solves `A x = b` by restarted GMRES, which minimizes the residual over the Krylov space in the weighted norm.
 *
 * @example
 * const { x, converged } = gmres([[2, 1], [0, 3]], [4, 6]); // x = [1, 2]
 */
export const gmres: LinearSolver = /* @__PURE__ */ linearSolver(gmresMethod);
