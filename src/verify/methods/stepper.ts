/** Steps the families side by side in one space, and measures every identity at each k. */
import { innerProduct } from '../../orthogonal/inner-product.js';
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { DefectNorm } from '../identities/defect-norm.js';
import { type Identity, identitiesFor, type Scene } from '../identities/identities.js';
import { PlainProduct } from '../identities/plain-product.js';
import { isNearRangeLimit, RoundingBound } from '../precision/rounding-bound.js';
import type { Workbench } from '../precision/working-precision.js';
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
  readonly isLost: boolean;
  /** The same of Arnoldi alone, which as a rule lasts longer. */
  readonly isKrylovLost: boolean;
}

export class Stepper<S, V> {
  /** The scene of the last step. */
  scene: Scene<S, V>;
  readonly records: StepRecord[] = [];
  private readonly identities: Identity[];
  private readonly extrapolation: ExtrapolationFamily<S, V>;
  private readonly tracks: IterateHistory<S, V>[];
  private readonly bound: RoundingBound;
  /** Whether every r_jj so far stood clear of rounding. After one that did not, a small number means nothing. */
  private isClear = true;

  /** Takes step 0. No step from `claimsBefore` on is taken for k0, or for one with a missing iterate. */
  constructor(
    private readonly bench: Workbench<S, V>,
    subject: VerificationProblem,
    private readonly claimsBefore = Infinity,
  ) {
    const { extrapolation, linear } = assemble(bench, subject);
    const track = new IterateHistory(extrapolation);
    this.identities = identitiesFor(subject.kind);
    this.extrapolation = extrapolation;
    this.tracks = linear ? [track, linear.krylov] : [track];
    this.bound = new RoundingBound(track.start, extrapolation.conditioning.noise, functionInput(subject) !== null);
    const indicators = this.tracks.map(({ start }) => start);
    this.scene = { extrapolation: track, linear, isStill: true, ...this.claim(indicators) };
    this.record(indicators, [], -Infinity, 0);
  }

  /** Whether another step can show anything. */
  get canAdvance(): boolean {
    const stopped = this.tracks.filter(({ family }) => family.hasStopped).length;
    return !this.scene.isLast && (this.records.length === 1 ? stopped === 0 : stopped < this.tracks.length);
  }

  advance(): StepRecord {
    const { conditioning } = this.extrapolation;
    const lastCondition = conditioning.condition;
    const indicators = this.tracks.map(({ family }) => family.advance());
    const claims = this.claim(indicators);
    for (const track of this.tracks) track.follow(claims);
    const scene = { ...this.scene, ...claims, isStill: this.scene.isStill && claims.isMissing };
    this.scene = scene;
    if (this.isLost || (this.bench.hasRange && isNearRangeLimit(scene))) this.bound.exhaust();
    const bound = this.bound.advance(scene, indicators[0], conditioning.noise);
    const defects = this.identities.map((identity) => identity.defect(scene));
    return this.record(indicators, defects, bound, claims.isLast ? lastCondition : conditioning.condition);
  }

  private get isLost(): boolean {
    return !this.scene.isLast && this.tracks.some(({ family }) => family.hasStopped);
  }

  /** A zero is claimed only where every family sees it. */
  private claim(indicators: readonly Indicators[]): Claims {
    const isLast = indicators.every(({ remainder }) => remainder.isAtRoundingLevel);
    const isMissing = indicators.every(({ pivot }) => pivot.isAtRoundingLevel);
    const mayClaim = this.isClear && this.records.length < this.claimsBefore;
    if (!mayClaim && (isLast || isMissing)) this.bound.exhaust();
    this.isClear &&= !indicators[0].remainder.isAtRoundingLevel;
    return { isLast: mayClaim && isLast, isMissing: mayClaim && isMissing };
  }

  private record(indicators: Indicators[], defects: (number | null)[], bound: number, condition: number): StepRecord {
    const { real, log2Abs } = this.extrapolation.ruler.arithmetic;
    const { records, isLost } = this;
    const { isLast, isMissing, linear } = this.scene;
    const flags = { isLast, isMissing, isLost, isKrylovLost: isLost && linear?.family.hasStopped === true };
    const sizeOf = (norm: S) => ({ value: real(norm), log2: log2Abs(norm) });
    const residuals = this.tracks.map(({ galerkinNorms, minimal }) => ({
      // Null would claim that there is no iterate. Where rounding only keeps it from being formed, the last stands in.
      galerkin: isMissing ? null : sizeOf(galerkinNorms[galerkinNorms.length - 1]),
      minimal: sizeOf(minimal.residualNorm),
    }));
    records.push({ k: records.length, ...flags, indicators, residuals, defects, bound, condition });
    return records[records.length - 1];
  }
}

function assemble<S, V>(
  bench: Workbench<S, V>,
  subject: VerificationProblem,
): { extrapolation: ExtrapolationFamily<S, V>; linear: Scene<S, V>['linear'] } {
  const { space } = bench;
  const instruments = (weight: CheckedWeight) =>
    [new DefectNorm(innerProduct(space, weight)), new PlainProduct(bench, weight)] as const;
  const given = instruments(subject.weight);
  if (subject.kind === 'sequence') {
    return { extrapolation: new ExtrapolationFamily(givenIterates(space, subject.sequence), ...given), linear: null };
  }
  const system = new SchemeSystem(space, subject);
  const [ruler, plain] = subject.controlWeight ? instruments(subject.controlWeight) : given;
  const family = new KrylovFamily(system, ...given);
  return {
    extrapolation: new ExtrapolationFamily(schemeIterates(system, ruler), ruler, plain),
    linear: { krylov: new IterateHistory(family), family },
  };
}
