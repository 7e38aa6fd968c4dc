/** The incomplete factorizations. */
import { type EliminationPlan, planElimination } from '../ilu/elimination-plan.js';
import { ilu0 as zeroFill } from '../ilu/ilu0.js';
import { type ThresholdFactors, ilut as threshold } from '../ilu/ilut.js';
import type { Csr } from '../sparse/csr.js';
import { type SetUpContext, type SplittingDefinition, StagedPreconditioner } from './preconditioner.js';
import { numberSetting } from './settings.js';
import type { SplittingSettings } from './splitting.js';

function zeroFillOf(type: 'ilu0' | 'ic0'): SplittingDefinition {
  const setUp: SplittingDefinition['setUp'] = (A, settings, { checkpoint }) =>
    new StagedPreconditioner(settings, zeroFill(A, type, settings.omega ?? 0, checkpoint), (next, context) =>
      setUp(next, settings, context),
    );
  const compensation = numberSetting('omega', 'from 0 to 1', (omega) => omega >= 0 && omega <= 1);
  return { settings: [compensation], isDefinite: type === 'ic0', setUp };
}

export const ilu0 = /* @__PURE__ */ zeroFillOf('ilu0');
export const ic0 = /* @__PURE__ */ zeroFillOf('ic0');

export class ThresholdIlu extends StagedPreconditioner {
  readonly factors: ThresholdFactors;

  /** A plan serves any tolerance. */
  constructor(
    A: Csr,
    given: SplittingSettings,
    { checkpoint }: SetUpContext,
    readonly plan: EliminationPlan,
  ) {
    const { type, dropTolerance = 1e-4, fillFactor = 20 } = given;
    const settings = { type, dropTolerance, fillFactor };
    const factors = threshold(A, plan, settings, checkpoint);
    super(settings, factors.stages, (next, context) => {
      return new ThresholdIlu(next, settings, context, planElimination(next, context.checkpoint, plan));
    });
    this.factors = factors;
  }
}

export const ilut: SplittingDefinition = {
  settings: [
    /* @__PURE__ */ numberSetting('dropTolerance', 'from 0 to below 1', (value) => value >= 0 && value < 1),
    /* @__PURE__ */ numberSetting('fillFactor', 'from 1 up', (value) => value >= 1),
  ],
  isDefinite: false,
  setUp: (A, settings, context) => new ThresholdIlu(A, settings, context, planElimination(A, context.checkpoint)),
};
