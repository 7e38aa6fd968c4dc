/** The one list of matrices P. An entry here is a preconditioner, a scheme and a choice on the command line. */
import { checkChoice, checkOptions } from '../arguments.js';
import { KrylovError } from '../errors.js';
import type { CheckedOperator } from '../space/operator.js';
import { hasParts, isArrayLike } from '../sparse/vector.js';
import { gaussSeidel, jacobi, richardson, scaledIdentity, sor, ssor } from './classical.js';
import { cholesky, ldlt, lu } from './complete.js';
import { ic0, ilu0, ilut } from './incomplete.js';
import { amg } from './multigrid.js';
import type { Preconditioner, SetUpContext, SplittingDefinition } from './preconditioner.js';
import type { SplittingSettings, SplittingType } from './splitting.js';

export const SPLITTINGS: Record<SplittingType, SplittingDefinition> = {
  none: richardson,
  richardson,
  jacobi,
  'gauss-seidel': gaussSeidel,
  sor,
  ssor,
  ilu0,
  ic0,
  ilut,
  cholesky,
  ldlt,
  lu,
  amg,
};

export const SPLITTING_TYPES = /* @__PURE__ */ Object.keys(SPLITTINGS) as SplittingType[];

/** Checks the user's option `name`. */
export function checkSplitting(name: string, input: unknown): SplittingSettings {
  if (typeof input !== 'object' || input === null) return { type: checkChoice(name, input, SPLITTING_TYPES) };
  if (isArrayLike(input) || 'rows' in input || 'size' in input || hasParts(input)) {
    const asFunction =
      name === 'preconditioner' ? ', or give a function that applies P⁻¹, such as (r) => M.multiply(r)' : '';
    throw new KrylovError(`${name} cannot be a matrix. Name a splitting, such as 'jacobi'${asFunction}.`);
  }
  const given = input as SplittingSettings;
  const type = checkChoice(`${name}.type`, given.type, SPLITTING_TYPES);
  const { settings } = SPLITTINGS[type];
  checkOptions(`The ${name} '${type}'`, input, ['type', ...settings.map(({ key }) => key)]);
  const checked = settings
    .filter(({ key }) => given[key] !== undefined)
    .map(({ key, check }) => [key, check(`${name}.${key}`, given[key])]);
  return { type, ...Object.fromEntries(checked) };
}

export function setUpSplitting(A: CheckedOperator, settings: SplittingSettings, context: SetUpContext): Preconditioner {
  const definition = SPLITTINGS[settings.type];
  if (typeof A !== 'function') return definition.setUp(A, settings, context);
  if (definition === richardson) return scaledIdentity(settings, context.dimension);
  throw new KrylovError(
    `'${settings.type}' needs the entries of A, but A is a function. Pass a matrix, or use 'none'.`,
  );
}
