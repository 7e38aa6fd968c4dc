import { isFiniteScalar } from '../../scalar/arithmetic.js';
import { add, clear, copy, type LinearMap, type Space } from '../../space/space.js';
import type { Vector } from '../../sparse/vector.js';
import type { Cycle } from '../method.js';
import type { SystemMaps } from './prepared-system.js';
import type { Assessment, StoppingRule } from './stopping-rule.js';

/** A residual above this share of another is no better: an x that grows along a null space gains as much from rounding. */
const REAL_GAIN = 1 - 2 ** -24;

/** The iterate at the last restart, a candidate for the next one, and their true residuals. */
export class Approximation<S, V> {
  /** b - A x for the vector that was evaluated last. */
  readonly residual: V;
  /** Of the accepted iterate. */
  assessment: Assessment;
  /** The least merit so far. */
  bestMerit: number;
  private readonly space: Space<S, V>;
  private x: V;
  private candidate: V;
  private candidateAssessment: Assessment;
  /** The last iterate that made a real gain, saved only once another has been accepted. */
  private saved?: V;
  private savedAssessment: Assessment | null = null;
  /** Whose residual `residual` is, and its entries if they have been read. */
  private evaluated: { x: V; entries?: Vector } | null;

  constructor(
    private readonly maps: SystemMaps<S, V>,
    private readonly applyA: LinearMap<V>,
    private readonly rule: StoppingRule<S, V>,
    private readonly b: V,
    x0: Vector | null,
  ) {
    const { space } = maps;
    this.space = space;
    [this.x, this.candidate, this.residual] = [space.allocate(), space.allocate(), space.allocate()];
    this.evaluated = { x: this.x };
    if (x0) {
      space.write(x0, this.x);
      this.evaluate(this.x, applyA);
    } else {
      clear(space, this.x);
      copy(space, b, this.residual);
    }
    this.assessment = this.candidateAssessment = this.assess(
      this.x,
      x0 ? space.largestPart(this.x) : space.arithmetic.zero,
    );
    this.bestMerit = this.assessment.merit;
  }

  /** x plus the cycle's correction, for the user. Nothing else changes. */
  preview(cycle: Cycle<V>): Vector {
    return this.space.read(this.formCandidate(cycle) ? this.candidate : this.x);
  }

  /** Makes x plus the cycle's correction the candidate, and assesses its true residual. */
  propose(cycle: Cycle<V>, isSalvage: boolean): Assessment | 'no correction' | 'overflow' {
    const { space, candidate } = this;
    if (!this.formCandidate(cycle, isSalvage)) return 'no correction';
    const size = space.largestPart(candidate);
    if (!isFiniteScalar(space.arithmetic, size)) return 'overflow';
    this.evaluate(candidate, this.applyA);
    this.candidateAssessment = this.assess(candidate, size);
    return this.candidateAssessment;
  }

  accept(): void {
    const best = this.savedAssessment ?? this.assessment;
    const { merit, pass } = this.candidateAssessment;
    if ((pass === null) === (best.pass === null) ? merit < REAL_GAIN * best.merit : pass !== null) {
      this.savedAssessment = null;
    } else if (this.savedAssessment === null) {
      this.saved ??= this.space.allocate();
      this.savedAssessment = this.assessment;
      copy(this.space, this.x, this.saved);
    }
    [this.x, this.candidate] = [this.candidate, this.x];
    this.assessment = this.candidateAssessment;
    if (merit < this.bestMerit) this.bestMerit = merit;
  }

  /** Whether any accepted iterate counts as converged. */
  get hasPassed(): boolean {
    return (this.savedAssessment ?? this.assessment).pass !== null;
  }

  /**
   * The last accepted iterate, or the first whose residual no later one really beat.
   * Where A is a matrix, `residual` is then its residual.
   */
  finish(which: 'last' | 'best'): { x: Vector; assessment: Assessment } {
    const { saved, savedAssessment, maps } = this;
    const [x, assessment] =
      which === 'best' && saved && savedAssessment ? [saved, savedAssessment] : [this.x, this.assessment];
    if (maps.rows && this.evaluated?.x !== x) this.evaluate(x, maps.multiply);
    return { x: this.entriesOf(x), assessment };
  }

  private formCandidate(cycle: Cycle<V>, isSalvage = false): boolean {
    if (this.evaluated?.x === this.candidate) this.evaluated = null;
    const exists = cycle.correction(this.candidate, isSalvage);
    if (exists) add(this.space, this.candidate, this.x, this.candidate);
    return exists;
  }

  private evaluate(x: V, multiply: LinearMap<V>): void {
    const { space, residual } = this;
    multiply(x, residual);
    space.combine([space.arithmetic.from(-1), space.arithmetic.one], [residual, this.b], residual);
    this.evaluated = { x };
  }

  private assess(x: V, size: S): Assessment {
    const termSizes = () => this.maps.rows?.termSizes(this.entriesOf(x)) ?? new Float64Array(0);
    return this.rule.assess({ residual: this.residual, size: this.space.arithmetic.real(size), termSizes });
  }

  private entriesOf(x: V): Vector {
    if (this.evaluated?.x !== x) return this.space.read(x);
    this.evaluated.entries ??= this.space.read(x);
    return this.evaluated.entries;
  }
}
