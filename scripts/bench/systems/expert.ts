/** The settings that an expert would try in PETSc, and the search for the best of them. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findNonHermitianEntry } from '../../../src/sparse/symmetry.js';
import { relativeResidual } from '../../../test/solve/problems.js';
import type { Python } from '../peers.js';
import { type Contender, peer, type Timing, time } from '../solve/contender.js';
import type { SavedSystem } from './saved.js';

const BOOMERAMG =
  '-ksp_type cg -pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4';

export const SETTINGS = {
  ic0: '-ksp_type cg -pc_type icc',
  cholmod: '-ksp_type cg -pc_type cholesky -pc_factor_mat_solver_type cholmod -pc_factor_mat_ordering_type external',
  hypre: BOOMERAMG,
  'hypre-aggressive': `${BOOMERAMG} -pc_hypre_boomeramg_agg_nl 1`,
  gamg: '-ksp_type cg -pc_type gamg',
  'mumps-ldl': '-pc_type cholesky -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100',
  'mumps-lu': '-pc_type lu -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100',
  umfpack: '-pc_type lu -pc_factor_mat_solver_type umfpack -pc_factor_mat_ordering_type external',
  ilu0: '-ksp_type gmres -pc_type ilu',
};
export type Setting = keyof typeof SETTINGS;

/** The contenders sum the residual in different orders. */
const SOLVED = 1.001e-8;
const CAP_SECONDS = 20;

/** Null unless the true relative residual is 1e-8. */
export function timeToSolution(contender: Contender, { A, b, folder }: SavedSystem, cap = CAP_SECONDS): Timing | null {
  const timing = time(contender, folder, cap);
  return timing && relativeResidual(A, timing.x, b) <= SOLVED ? timing : null;
}

/** Tries each setting once, for no longer than the best so far. The winner is noted beside the system. */
export function bestSetting(petsc: Python, system: SavedSystem): Setting | null {
  const note = join(system.folder, 'best-setting');
  if (existsSync(note)) return readFileSync(note, 'utf8') as Setting;
  const isHermitian = findNonHermitianEntry(system.A) === null;
  let best: { setting: Setting | null; seconds: number } = { setting: null, seconds: CAP_SECONDS };
  for (const [setting, options] of Object.entries(SETTINGS) as [Setting, string][]) {
    if (!isHermitian && options.includes('-ksp_type cg')) continue;
    const seconds = timeToSolution(peer(petsc, 'petsc', options), system, best.seconds)?.seconds[0] ?? Infinity;
    if (seconds < best.seconds) best = { setting, seconds };
  }
  if (best.setting) writeFileSync(note, best.setting);
  return best.setting;
}
