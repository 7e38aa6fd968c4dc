/** The one list of matrices P, which serves both as preconditioners and as stationary schemes. */
import { checkChoice, checkOptions } from '../arguments.js';
import { invalid, KrylovError } from '../errors.js';
import { planElimination } from '../ilu/elimination-plan.js';
import { zeroFill } from '../ilu/ilu0.js';
import { type ThresholdSettings, thresholdIlu } from '../ilu/ilut.js';
import { relaxation } from '../relaxation/relaxation.js';
import type { CheckedOperator } from '../space/operator.js';
import type { Stage } from '../space/stage.js';
import { hasParts, isArrayLike } from '../sparse/vector.js';

export const SPLITTING_TYPES = [
  'none',
  'richardson',
  'jacobi',
  'gauss-seidel',
  'sor',
  'ssor',
  'ilu0',
  'ic0',
  'ilut',
] as const;

const THRESHOLD_DEFAULTS: ThresholdSettings = { dropTolerance: 1e-4, fillFactor: 20 };

/** The name of a splitting. `'richardson'` is `'none'`. */
export type SplittingType = (typeof SPLITTING_TYPES)[number];

/** A splitting with its settings. */
export interface SplittingSettings {
  /** Which splitting. */
  type: SplittingType;
  /**
   * The relaxation factor of Richardson, Jacobi, SOR and SSOR (default: 1). For `'ilu0'` and `'ic0'`, the share of the
   * discarded fill that is added to the diagonal, from 0 (default) to 1.
   */
  omega?: number;
  /** `'ilut'` drops what is smaller than this beside its row, after scaling: from 0 to below 1. Default: 1e-4. */
  dropTolerance?: number;
  /** `'ilut'` stores at most this many times the entries of A: 1 or more. Default: 20. */
  fillFactor?: number;
}

/** A matrix P close to A, for a preconditioner or for the scheme `x ← x + P⁻¹ (b - A x)`. */
export type Splitting = SplittingType | SplittingSettings;

/** A splitting built for one matrix. */
export interface Factorization {
  /** The settings used, which build the same P again. */
  readonly settings: SplittingSettings;
  /** P⁻¹, applied from first to last; empty for the identity. */
  readonly stages: readonly Stage[];
}

/** Checks the user's option `name`. */
export function checkSplitting(name: string, input: unknown): SplittingSettings {
  if (typeof input !== 'object' || input === null) return { type: checkChoice(name, input, SPLITTING_TYPES) };
  const given = input as SplittingSettings;
  if (isArrayLike(input) || 'rows' in input || 'size' in input || hasParts(input)) {
    const asFunction =
      name === 'preconditioner' ? ', or give a function that applies P⁻¹, such as (r) => M.multiply(r)' : '';
    throw new KrylovError(`${name} cannot be a matrix. Name a splitting, such as 'jacobi'${asFunction}.`);
  }
  const type = checkChoice(`${name}.type`, given.type, SPLITTING_TYPES);
  const ranges = settingRanges(type);
  checkOptions(`The ${name} '${type}'`, input, ['type', ...ranges.map(({ key }) => key)]);
  const settings: SplittingSettings = { type };
  for (const { key, expected, holds } of ranges) {
    const value = given[key];
    if (value === undefined) continue;
    if (!Number.isFinite(value) || !holds(value)) throw invalid(`${name}.${key}`, `a finite number ${expected}`, value);
    settings[key] = value;
  }
  return settings;
}

interface SettingRange {
  readonly key: Exclude<keyof SplittingSettings, 'type'>;
  readonly expected: string;
  holds(value: number): boolean;
}

function settingRanges(type: SplittingType): SettingRange[] {
  switch (type) {
    case 'gauss-seidel':
      return [];
    case 'sor':
    case 'ssor':
      return [{ key: 'omega', expected: 'above 0 and below 2', holds: (value) => value > 0 && value < 2 }];
    case 'ilu0':
    case 'ic0':
      return [{ key: 'omega', expected: 'from 0 to 1', holds: (value) => value >= 0 && value <= 1 }];
    case 'ilut':
      return [
        { key: 'dropTolerance', expected: 'from 0 to below 1', holds: (value) => value >= 0 && value < 1 },
        { key: 'fillFactor', expected: 'from 1 up', holds: (value) => value >= 1 },
      ];
    default:
      return [{ key: 'omega', expected: 'above 0', holds: (value) => value > 0 }];
  }
}

export function withThresholdDefaults(settings: SplittingSettings): SplittingSettings & ThresholdSettings {
  const {
    type,
    dropTolerance = THRESHOLD_DEFAULTS.dropTolerance,
    fillFactor = THRESHOLD_DEFAULTS.fillFactor,
  } = settings;
  return { type, dropTolerance, fillFactor };
}

/** Builds P⁻¹ for an operator of dimension n. A threshold ILU calls `checkpoint` between rows. */
export function factorize(
  A: CheckedOperator,
  n: number,
  settings: SplittingSettings,
  checkpoint?: () => void,
): Factorization {
  const { type, omega = 1 } = settings;
  if (type === 'none' || type === 'richardson') {
    return { settings, stages: omega === 1 ? [] : [{ kind: 'multiply', diagonal: new Float64Array(n).fill(omega) }] };
  }
  if (typeof A === 'function') {
    throw new KrylovError(`'${type}' needs the entries of A, but A is a function. Pass a matrix, or use 'none'.`);
  }
  if (type === 'ilu0' || type === 'ic0') return { settings, stages: zeroFill(A, type, settings.omega ?? 0) };
  if (type === 'ilut') {
    const complete = withThresholdDefaults(settings);
    return { settings: complete, stages: thresholdIlu(A, planElimination(A), complete, checkpoint).stages };
  }
  return { settings, stages: relaxation(A, type, omega) };
}
