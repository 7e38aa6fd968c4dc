/** Steps the two families side by side from one start, and measures every identity at each k. */
import { add, subtract } from '../../space/space.js';
import { type Identity, identitiesFor, type StepState } from '../identities/identities.js';
import { isNearRangeLimit, RoundingBound } from '../precision/rounding-bound.js';
import { functionInput } from '../problem.js';
import { RelatedMethods } from '../related/related-methods.js';
import type { PassContext } from './context.js';
import { ExtrapolationFamily } from './extrapolation-family.js';
import { type Indicators, MEMBERS, type Member } from './family.js';
import { type Claims, IterateHistory } from './iterate-history.js';
import { givenIterates, SchemeIterates } from './iterates.js';
import { KrylovFamily } from './krylov-family.js';
import type { BranchRecord, Position } from './records.js';
import { valuesOf } from './values.js';

/** What a linear system adds to a sequence. */
interface LinearPart<S, V> {
  readonly iterates: SchemeIterates<S, V>;
  readonly family: KrylovFamily<S, V>;
  readonly krylov: IterateHistory<S, V>;
  readonly related: RelatedMethods<S, V> | null;
}

/**
 * A run has one branch until its first restart, and then two: FOM and MPE go on from their iterates, and GMRES and RRE
 * from theirs. The identities tie together methods with the same start, so each branch runs all four.
 */
export class Branch<S, V> {
  private readonly identities: Identity[];
  private readonly extrapolation: ExtrapolationFamily<S, V>;
  private readonly linear: LinearPart<S, V> | null = null;
  private readonly histories: IterateHistory<S, V>[];
  private state: StepState<S, V>;
  private bound: RoundingBound;
  /** The starts of a later cycle, and the second less the first. */
  private restarts?: { extrapolation: V; krylov: V; gap: V };
  /** Whether every r_jj of this cycle stood clear of rounding. After one that did not, a small number means nothing. */
  private isClear = true;
  /** Whether rounding has explained every gap between the families so far. */
  private isGapRounding = true;
  private hasStepped = false;

  constructor(private readonly context: PassContext<S, V>) {
    const { given, extrapolating } = context;
    this.identities = identitiesFor(context.problem);
    if (context.system === null) {
      this.extrapolation = new ExtrapolationFamily(givenIterates(context.problem, given.metric), given);
    } else {
      const { problem, system } = context;
      const [iterates, family] = [new SchemeIterates(system, extrapolating.metric), new KrylovFamily(system, given)];
      const related = problem.related && new RelatedMethods(system, extrapolating.metric, problem, problem.related);
      this.extrapolation = new ExtrapolationFamily(iterates, extrapolating);
      this.linear = { iterates, family, krylov: new IterateHistory(family), related };
    }
    this.histories = [new IterateHistory(this.extrapolation), ...(this.linear ? [this.linear.krylov] : [])];
    [this.state, this.bound] = this.beginCycle(MEMBERS, -Infinity);
  }

  /** Whether the branch has reached k0. */
  get hasEnded(): boolean {
    return this.state.isLast;
  }

  /** Whether another step of this cycle can show anything. */
  get canAdvance(): boolean {
    const stopped = this.histories.filter(({ family }) => family.hasStopped).length;
    return !this.hasEnded && (this.hasStepped ? stopped < this.histories.length : stopped === 0);
  }

  /** Step 0 of the first cycle. */
  recordStart(position: Position): BranchRecord {
    const indicators = this.histories.map(({ start }) => start);
    this.state = { ...this.state, ...this.claim(indicators, position) };
    return this.record(position, indicators, { defects: [], bound: -Infinity, condition: 0 });
  }

  advance(position: Position): BranchRecord {
    const { conditioning } = this.extrapolation;
    const lastCondition = conditioning.condition;
    const indicators = this.histories.map(({ family }) => family.advance());
    const claims = this.claim(indicators, position);
    for (const history of this.histories) history.update(claims);
    const stepped = { ...this.state, ...claims, isAtStart: this.state.isAtStart && claims.isMissing };
    const state = { ...stepped, related: this.linear?.related?.advance(stepped) };
    this.state = state;
    this.hasStepped = true;
    if (this.hasBrokenDown || (this.context.working.hasRange && isNearRangeLimit(state))) this.bound.saturate();
    const bound = this.bound.advance(state, indicators[0], conditioning.noise);
    const defects = this.identities.map((identity) => identity.defect(state));
    this.isGapRounding &&= this.identities.every(
      ({ role }, i) => role !== 'equivalence' || (defects[i] ?? bound) <= bound,
    );
    const condition = claims.isLast ? lastCondition : conditioning.condition;
    return this.record(position, indicators, { defects, bound, condition });
  }

  /** Begins a cycle in which each family starts from the last iterate that its `member` had in `source`. */
  restartFrom(source: Branch<S, V>, member: Member): void {
    const { space } = this.context.working;
    this.restarts ??= { extrapolation: space.allocate(), krylov: space.allocate(), gap: space.allocate() };
    const { extrapolation, krylov, gap } = this.restarts;
    for (const [i, start] of [extrapolation, krylov].entries()) {
      const history = source.histories[i];
      add(space, history.family.x0, history.lastCorrection(member), start);
    }
    subtract(space, krylov, extrapolation, gap);
    // The gap between the starts is a sample of their rounding error, unless it is too large to be one.
    this.isGapRounding = source.isGapRounding;
    this.linear?.iterates.restart(extrapolation, this.isGapRounding ? krylov : extrapolation);
    this.linear?.family.restart(krylov);
    for (const history of this.histories) history.restart();
    [this.state, this.bound] = this.beginCycle([member], source.bound.value);
    this.isClear = !this.histories[0].start.remainder.isAtRoundingLevel;
    this.hasStepped = false;
  }

  private beginCycle(members: readonly Member[], leastBound: number): [StepState<S, V>, RoundingBound] {
    const { linear, histories, restarts } = this;
    const state = {
      extrapolation: histories[0],
      linear: linear && { krylov: linear.krylov, family: linear.family, startGap: restarts?.gap ?? null },
      members,
      isAtStart: true,
      isLast: false,
      isMissing: false,
    };
    linear?.related?.start(state);
    const isOnlyPass = functionInput(this.context.problem) !== null;
    return [
      state,
      new RoundingBound(histories[0].start, this.extrapolation.conditioning.noise, isOnlyPass, leastBound),
    ];
  }

  private get hasBrokenDown(): boolean {
    return !this.state.isLast && this.histories.some(({ family }) => family.hasStopped);
  }

  /** A zero is claimed only where every family sees it. */
  private claim(indicators: readonly Indicators[], { index }: Position): Claims {
    const isLast = indicators.every(({ remainder }) => remainder.isAtRoundingLevel);
    const isMissing = indicators.every(({ pivot }) => pivot.isAtRoundingLevel);
    const mayClaim = this.isClear && index < this.context.claimsBefore;
    if (!mayClaim && (isLast || isMissing)) this.bound.saturate();
    this.isClear &&= !indicators[0].remainder.isAtRoundingLevel;
    return { isLast: mayClaim && isLast, isMissing: mayClaim && isMissing };
  }

  private record(
    position: Position,
    indicators: Indicators[],
    measured: Pick<BranchRecord, 'defects' | 'bound' | 'condition'>,
  ): BranchRecord {
    const { context, state, hasBrokenDown } = this;
    const { real, log2Abs } = context.working.space.arithmetic;
    const { isLast, isMissing, linear } = state;
    const sizeOf = (norm: S) => ({ value: real(norm), log2: log2Abs(norm) });
    return {
      ...position,
      ...measured,
      isLast,
      isMissing,
      hasBrokenDown,
      hasKrylovBrokenDown: hasBrokenDown && linear?.family.hasStopped === true,
      indicators,
      residuals: this.histories.map(({ galerkinNorms, minimal }) => ({
        // Null would claim that there is no iterate. Where rounding only keeps it from being formed, the last stands in.
        galerkin: isMissing ? null : sizeOf(galerkinNorms[galerkinNorms.length - 1]),
        minimal: sizeOf(minimal.residualNorm),
      })),
      values: context.problem.keepsValues
        ? valuesOf(context.working, this.histories, state.members, position.k, this.extrapolation.R[position.k])
        : undefined,
    };
  }
}
