/** The incomplete factorizations. */
import { type EliminationPlan, planElimination } from '../ilu/elimination-plan.js';
import { requireHermitian, ilu0 as zeroFill } from '../ilu/ilu0.js';
import { type ThresholdFactors, ilut as threshold } from '../ilu/ilut.js';
import type { Csr } from '../sparse/csr.js';
import {
  type Preconditioner,
  type SetUpContext,
  type SplittingDefinition,
  StagedPreconditioner,
} from './preconditioner.js';
import { numberSetting } from './settings.js';
import type { SplittingSettings } from './splitting.js';

function zeroFillOf(type: 'ilu0' | 'ic0', A: Csr, given: SplittingSettings, context: SetUpContext): Preconditioner {
  if (type === 'ic0' && !context.isKnownHermitian) requireHermitian(A);
  const { shift: asked = 0, ...others } = given;
  const { factors, shift } = zeroFill(
    A,
    { type, omega: given.omega ?? 0, shift: asked },
    context.heap,
    context.checkpoint,
  );
  const update: Preconditioner['update'] = (next, nextContext) => zeroFillOf(type, next, given, nextContext);
  return new StagedPreconditioner(shift > 0 ? { ...others, shift } : others, [factors], update);
}

const COMPENSATION = /* @__PURE__ */ numberSetting('omega', 'from 0 to 1', (omega) => omega >= 0 && omega <= 1);
const FIXED_SHIFT = /* @__PURE__ */ numberSetting('shift', "from 0 up, or 'auto'", (shift) => shift >= 0);

export const ilu0: SplittingDefinition = {
  settings: [COMPENSATION],
  isDefinite: false,
  setUp: (A, settings, context) => zeroFillOf('ilu0', A, settings, context),
};

export const ic0: SplittingDefinition = {
  settings: [
    COMPENSATION,
    { key: 'shift', check: (name, value) => (value === 'auto' ? value : FIXED_SHIFT.check(name, value)) },
  ],
  isDefinite: true,
  setUp: (A, settings, context) => zeroFillOf('ic0', A, settings, context),
};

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
