/** Anderson acceleration against GMRES, CG against MPE, and MINRES against RRE. */
import { mpeCombination } from '../../extrapolation/mpe.js';
import { rreCombination } from '../../extrapolation/rre.js';
import { cgMethod } from '../../krylov/methods/cg.js';
import { minresMethod } from '../../krylov/methods/minres.js';
import { add } from '../../space/space.js';
import { type DefectNorm, EXACT, FAILED, relativeTo } from '../identities/defect-norm.js';
import type { StepState } from '../identities/identities.js';
import { ODD_SCALE } from '../identities/plain-product.js';
import { isDefined } from '../identities/relations.js';
import type { Member } from '../methods/family.js';
import type { SchemeSystem } from '../methods/system.js';
import type { LinearProblem } from '../problem.js';
import { type Hypothesis, holdsForCg } from './hypothesis.js';
import { type Approximation, andersonAcceleration, extrapolationInP, type Solver, shortRecurrence } from './solvers.js';

export type RelatedName = 'anderson-gmres' | 'cg-mpe' | 'minres-rre';

/** Both are log₂, and relative. */
export interface Comparison {
  readonly defect: number;
  /** The rounding error of the related method. */
  readonly error: number;
}

/** Those that apply at a step. */
export type Comparisons = Partial<Record<RelatedName, Comparison>>;

/**
 * These methods lose accuracy in ways of their own, as Lanczos vectors lose their orthogonality. So each runs twice,
 * the second time on a scaled and disturbed residual, and the distance between the two is taken for its error.
 */
class RepeatedSolver<S, V> {
  private readonly solvers: [Solver<S, V>, Solver<S, V>];

  constructor(create: () => Solver<S, V>) {
    this.solvers = [create(), create()];
  }

  start(residual: V, scaledResidual: V): void {
    this.solvers[0].start(residual);
    this.solvers[1].start(scaledResidual);
  }

  /** Takes a step, and measures it against `expected`, relative to 2^reference or, if larger, to its own size. */
  compare(expected: V | undefined, metric: DefectNorm<S, V>, reference: number): Comparison {
    const steps = this.solvers.map((solver) => solver.advance());
    const [actual, again] = steps.map((step) => step?.correction);
    if (!actual || !again || !expected) return { defect: FAILED, error: !actual === !again ? EXACT : FAILED };
    const { from, bits } = metric.arithmetic;
    const size = Math.max(reference, metric.log2Norm(actual));
    const drift = metric.log2Norm(metric.combination([from(ODD_SCALE), from(-1)], [actual, again]));
    // Where large terms cancel, both runs can lose the same digits and still agree.
    const error = Math.max(drift, (steps[0]?.log2Terms ?? EXACT) - bits);
    return { defect: metric.vectorDefect(actual, expected, size), error: relativeTo(error, size) };
  }
}

/** Each method starts a cycle where the one that it is compared with does. */
export class RelatedMethods<S, V> {
  private readonly anderson: RepeatedSolver<S, V>;
  private readonly hermitian: Record<Member, RepeatedSolver<S, V>> | null = null;
  /** Where the weight is P but for rounding, these stand in for the run's own MPE and RRE. */
  private readonly inP: Record<Member, Solver<S, V>> | null = null;
  private readonly scratch: [V, V];
  private hasStagnated = false;
  /** Whether CG's pivots, the ratios of det H_k = 1 / γ_k to the one before, have existed and had one sign. */
  private isDefinite = true;
  private signs = { pivot: 0, determinant: 1 };

  /** `metric` is that of MPE and RRE. Anderson shares it, so that a control run separates it from GMRES. */
  constructor(
    private readonly system: SchemeSystem<S, V>,
    private readonly metric: DefectNorm<S, V>,
    { steps, controlWeight }: LinearProblem,
    hypothesis: Hypothesis,
  ) {
    this.anderson = new RepeatedSolver(() => andersonAcceleration(system, metric.inner, steps));
    this.scratch = [system.space.allocate(), system.space.allocate()];
    if (!holdsForCg(hypothesis)) return;
    this.hermitian = {
      galerkin: new RepeatedSolver(() => shortRecurrence(system, cgMethod)),
      minimal: new RepeatedSolver(() => shortRecurrence(system, minresMethod)),
    };
    if (hypothesis.code === 'weight-is-p' || controlWeight) return;
    this.inP = {
      galerkin: extrapolationInP(system, mpeCombination),
      minimal: extrapolationInP(system, rreCombination),
    };
  }

  start({ extrapolation, linear, members }: StepState<S, V>): void {
    this.hasStagnated = false;
    this.isDefinite = true;
    // CG remembers the sign of its first pivot through a restart.
    this.signs.determinant = 1;
    if (linear && members.includes('minimal')) this.anderson.start(...this.residualsAt(linear.family.x0));
    if (!this.hermitian) return;
    const residuals = this.residualsAt(extrapolation.family.x0);
    for (const member of members) {
      this.hermitian[member].start(...residuals);
      this.inP?.[member].start(residuals[0]);
    }
  }

  advance(state: StepState<S, V>): Comparisons {
    const takes = (member: Member) => state.members.includes(member);
    return {
      'anderson-gmres': takes('minimal') ? this.compareAnderson(state) : undefined,
      'cg-mpe': takes('galerkin') ? this.compareHermitian('galerkin', state) : undefined,
      'minres-rre': takes('minimal') ? this.compareHermitian('minimal', state) : undefined,
    };
  }

  /** x_{k+1} = T w_k + d = w_k + r_k, up to the first step at which GMRES stagnates. Anderson then has no new direction. */
  private compareAnderson(state: StepState<S, V>): Comparison | undefined {
    const { linear } = state;
    const applies = !this.hasStagnated && isDefined('minimal', state);
    this.hasStagnated ||= state.isMissing;
    if (!applies || !linear) return undefined;
    const { metric } = linear.family;
    const { correction, residual } = linear.krylov.minimal;
    const [expected] = this.scratch;
    add(this.system.space, correction, residual, expected);
    return this.anderson.compare(expected, metric, Math.max(metric.log2Norm(correction), metric.log2Norm(residual)));
  }

  private compareHermitian(member: Member, state: StepState<S, V>): Comparison | undefined {
    const { metric, hermitian, inP } = this;
    const { extrapolation, isAtStart } = state;
    if (!hermitian) return undefined;
    const own = extrapolation[member];
    const partner = inP ? inP[member].advance() : own;
    if (member === 'galerkin') this.isDefinite &&= !state.isMissing && this.keepsSign(partner);
    if (!isDefined(member, state) || (member === 'galerkin' && !this.isDefinite)) return undefined;
    const reference = isAtStart || !own ? extrapolation.log2FirstNorm : metric.log2Norm(own.correction);
    return hermitian[member].compare(partner?.correction, metric, reference);
  }

  /** CG rightly stops at a pivot of the other sign, which shows that A is indefinite. MPE tells that independently. */
  private keepsSign(mpe: Approximation<S, V> | null): boolean {
    const last = mpe?.gamma?.at(-1);
    if (last === undefined) return false;
    const determinant = this.metric.arithmetic.sign(last);
    const pivot = determinant * this.signs.determinant;
    this.signs = { pivot: this.signs.pivot || pivot, determinant };
    return pivot === this.signs.pivot;
  }

  /** b - A x, and the same scaled and disturbed. */
  private residualsAt(x: V): [V, V] {
    const { system } = this;
    const [residual, scaled] = this.scratch;
    system.writePlainResidual(x, residual);
    system.disturb(residual, scaled);
    system.space.combine([system.space.arithmetic.from(ODD_SCALE)], [scaled], scaled);
    return this.scratch;
  }
}
