/** FOM (Saad, Math. Comp. 37, 1981): the residual of w_k in x_0 + K_k is orthogonal to K_k. */
import { solveUpper } from '../../orthogonal/triangular.js';
import { linearSolver } from '../driver/linear-solver.js';
import type { MethodDefinition } from '../method.js';
import type { Projection } from '../processes/hessenberg.js';
import type { LinearSolver } from '../types.js';
import { ArnoldiCycle } from './arnoldi-cycle.js';

/** y solves the square part of H_k y = β e_1, and w_k does not exist where that is singular. */
export const galerkin: Projection = {
  residualNorm({ arithmetic, steps }) {
    const { pivot, rightSide, subdiagonal, isSingular } = steps[steps.length - 1];
    // h_{k+1,k} |y_k|
    return isSingular ? null : arithmetic.abs(arithmetic.multiply(arithmetic.divide(subdiagonal, pivot), rightSide));
  },

  coefficients({ arithmetic, steps, R, g }, isFinal) {
    if (isFinal) return solveUpper(arithmetic, R, g.slice(0, -1));
    const last = steps.findLastIndex((step) => !step.isSingular);
    if (last < 0) return [];
    const { pivot, rightSide } = steps[last];
    const square = [...R.slice(0, last), R[last].with(last, pivot)];
    return solveUpper(arithmetic, square, [...g.slice(0, last), rightSide]);
  },
};

export const fomMethod: MethodDefinition = {
  name: 'fom',
  options: ['restart', 'weight', 'side', 'flexible'],
  defaultRestart: 30,
  minimizes: false,
  estimatesResidual: true,
  createCycle: (system) => new ArnoldiCycle(system, galerkin),
};

/**
 * Solves `A x = b` by the restarted full orthogonalization method. A step may have no iterate: its `history` entry
 * is then `Infinity`, and the method goes on.
 *
 * @example
 * const { x, history } = fom([[0, 1], [-1, 0]], [1, 0]); // x = [0, 1], history = [1, Infinity, 0]
 */
export const fom: LinearSolver<unknown, 'deflate'> = /* @__PURE__ */ linearSolver(fomMethod);
