/**
 * MPE and RRE as linear solvers. A cycle sweeps e ← e + P⁻¹ (r - A e) from e = 0, extrapolates, and restarts from the
 * result. In exact arithmetic that is restarted FOM or GMRES with P on the left (Sidi 2017).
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
import { chain, clear, copy, type LinearMap } from '../space/space.js';
import { stationaryMap } from '../stationary/stationary-map.js';

const DEFAULT_ORDER = 10;

const NO_LIMIT: Failure = { code: 'no-limit', mayRestart: true };

class ExtrapolationCycle<S, V> implements Cycle<V> {
  private readonly differences: Differences<S, V>;
  private readonly precondition: LinearMap<V>;
  private readonly sweep: (e: V, out: V) => void;
  private readonly r: V;
  private iterate: V;
  private spare: V;
  /** The last s_k that exists, for k ≥ 1. */
  private last: Combination<S> | null = null;

  constructor(
    private readonly system: System<S, V>,
    private readonly combine: ExtrapolationMethod,
  ) {
    const { space, inner, applyA } = system;
    this.differences = new Differences(inner);
    this.precondition = system.precondition ?? chain(space, []);
    [this.r, this.iterate, this.spare] = [space.allocate(), space.allocate(), space.allocate()];
    this.sweep = stationaryMap(space, applyA, this.precondition, this.r);
  }

  start(residual: V): number {
    const { differences, iterate } = this;
    const { space } = this.system;
    copy(space, residual, this.r);
    this.last = null;
    differences.reset();
    clear(space, iterate);
    differences.push(iterate);
    // The sweep from 0 needs no product.
    this.precondition(residual, iterate);
    differences.push(iterate);
    return differences.isFinite ? space.arithmetic.real(differences.R[0][0]) : NaN;
  }

  step(): Step {
    const { differences } = this;
    this.sweep(this.iterate, this.spare);
    [this.iterate, this.spare] = [this.spare, this.iterate];
    differences.push(this.iterate);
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
    this.precondition(residual, this.spare);
    return this.system.space.arithmetic.real(this.system.inner.norm(this.spare));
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
