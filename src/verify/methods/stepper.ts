/** Steps the families side by side in one space, and measures every identity at each k. */
import { innerProduct } from '../../orthogonal/inner-product.js';
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { DefectNorm } from '../identities/defect-norm.js';
import { type Identity, identitiesFor, type StepState } from '../identities/identities.js';
import { PlainProduct } from '../identities/plain-product.js';
import { isNearRangeLimit, RoundingBound } from '../precision/rounding-bound.js';
import type { WorkingSpace } from '../precision/working-precision.js';
import { functionInput, type VerificationProblem } from '../problem.js';
import { ExtrapolationFamily } from './extrapolation-family.js';
import type { Indicators } from './family.js';
import { type Claims, IterateHistory } from './iterate-history.js';
import { givenIterates, schemeIterates } from './iterates.js';
import { KrylovFamily } from './krylov-family.js';
import { SchemeSystem } from './system.js';

/** A norm as a double, and as a log₂ that cannot underflow. */
export interface Size {
  readonly value: number;
  readonly log2: number;
}

/** What a pass measured at one k. Lists by family have MPE and RRE first. Defects and bounds are log₂. */
export interface StepRecord extends Claims {
  readonly k: number;
  readonly indicators: readonly Indicators[];
  readonly residuals: readonly { readonly galerkin: Size | null; readonly minimal: Size }[];
  /** In the order of `identitiesFor`; empty at k = 0. */
  readonly defects: readonly (number | null)[];
  readonly bound: number;
  readonly condition: number;
  /** An algorithm has stopped although this is not taken for k0, so the step proves nothing. */
  readonly hasBrokenDown: boolean;
  /** The same of Arnoldi alone, which as a rule lasts longer. */
  readonly hasKrylovBrokenDown: boolean;
}

export class Stepper<S, V> {
  /** The state of the last step. */
  state: StepState<S, V>;
  readonly records: StepRecord[] = [];
  private readonly identities: Identity[];
  private readonly extrapolation: ExtrapolationFamily<S, V>;
  private readonly histories: IterateHistory<S, V>[];
  private readonly bound: RoundingBound;
  /** Whether every r_jj so far stood clear of rounding. After one that did not, a small number means nothing. */
  private isClear = true;

  /** Takes step 0. No step from `claimsBefore` on is taken for k0, or for one with a missing iterate. */
  constructor(
    private readonly working: WorkingSpace<S, V>,
    problem: VerificationProblem,
    private readonly claimsBefore = Infinity,
  ) {
    const { extrapolation, linear } = assemble(working, problem);
    const history = new IterateHistory(extrapolation);
    this.identities = identitiesFor(problem.kind);
    this.extrapolation = extrapolation;
    this.histories = linear ? [history, linear.krylov] : [history];
    this.bound = new RoundingBound(history.start, extrapolation.conditioning.noise, functionInput(problem) !== null);
    const indicators = this.histories.map(({ start }) => start);
    this.state = { extrapolation: history, linear, isAtStart: true, ...this.claim(indicators) };
    this.record(indicators, [], -Infinity, 0);
  }

  /** Whether another step can show anything. */
  get canAdvance(): boolean {
    const stopped = this.histories.filter(({ family }) => family.hasStopped).length;
    return !this.state.isLast && (this.records.length === 1 ? stopped === 0 : stopped < this.histories.length);
  }

  advance(): StepRecord {
    const { conditioning } = this.extrapolation;
    const lastCondition = conditioning.condition;
    const indicators = this.histories.map(({ family }) => family.advance());
    const claims = this.claim(indicators);
    for (const history of this.histories) history.update(claims);
    const state = { ...this.state, ...claims, isAtStart: this.state.isAtStart && claims.isMissing };
    this.state = state;
    if (this.hasBrokenDown || (this.working.hasRange && isNearRangeLimit(state))) this.bound.saturate();
    const bound = this.bound.advance(state, indicators[0], conditioning.noise);
    const defects = this.identities.map((identity) => identity.defect(state));
    return this.record(indicators, defects, bound, claims.isLast ? lastCondition : conditioning.condition);
  }

  private get hasBrokenDown(): boolean {
    return !this.state.isLast && this.histories.some(({ family }) => family.hasStopped);
  }

  /** A zero is claimed only where every family sees it. */
  private claim(indicators: readonly Indicators[]): Claims {
    const isLast = indicators.every(({ remainder }) => remainder.isAtRoundingLevel);
    const isMissing = indicators.every(({ pivot }) => pivot.isAtRoundingLevel);
    const mayClaim = this.isClear && this.records.length < this.claimsBefore;
    if (!mayClaim && (isLast || isMissing)) this.bound.saturate();
    this.isClear &&= !indicators[0].remainder.isAtRoundingLevel;
    return { isLast: mayClaim && isLast, isMissing: mayClaim && isMissing };
  }

  private record(indicators: Indicators[], defects: (number | null)[], bound: number, condition: number): StepRecord {
    const { real, log2Abs } = this.extrapolation.metric.arithmetic;
    const { records, hasBrokenDown } = this;
    const { isLast, isMissing, linear } = this.state;
    const flags = {
      isLast,
      isMissing,
      hasBrokenDown,
      hasKrylovBrokenDown: hasBrokenDown && linear?.family.hasStopped === true,
    };
    const sizeOf = (norm: S) => ({ value: real(norm), log2: log2Abs(norm) });
    const residuals = this.histories.map(({ galerkinNorms, minimal }) => ({
      // Null would claim that there is no iterate. Where rounding only keeps it from being formed, the last stands in.
      galerkin: isMissing ? null : sizeOf(galerkinNorms[galerkinNorms.length - 1]),
      minimal: sizeOf(minimal.residualNorm),
    }));
    records.push({ k: records.length, ...flags, indicators, residuals, defects, bound, condition });
    return records[records.length - 1];
  }
}

function assemble<S, V>(
  working: WorkingSpace<S, V>,
  problem: VerificationProblem,
): { extrapolation: ExtrapolationFamily<S, V>; linear: StepState<S, V>['linear'] } {
  const { space } = working;
  const productsFor = (weight: CheckedWeight) =>
    [new DefectNorm(innerProduct(space, weight)), new PlainProduct(working, weight)] as const;
  const given = productsFor(problem.weight);
  if (problem.kind === 'sequence') {
    return { extrapolation: new ExtrapolationFamily(givenIterates(space, problem.sequence), ...given), linear: null };
  }
  const system = new SchemeSystem(space, problem);
  const [metric, plain] = problem.controlWeight ? productsFor(problem.controlWeight) : given;
  const family = new KrylovFamily(system, ...given);
  return {
    extrapolation: new ExtrapolationFamily(schemeIterates(system, metric), metric, plain),
    linear: { krylov: new IterateHistory(family), family },
  };
}
