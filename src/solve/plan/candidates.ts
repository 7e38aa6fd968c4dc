/** The methods and preconditioners to try, from the cheapest to the strongest. All that the user fixed stays fixed. */
import type { SplittingSettings, SplittingType } from '../../preconditioners/splitting.js';
import type { CheckedOperator } from '../../space/operator.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { fillBudget } from './budget.js';
import type { Configuration, Constraints } from './configuration.js';
import { type Profile, profileOf } from './profile.js';

/** With this dominance Jacobi halves the error at every step, and a factorization would not repay its cost. */
const STRONG_DOMINANCE = 0.5;
/** Diagonally dominant but for entries rounded in a file. */
const DOMINANCE_TO_ROUNDING = 1 + 1e-5;
/** Near enough to diagonal dominance for ILU(0) to be stable. */
const WEAK_DOMINANCE = 1.01;
/** Below this size a basis costs little, and GMRES is the surer method. */
const LARGE = 5000;
const SYMMETRIC_SPLITTINGS: readonly SplittingType[] = ['none', 'richardson', 'jacobi', 'ssor', 'ic0'];
const NONE: SplittingSettings = { type: 'none' };
const DROP_TOLERANCES = [1e-3, 1e-6, 0];

export function candidatesFor(A: CheckedOperator, constraints: Constraints): Configuration[] {
  const { method, preconditioner } = constraints;
  if (typeof A === 'function') {
    const motive = 'function';
    return [{ method: method ?? 'gmres', preconditioner: preconditioner ?? NONE, motive }];
  }
  if (method && preconditioner) return [{ method, preconditioner }];
  const profile = profileOf(A);
  if (preconditioner) return methodsFor(preconditioner, profile, constraints);
  if (method === 'cg' || method === 'minres') return [definiteStart(method, A, profile)];
  const thresholds = thresholdSettings(A).map((settings) => ({ method: method ?? 'gmres', preconditioner: settings }));
  const mayBeDefinite = !method && profile.isHermitian && profile.hasPositiveDiagonal && constraints.allows('cg');
  return [mayBeDefinite ? definiteStart('cg', A, profile) : generalStart(A, profile, constraints), ...thresholds];
}

function methodsFor(
  preconditioner: Configuration['preconditioner'],
  profile: Profile,
  { allows }: Constraints,
): Configuration[] {
  const general: Configuration = { method: 'gmres', preconditioner, motive: 'any-matrix' };
  const type = typeof preconditioner === 'function' ? null : preconditioner.type;
  if (!type || !profile.isHermitian || !SYMMETRIC_SPLITTINGS.includes(type)) return [general];
  const isDefinite = profile.hasPositiveDiagonal || type === 'none' || type === 'richardson';
  const methods = (['cg', 'minres'] as const).filter(
    (method) => allows(method) && (method === 'cg' ? profile.hasPositiveDiagonal : isDefinite),
  );
  return [...methods.map((method) => ({ method, preconditioner, motive: 'hermitian' as const })), general];
}

/** CG and MINRES need a positive definite P. */
function definiteStart(method: 'cg' | 'minres', A: AnySparseMatrix, profile: Profile): Configuration {
  if (!profile.hasPositiveDiagonal) {
    return { method, preconditioner: NONE, motive: 'no-positive-diagonal' };
  }
  if (profile.dominance <= STRONG_DOMINANCE) {
    return { method, preconditioner: { type: 'jacobi' }, motive: 'strong-diagonal' };
  }
  return {
    method,
    preconditioner: zeroFillSettings('ic0', A, profile),
    substitute: { type: method === 'cg' ? 'ssor' : 'jacobi' },
    motive: 'positive-diagonal',
  };
}

function generalStart(A: AnySparseMatrix, profile: Profile, constraints: Constraints): Configuration {
  const isDominant = profile.dominance <= WEAK_DOMINANCE;
  const method =
    constraints.method ?? (isDominant && A.rows >= LARGE && constraints.allows('bicgstab') ? 'bicgstab' : 'gmres');
  if (profile.dominance <= STRONG_DOMINANCE) {
    return { method, preconditioner: { type: 'jacobi' }, motive: 'strong-diagonal' };
  }
  const motive = isDominant ? 'dominant-diagonal' : 'cheapest-general';
  return { method, preconditioner: zeroFillSettings('ilu0', A, profile), motive, isCheapToLeave: profile.isThin };
}

/** On a large diffusion problem, keeping the row sums lowers the condition from O(h⁻²) towards O(h⁻¹). */
function zeroFillSettings(type: 'ilu0' | 'ic0', A: AnySparseMatrix, profile: Profile): SplittingSettings {
  if (!profile.hasOpposedSigns || profile.dominance > DOMINANCE_TO_ROUNDING || A.rows < LARGE) return { type };
  // The finer the mesh, the nearer the best omega lies to 1. At 1 itself a pivot can vanish.
  return { type, omega: Math.floor(1e4 * (1 - 2 / Math.sqrt(A.rows))) / 1e4 };
}

/** All get the whole budget. A tolerance saves fill gracefully, while rows cut short by a limit can ruin a factorization. */
function thresholdSettings(A: AnySparseMatrix): SplittingSettings[] {
  const fillFactor = fillBudget(A);
  return DROP_TOLERANCES.map((dropTolerance) => ({ type: 'ilut', dropTolerance, fillFactor }));
}
