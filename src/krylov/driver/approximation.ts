import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { isFiniteScalar } from '../../scalar/arithmetic.js';
import { add, clear, copy, type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import type { Vector } from '../../sparse/vector.js';
import type { Cycle } from '../method.js';

/** A residual above this share of another is no better: an x that swells along a null space gains as much from rounding. */
const REAL_GAIN = 1 - 2 ** -24;

/** The iterate at the last restart, a candidate for the next one, and their true residuals. */
export class Approximation<S, V> {
  /** b - A x for the vector that was evaluated last. */
  readonly residual: V;
  readonly normOfB: number;
  /** The norm of the residual of the accepted iterate. */
  norm: number;
  /** The least `norm` so far. */
  bestNorm: number;
  private readonly space: Space<S, V>;
  private readonly b: V;
  private x: V;
  private candidate: V;
  private candidateNorm = NaN;
  /** The last iterate that made a real gain, saved only once another has been accepted. */
  private saved?: V;
  private savedNorm: number | null = null;

  /** `judge` gives the norm in which convergence is decided. */
  constructor(
    private readonly judge: InnerProduct<S, V>,
    private readonly applyA: LinearMap<V>,
    b: Vector,
  ) {
    const { space } = judge;
    this.space = space;
    this.b = vectorFrom(space, b);
    this.x = space.allocate();
    this.candidate = space.allocate();
    this.residual = space.allocate();
    clear(space, this.x);
    copy(space, this.b, this.residual);
    this.normOfB = space.arithmetic.real(judge.norm(this.b));
    this.norm = this.bestNorm = this.normOfB;
  }

  /** Replaces the initial zero. */
  startFrom(x0: Vector): void {
    this.space.write(x0, this.x);
    this.norm = this.bestNorm = this.evaluate(this.x);
  }

  /** x plus the cycle's correction, for the user. Nothing else changes. */
  preview(cycle: Cycle<V>): Vector {
    return this.space.read(this.formCandidate(cycle) ? this.candidate : this.x);
  }

  /** Makes x plus the cycle's correction the candidate, and returns the norm of its true residual. */
  propose(cycle: Cycle<V>, isSalvage: boolean): number | 'no correction' | 'overflow' {
    const { space } = this;
    if (!this.formCandidate(cycle, isSalvage)) return 'no correction';
    if (!isFiniteScalar(space.arithmetic, space.largestPart(this.candidate))) return 'overflow';
    this.candidateNorm = this.evaluate(this.candidate);
    return this.candidateNorm;
  }

  accept(): void {
    if (this.candidateNorm < REAL_GAIN * (this.savedNorm ?? this.norm)) {
      this.savedNorm = null;
    } else if (this.savedNorm === null) {
      this.saved ??= this.space.allocate();
      this.savedNorm = this.norm;
      copy(this.space, this.x, this.saved);
    }
    [this.x, this.candidate] = [this.candidate, this.x];
    this.norm = this.candidateNorm;
    if (this.norm < this.bestNorm) this.bestNorm = this.norm;
  }

  /** The last accepted iterate, or the first whose residual no later one really beat. */
  result(which: 'last' | 'best'): { x: Vector; residualNorm: number } {
    const { space, saved, savedNorm } = this;
    if (which === 'best' && saved && savedNorm !== null) return { x: space.read(saved), residualNorm: savedNorm };
    return { x: space.read(this.x), residualNorm: this.norm };
  }

  private formCandidate(cycle: Cycle<V>, isSalvage = false): boolean {
    const exists = cycle.correction(this.candidate, isSalvage);
    if (exists) add(this.space, this.candidate, this.x, this.candidate);
    return exists;
  }

  private evaluate(x: V): number {
    const { space, residual } = this;
    const { arithmetic } = space;
    this.applyA(x, residual);
    space.combine([arithmetic.from(-1), arithmetic.one], [residual, this.b], residual);
    return arithmetic.real(this.judge.norm(residual));
  }
}
