/**
 * The recurrences of LSMR (Fong and Saunders, SIAM J. Sci. Comput. 33, 2011), in the paper's symbols. The correction
 * e_k has the least ‖Ā* r̄‖ in the Krylov space of Ā* Ā. The first residual is taken to have norm 1, and no product of
 * two sizes of A is formed, so nothing overflows unless x does.
 */
import { GivensRotation } from '../../orthogonal/givens.js';
import type { Arithmetic } from '../../scalar/arithmetic.js';
import { clear, copy, type Space } from '../../space/space.js';
import type { Bidiagonalization } from '../processes/bidiagonalization.js';

/** How far an iterate is from a solution. */
export interface Misfit {
  /** ‖r̄‖ */
  readonly residual: number;
  /** ‖Ā* r̄‖ / ‖r̄‖, the norm of the gradient of ‖r̄‖. */
  readonly gradient: number;
}

/** The vectors that a cycle writes, in the domain of A. */
export interface LsmrVectors<V> {
  readonly correction: V;
  readonly h: V;
  readonly hBar: V;
}

export class LsmrCycle<S, V> {
  private readonly firstBeta: S;
  private readonly estimator: ResidualEstimator<S>;
  private alphaBar: S;
  private zetaBar: S;
  private rho: S;
  /** The last rotation of the second QR factorization; its length is ρ̄. */
  private bar: GivensRotation<S>;

  /** `process` has just been started, with α and β finite and positive. */
  constructor(
    private readonly space: Space<S, V>,
    private readonly process: Bidiagonalization<S, V>,
    private readonly vectors: LsmrVectors<V>,
  ) {
    const { arithmetic } = space;
    this.firstBeta = process.beta;
    this.estimator = new ResidualEstimator(arithmetic);
    this.alphaBar = this.zetaBar = process.alpha;
    this.rho = arithmetic.one;
    this.bar = new GivensRotation(arithmetic, arithmetic.one, arithmetic.zero);
    copy(space, process.v, vectors.h);
    clear(space, vectors.hBar);
    clear(space, vectors.correction);
  }

  /** Takes in the step that the process has just made, and estimates the misfit of the new iterate. */
  advance(): Misfit {
    const { space, process, rho: rhoBefore, bar: barBefore } = this;
    const { arithmetic } = space;
    const { one, multiply, divide, negate, real } = arithmetic;
    const { correction, h, hBar } = this.vectors;

    const rotation = new GivensRotation(arithmetic, this.alphaBar, process.beta);
    const [rho, theta] = [rotation.length, multiply(rotation.sine, process.alpha)];
    const thetaBar = multiply(barBefore.sine, rho);
    const bar = new GivensRotation(arithmetic, multiply(barBefore.cosine, rho), theta);
    const zeta = multiply(bar.cosine, this.zetaBar);
    this.alphaBar = multiply(rotation.cosine, process.alpha);
    this.zetaBar = negate(multiply(bar.sine, this.zetaBar));
    [this.rho, this.bar] = [rho, bar];

    // h̄ ← h - θ̄ ρ / (ρ_old ρ̄_old) h̄;  e ← e + ζ / (ρ ρ̄) h̄;  h ← v - (θ / ρ) h
    space.combine([negate(multiply(divide(thetaBar, rhoBefore), divide(rho, barBefore.length))), one], [hBar, h], hBar);
    space.combine(
      [one, multiply(divide(zeta, rho), divide(this.firstBeta, bar.length))],
      [correction, hBar],
      correction,
    );
    space.combine([negate(divide(theta, rho)), one], [h, process.v], h);

    const share = real(this.estimator.advance(rotation, thetaBar, bar.length, zeta));
    return { residual: share * real(this.firstBeta), gradient: share > 0 ? Math.abs(real(this.zetaBar)) / share : 0 };
  }
}

/** ‖r̄_k‖ / ‖r̄_0‖ from a third QR factorization, with no work on vectors. */
class ResidualEstimator<S> {
  private betaDoubleDot: S;
  private betaDot: S;
  private rhoDot: S;
  private tauTilde: S;
  private thetaTilde: S;
  private zeta: S;

  constructor(private readonly arithmetic: Arithmetic<S>) {
    this.betaDoubleDot = this.rhoDot = arithmetic.one;
    this.betaDot = this.tauTilde = this.thetaTilde = this.zeta = arithmetic.zero;
  }

  advance(rotation: GivensRotation<S>, thetaBar: S, rhoBar: S, zeta: S): S {
    const { zero, multiply, divide, subtract, hypot } = this.arithmetic;
    const [betaHat, betaDoubleDot] = rotation.apply([this.betaDoubleDot, zero]);
    const tilde = new GivensRotation(this.arithmetic, this.rhoDot, thetaBar);
    this.tauTilde = divide(subtract(this.zeta, multiply(this.thetaTilde, this.tauTilde)), tilde.length);
    [this.thetaTilde, this.rhoDot] = tilde.apply([zero, rhoBar]);
    [, this.betaDot] = tilde.apply([this.betaDot, betaHat]);
    [this.betaDoubleDot, this.zeta] = [betaDoubleDot, zeta];
    const tauDot = divide(subtract(zeta, multiply(this.thetaTilde, this.tauTilde)), this.rhoDot);
    return hypot(subtract(this.betaDot, tauDot), betaDoubleDot);
  }
}
