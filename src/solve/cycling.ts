/**
 * MPE and RRE as linear solvers. A cycle sweeps e ← e + P⁻¹ (r - A e) from e = 0, extrapolates, and restarts from the
 * result. In exact arithmetic that is restarted FOM or GMRES with P on the left (Sidi 2017).
 *
 * Only the differences of the sweeps are needed, and they are swept themselves: u_0 = P⁻¹ r and u ← u - P⁻¹ A u.
 * That saves forming the iterates, and the digits that their subtraction would cancel.
 */
import { Differences } from '../extrapolation/differences.js';
import { mpeCombination } from '../extrapolation/mpe.js';
import { rreCombination } from '../extrapolation/rre.js';
import { type Combination, type ExtrapolationMethod, writeCorrection } from '../extrapolation/unified.js';
import {
  type Cycle,
  type Failure,
  type MethodDefinition,
  NON_FINITE,
  type Step,
  type System,
} from '../krylov/method.js';
import { copy } from '../space/space.js';

const DEFAULT_ORDER = 10;

const NO_LIMIT: Failure = { code: 'no-limit', mayRestart: true };

class ExtrapolationCycle<S, V> implements Cycle<V> {
  private readonly differences: Differences<S, V>;
  /** The last difference, and room for the next. */
  private u: V;
  private spare: V;
  /** A u, where there is a P. */
  private image?: V;
  /** The last s_k that exists, for k ≥ 1. */
  private last: Combination<S> | null = null;

  constructor(
    private readonly system: System<S, V>,
    private readonly combine: ExtrapolationMethod,
  ) {
    const { space, inner } = system;
    this.differences = new Differences(inner);
    [this.u, this.spare] = [space.allocate(), space.allocate()];
  }

  start(residual: V): number {
    const { differences } = this;
    const { space, precondition } = this.system;
    this.last = null;
    differences.reset();
    if (precondition) precondition(residual, this.u);
    else copy(space, residual, this.u);
    differences.pushDifference(this.u);
    return differences.isFinite ? space.arithmetic.real(differences.R[0][0]) : NaN;
  }

  step(): Step {
    const { differences } = this;
    this.sweep();
    differences.pushDifference(this.u);
    if (!differences.isFinite) return { estimate: NaN, failure: NON_FINITE };
    const combination = this.combine(differences);
    this.last = combination ?? this.last;
    const estimate = combination ? this.system.space.arithmetic.real(combination.residualNorm) : Infinity;
    if (!differences.isDependent) return { estimate };
    // At k0 the MPE iterate is the solution, so without one I - T is singular.
    return { estimate, isLast: true, failure: mpeCombination(differences) ? undefined : NO_LIMIT };
  }

  correction(out: V): boolean {
    if (this.last) writeCorrection(this.differences, this.last.gamma, out);
    return this.last !== null;
  }

  measure(residual: V): number {
    const { space, inner, precondition } = this.system;
    precondition?.(residual, this.spare);
    return space.arithmetic.real(inner.norm(precondition ? this.spare : residual));
  }

  private sweep(): void {
    const { u, spare: next } = this;
    const { space, applyA, precondition } = this.system;
    if (precondition) {
      this.image ??= space.allocate();
      applyA(u, this.image);
      precondition(this.image, next);
    } else {
      applyA(u, next);
    }
    space.combine([space.arithmetic.from(-1), space.arithmetic.one], [next, u], next);
    [this.u, this.spare] = [next, u];
  }
}

export const mpeMethod: MethodDefinition = {
  name: 'mpe',
  options: ['restart', 'weight'],
  defaultRestart: DEFAULT_ORDER,
  minimizes: false,
  estimatesResidual: false,
  createCycle: (system) => new ExtrapolationCycle(system, mpeCombination),
};

export const rreMethod: MethodDefinition = {
  name: 'rre',
  options: ['restart', 'weight'],
  defaultRestart: DEFAULT_ORDER,
  minimizes: true,
  estimatesResidual: false,
  createCycle: (system) => new ExtrapolationCycle(system, rreCombination),
};
