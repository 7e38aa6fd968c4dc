/** Richardson, Jacobi, Gauss-Seidel, SOR and SSOR. */
import { type RelaxationType, relaxation } from '../relaxation/relaxation.js';
import type { Stage } from '../space/stage.js';
import { type Preconditioner, type Setting, type SplittingDefinition, StagedPreconditioner } from './preconditioner.js';
import { numberSetting } from './settings.js';
import type { SplittingSettings } from './splitting.js';

const DAMPING = /* @__PURE__ */ numberSetting('omega', 'above 0', (omega) => omega > 0);
const OVER_RELAXATION = /* @__PURE__ */ numberSetting(
  'omega',
  'above 0 and below 2',
  (omega) => omega > 0 && omega < 2,
);

/** P = I / ω, which needs no entries of A. */
export function scaledIdentity(settings: SplittingSettings, dimension: number): Preconditioner {
  const { omega = 1 } = settings;
  const stages: Stage[] = omega === 1 ? [] : [{ kind: 'multiply', diagonal: new Float64Array(dimension).fill(omega) }];
  return new StagedPreconditioner(settings, stages, () => scaledIdentity(settings, dimension));
}

export const richardson: SplittingDefinition = {
  settings: [DAMPING],
  isDefinite: true,
  setUp: (A, settings) => scaledIdentity(settings, A.rows),
};

function relaxationOf(type: RelaxationType, isDefinite: boolean, ...accepted: Setting[]): SplittingDefinition {
  const setUp: SplittingDefinition['setUp'] = (A, settings) =>
    new StagedPreconditioner(settings, relaxation(A, type, settings.omega ?? 1), (next, context) =>
      setUp(next, settings, context),
    );
  return { settings: accepted, isDefinite, setUp };
}

export const jacobi = /* @__PURE__ */ relaxationOf('jacobi', true, DAMPING);
export const gaussSeidel = /* @__PURE__ */ relaxationOf('gauss-seidel', false);
export const sor = /* @__PURE__ */ relaxationOf('sor', false, OVER_RELAXATION);
export const ssor = /* @__PURE__ */ relaxationOf('ssor', true, OVER_RELAXATION);
