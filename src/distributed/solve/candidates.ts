/** The methods and preconditioners that `solve` tries across ranks, in order. All that the user fixed stays fixed. */
import { isHermitianMethod } from '../../krylov/method.js';
import type { Method } from '../../krylov/types.js';
import type { Motive } from '../../outcome/outcome.js';
import type { Patience } from '../../solve/convergence-rate.js';
import type { Configuration, Constraints } from '../../solve/plan/configuration.js';
import { configurationsWith } from '../../solve/plan/given.js';
import type { SplittingSettings } from '../types.js';
import type { Survey } from './survey.js';

export interface Candidate {
  readonly configuration: Configuration;
  /** In place of the usual one. */
  readonly patience?: Patience;
  /** What to use instead if the preconditioner does not fit in memory. */
  readonly smaller?: SplittingSettings;
  /** Whether a restarted method should keep as long a basis as fits. */
  readonly isLong?: boolean;
}

/** With this dominance Jacobi halves the error at every step. */
const STRONG_DOMINANCE = 0.5;
/** Finite elements for diffusion stay below this, while strong convection does not. */
const DIFFUSIVE_DOMINANCE = 4;
/** Beside complete factors the overlap costs little, and it saves many steps. */
const WIDE_OVERLAP = 3;
/** Rank 0 takes the whole matrix, as the last resort, only if it has no more entries than this. */
const MOST_GATHERED_ENTRIES = 2 ** 24;

/** Multigrid that suits a matrix takes tens of steps, whatever its size. */
const MULTIGRID_PATIENCE = { definite: { grace: 60, steps: 300 }, general: { grace: 15, steps: 100 } };
/** GMRES on subdomains gains little until it has passed information across the whole domain. */
const SUBDOMAIN_PATIENCE: Patience = { grace: 150, steps: 1000 };

/** `survey` is null where A is a function. */
export function candidatesFor(survey: Survey | null, constraints: Constraints, ranks: number): Candidate[] {
  const { preconditioner } = constraints;
  if (preconditioner || !survey) {
    return configurationsWith(preconditioner ?? { type: 'none' }, survey, constraints).map((configuration) => ({
      configuration,
    }));
  }
  const mayBeDefinite = survey.isHermitian && survey.hasPositiveDiagonal;
  const method = constraints.method ?? (mayBeDefinite && constraints.allows('cg') ? 'cg' : 'gmres');
  if (isHermitianMethod(method) && !mayBeDefinite) return [candidate(method, { type: 'none' }, 'no-positive-diagonal')];
  return [
    ...cheapCandidates(survey, method, mayBeDefinite),
    ...factorizations(survey, constraints.method ?? 'gmres', ranks),
  ];
}

function candidate(method: Method, preconditioner: SplittingSettings, motive: Motive): Candidate {
  return { configuration: { method, preconditioner, motive } };
}

function cheapCandidates({ dominance }: Survey, method: Method, mayBeDefinite: boolean): Candidate[] {
  if (dominance <= STRONG_DOMINANCE) return [candidate(method, { type: 'jacobi' }, 'strong-diagonal')];
  const multigrid = candidate(method, { type: 'amg' }, 'multigrid-scales');
  if (mayBeDefinite) return [{ ...multigrid, patience: MULTIGRID_PATIENCE.definite, smaller: { type: 'jacobi' } }];
  if (dominance === Infinity) return [];
  const incomplete = candidate(method, { type: 'ilu0', overlap: 1 }, 'cheap-subdomains');
  return dominance <= DIFFUSIVE_DOMINANCE
    ? [{ ...multigrid, patience: MULTIGRID_PATIENCE.general }, incomplete]
    : [incomplete];
}

function factorizations({ isHermitian, entries }: Survey, method: Method, ranks: number): Candidate[] {
  const type = isHermitianMethod(method) ? 'cholesky' : isHermitian ? 'ldlt' : 'lu';
  const smaller: SplittingSettings = isHermitianMethod(method)
    ? { type: 'ic0', shift: 'auto' }
    : { type: 'ilut', fillFactor: 5, overlap: 1 };
  const onSubdomains = {
    ...candidate(method, ranks > 1 ? { type, overlap: WIDE_OVERLAP } : { type }, 'zero-diagonal'),
    patience: SUBDOMAIN_PATIENCE,
    smaller,
    isLong: ranks > 1,
  };
  const mayGather = ranks > 1 && entries <= MOST_GATHERED_ENTRIES;
  return mayGather ? [onSubdomains, candidate(method, { type, overlap: Infinity }, 'earlier-solves')] : [onSubdomains];
}
