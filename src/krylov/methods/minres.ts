/**
 * MINRES (Paige and Saunders, SIAM J. Numer. Anal. 12, 1975): GMRES for a Hermitian A, in the norm √<r, P⁻¹ r>.
 * Lanczos gives A Z_k = V_{k+1} T_k with Z = P⁻¹ V, V* Z = I and a real tridiagonal T_k. Rotations turn T_k into R_k,
 * and the iterate moves along the columns of W = Z R⁻¹.
 */
import { isFiniteScalar, isZero, realScalar } from '../../scalar/arithmetic.js';
import { clear } from '../../space/space.js';
import { linearSolver } from '../driver/linear-solver.js';
import { type Cycle, type Failure, type MethodDefinition, NON_FINITE, type Step, type System } from '../method.js';
import { HermitianMaps, P_NOT_DEFINITE, requireHermitian } from '../processes/hermitian.js';
import { ScaledSystem } from '../processes/scaled-system.js';
import { type RotatedColumn, TridiagonalQr } from '../processes/tridiagonal.js';
import type { LinearSolver } from '../types.js';

const SINGULAR: Failure = { code: 'singular-projection', mayRestart: true };

class MinresCycle<S, V> implements Cycle<V> {
  private readonly scaled: ScaledSystem<S, V>;
  private readonly maps: HermitianMaps<S, V>;
  /** v_{k-1}, v_k and room for v_{k+1}. */
  private v: [V, V, V];
  /** z_k and room for z_{k+1}; without a preconditioner, z is v. */
  private z: [V, V] | null;
  /** w_{k-2} and w_{k-1} */
  private w: [V, V];
  /** The steps since the best iterate. They join the correction only if they lead to a better one. */
  private readonly doubtful: V;
  private hasDoubtful = false;
  /** The residual norm of the best iterate. */
  private estimate = 0;
  private qr: TridiagonalQr<S>;
  private beta: S;
  private failure?: Failure;

  constructor(private readonly system: System<S, V>) {
    const { space } = system;
    this.scaled = new ScaledSystem(system);
    this.maps = new HermitianMaps(space, this.scaled);
    this.v = [space.allocate(), space.allocate(), space.allocate()];
    this.z = system.precondition && [space.allocate(), space.allocate()];
    this.w = [space.allocate(), space.allocate()];
    this.doubtful = space.allocate();
    this.beta = space.arithmetic.zero;
    this.qr = new TridiagonalQr(space.arithmetic, this.beta);
  }

  start(residual: V): number {
    const { space } = this.system;
    this.failure = undefined;
    this.hasDoubtful = false;
    for (const vector of [this.v[1], ...this.w]) clear(space, vector);
    this.scaled.start(residual, this.v[2]);
    const beta = this.normOfNext();
    this.qr = new TridiagonalQr(space.arithmetic, beta);
    this.shift(beta);
    this.estimate = this.scaled.unscale(beta, 0.5);
    return this.estimate;
  }

  step(): Step {
    const { space } = this.system;
    const { arithmetic } = space;
    if (this.failure) return { estimate: NaN, failure: this.failure };
    const [previous, v, next] = this.v;
    const z = this.z?.[0] ?? v;

    // β_{k+1} v_{k+1} = A z_k - β_k v_{k-1} - α_k v_k
    this.maps.applyA(z, next);
    space.combine([arithmetic.one, arithmetic.negate(this.beta)], [next, previous], next);
    const alpha = realScalar(arithmetic, space.dots([z], next)[0]);
    if (!isFiniteScalar(arithmetic, alpha)) return { estimate: NaN, failure: NON_FINITE };
    space.combine([arithmetic.one, arithmetic.negate(alpha)], [next, v], next);
    const beta = this.normOfNext();
    const failure = this.maps.failure ?? this.failure;
    if (failure) return { estimate: NaN, failure };

    const column = this.qr.push(alpha, beta);
    if (!column) return { estimate: this.estimate, failure: SINGULAR };
    this.move(column, z);
    this.shift(beta);
    return { estimate: this.estimate, isLast: column.isLast };
  }

  correction(out: V): boolean {
    return this.scaled.writeCorrection(out);
  }

  measure(residual: V): number {
    this.scaled.scale(residual, this.v[2]);
    return this.scaled.unscale(this.normOfNext(), 0.5);
  }

  /** w_k = (z_k - ε w_{k-2} - δ w_{k-1}) / γ, and e ← e + τ w_k */
  private move({ epsilon, delta, gamma, tau, isBest }: RotatedColumn<S>, z: V): void {
    const { space } = this.system;
    const { one, negate, divide } = space.arithmetic;
    const [w, previous] = this.w;
    space.combine(
      [divide(negate(epsilon), gamma), divide(negate(delta), gamma), divide(one, gamma)],
      [w, previous, z],
      w,
    );
    this.w = [previous, w];
    const [coefficients, vectors] = this.hasDoubtful
      ? [
          [one, tau],
          [this.doubtful, w],
        ]
      : [[tau], [w]];
    this.hasDoubtful = !isBest;
    if (isBest) {
      this.scaled.advance(coefficients, vectors);
      this.estimate = this.scaled.unscale(this.qr.residualNorm, 0.5);
    } else {
      space.combine(coefficients, vectors, this.doubtful);
    }
  }

  /** Preconditions the next v, and returns √<v, P⁻¹ v>. Where that is no norm it sets `failure`, and returns ‖v‖. */
  private normOfNext(): S {
    const { space } = this.system;
    const { arithmetic } = space;
    const [v, z] = [this.v[2], this.z?.[1]];
    if (z) this.maps.precondition?.(v, z);
    const [square] = space.dots([z ?? v], v);
    const isNumber = isFiniteScalar(arithmetic, square);
    if (isNumber && arithmetic.sign(square) > 0) return arithmetic.sqrt(square);
    const norm = arithmetic.sqrt(space.dots([v], v)[0]);
    if (!isZero(arithmetic, norm)) this.failure = isNumber ? P_NOT_DEFINITE : NON_FINITE;
    return norm;
  }

  /** Normalizes the next v and z, and makes them the current ones. */
  private shift(beta: S): void {
    const { space } = this.system;
    const [previous, current, next] = this.v;
    this.v = [current, next, previous];
    this.z &&= [this.z[1], this.z[0]];
    this.beta = beta;
    if (isZero(space.arithmetic, beta)) return;
    space.divide(next, beta);
    if (this.z) space.divide(this.z[0], beta);
  }
}

export const minresMethod: MethodDefinition = {
  name: 'minres',
  options: [],
  defaultRestart: Infinity,
  minimizes: true,
  estimatesResidual: false,
  check: (operators) => requireHermitian('minres', operators),
  createCycle: (system) => new MinresCycle(system),
};

/**
 * Solves `A x = b` by MINRES, for a Hermitian A, definite or not, and a Hermitian positive definite preconditioner.
 * `history` holds √(r* P⁻¹ r), which it minimizes. A matrix that is not Hermitian is an error. Any other breach that
 * the steps reveal ends in `'breakdown'`, and `reason` names it.
 *
 * @example
 * const { x, converged } = minres([[0, 1], [1, 0]], [2, 1]); // x = [1, 2]
 */
export const minres: LinearSolver<unknown, 'restart' | 'weight' | 'side' | 'flexible' | 'deflate'> =
  /* @__PURE__ */ linearSolver(minresMethod);
