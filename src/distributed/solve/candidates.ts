/** The methods and preconditioners that `solve` tries across ranks, in order. All that the user fixed stays fixed. */

import type { Method } from '../../krylov/types.js';
import type { Motive } from '../../outcome/outcome.js';
import { SPLITTINGS } from '../../preconditioners/registry.js';
import type { Configuration, Constraints } from '../../solve/plan/configuration.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { SplittingSettings } from '../types.js';
import type { DistributedOperators } from './problem.js';
import { type Survey, surveyOf } from './survey.js';

/** With this dominance Jacobi halves the error at every step. */
const STRONG_DOMINANCE = 0.5;
/** Complete factors make the overlap cheap beside the steps that it saves. */
const WIDE_OVERLAP = 2;
/** Rank 0 takes the whole matrix as the last resort only if it has no more entries than this. */
const MOST_GATHERED_ENTRIES = 2 ** 24;
/** A long restart keeps at most this many numbers on a rank, and this many vectors. */
const BASIS_NUMBERS = 2 ** 25;
const LONGEST_RESTART = 300;

export function candidatesFor({ placement, layout }: DistributedOperators, constraints: Constraints): Configuration[] {
  const { method, preconditioner } = constraints;
  if (method && preconditioner) return [{ method, preconditioner }];
  const longest = Math.min(
    LONGEST_RESTART,
    Math.floor(BASIS_NUMBERS / layout.lengths.reduce((a, b) => Math.max(a, b))),
  );
  const lengthened = (configuration: Configuration): Configuration => {
    const isRestarted = configuration.method === 'gmres' || configuration.method === 'fom';
    return constraints.mayChooseRestart && isRestarted && longest > 30
      ? { ...configuration, restart: longest }
      : configuration;
  };
  if (!placement) {
    const first: Configuration = {
      method: method ?? 'gmres',
      preconditioner: preconditioner ?? { type: 'none' },
      motive: 'function',
    };
    return [...new Set([first, lengthened(first)])];
  }
  const A = placement.original;
  const survey = surveyOf(A);
  if (preconditioner) {
    const methods = methodsFor(preconditioner, survey, constraints);
    return [...new Set([...methods, lengthened(methods[methods.length - 1])])];
  }
  return [...cheapCandidates(survey, constraints), ...factorizations(A, survey, constraints).map(lengthened)];
}

function methodsFor(
  preconditioner: Configuration['preconditioner'],
  survey: Survey,
  { allows }: Constraints,
): Configuration[] {
  const general: Configuration = { method: 'gmres', preconditioner, motive: 'any-matrix' };
  const isDefinite = typeof preconditioner !== 'function' && SPLITTINGS[preconditioner.type].isDefinite;
  if (!isDefinite || !survey.mayBeDefinite || !allows('cg')) return [general];
  return [{ method: 'cg', preconditioner, motive: 'hermitian' }, general];
}

function cheapCandidates(survey: Survey, constraints: Constraints): Configuration[] {
  const method = constraints.method ?? (survey.mayBeDefinite && constraints.allows('cg') ? 'cg' : 'gmres');
  const withSettings = (preconditioner: SplittingSettings, motive: Motive): Configuration => ({
    method,
    preconditioner,
    motive,
  });
  if (needsDefinite(method) && !survey.mayBeDefinite) return [withSettings({ type: 'none' }, 'no-positive-diagonal')];
  if (survey.dominance <= STRONG_DOMINANCE) return [withSettings({ type: 'jacobi' }, 'strong-diagonal')];
  if (survey.mayBeDefinite) return [withSettings({ type: 'amg' }, 'diffusion')];
  return survey.dominance < Infinity ? [withSettings({ type: 'ilu0' }, 'costly-factors')] : [];
}

function factorizations(A: RowBlock, survey: Survey, { method = 'gmres' }: Constraints): Configuration[] {
  if (needsDefinite(method) && !survey.mayBeDefinite) return [];
  const type = needsDefinite(method) ? 'cholesky' : survey.isHermitian ? 'ldlt' : 'lu';
  const settings: SplittingSettings[] = [{ type, overlap: WIDE_OVERLAP }];
  if (A.rowLayout.ranks.size > 1 && survey.entries <= MOST_GATHERED_ENTRIES) settings.push({ type, overlap: Infinity });
  return settings.map((preconditioner) => ({ method, preconditioner, motive: 'any-matrix' }));
}

export function needsDefinite(method: Method): boolean {
  return method === 'cg' || method === 'minres';
}
