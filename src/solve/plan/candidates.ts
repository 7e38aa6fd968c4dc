/** The ways to solve a matrix whose preconditioner is free to choose, each with its predicted cost. */
import type { FactorEstimate } from '../../direct/symbolic/estimate.js';
import { predictZeroFill } from '../../ilu/zero-fill/cost.js';
import type { Method } from '../../krylov/types.js';
import { predictMultigrid } from '../../multigrid/cost.js';
import { findBlockSize } from '../../multigrid/setup/block-size.js';
import { separateDirections } from '../../multigrid/setup/directions.js';
import { passNanoseconds, productNanoseconds } from '../../space/simd/cost.js';
import { fieldOf } from '../../sparse/vector.js';
import { MAX_HEAP_BYTES } from '../../wasm/heap/memory.js';
import { fillBudget } from './budget.js';
import type { Candidate, Constraints } from './configuration.js';
import { estimatedFactorCost, factorBytes, iterationCost, lengthOfGraph } from './costs.js';
import type { Survey } from './survey.js';
import { reciprocityOf, WEAK_DOMINANCE } from './typical-row.js';

/** Below this size a basis costs little, and GMRES is the surer method. */
const LARGE = 5000;
/** Quadratic elements and stretched cells leave up to this share of the couplings with the sign of the diagonal. */
const DIFFUSION_SHARE = 0.3;
/** Factors that are estimated at this many times the memory are not worth an ordering to make sure. */
const SURELY_TOO_LARGE = 3;
/** Couplings of one sign but for this share, as from finite differences, a network or linear elements of good shape. */
const PURE_DIFFUSION_SHARE = 0.05;
/** Below this relative size a row sum has cancelled, and above `LEAST_ROW_SUM` it may keep A well conditioned. */
const [CANCELLED, LEAST_ROW_SUM] = [1e-6, 0.03];
/**
 * The omega of ILU(0) where the sampled couplings all oppose a dominant diagonal, which keeps the pivots from 0. It
 * saves up to two thirds of the steps where the numbering follows the mesh, and seldom adds any where it does not.
 */
const RELAXATION = 0.9;
/** Shorter rows are those of linear elements in the plane, where couplings of the diagonal's sign betray anisotropy. */
const LONG_ROW = 10;
/** A small world takes the steps of a mesh this long, as its links differ in weight. */
const NETWORK_LENGTH = 20;
/** Below this reciprocity, convection crosses a cell several times as fast as diffusion, and multigrid is slow. */
const CONVECTIVE = 0.7;
/** CG gains eight digits in this many times √κ steps. */
const STEPS_PER_ROOT = 9.5;
/** Each tolerance, with the time to factor and the entries that it is expected to keep, both for an entry of A. */
const THRESHOLDS = [
  { dropTolerance: 1e-3, setUp: 3000, fill: 6, applications: 100 },
  { dropTolerance: 1e-6, setUp: 30000, fill: 25, applications: 30 },
  { dropTolerance: 0, setUp: 100000, fill: 30, applications: 10 },
];

const needsDefinite = (method?: Method) => method === 'cg' || method === 'minres';

function suitsCg(survey: Survey, { method, allows }: Constraints): boolean {
  return survey.hasPositiveDiagonal && (method ? needsDefinite(method) : allows('cg') && survey.isHermitian);
}

function methodFor(survey: Survey, constraints: Constraints): Method {
  if (constraints.method) return constraints.method;
  if (suitsCg(survey, constraints)) return 'cg';
  const isSafe = survey.rows.dominance <= WEAK_DOMINANCE && survey.A.rows >= LARGE;
  return isSafe && constraints.allows('bicgstab') ? 'bicgstab' : 'gmres';
}

/** Whether the rows are those of a scalar elliptic problem or a network: couplings that oppose the diagonal and cancel it. */
function isDiffusion({ typical, rows }: Survey): boolean {
  return rows.diagonal.zeros === 0 && typical.alignedShare <= DIFFUSION_SHARE;
}

/**
 * Whether a small residual is all but sure to mean a small error: A is diagonally dominant, with rows of one size, and
 * enough of them strictly so that no part of it is nearly singular.
 */
export function isBenign(survey: Survey): boolean {
  const { rows, typical } = survey;
  const isEvenlyDominant = rows.dominance <= WEAK_DOMINANCE && rows.diagonalSpread <= 100;
  return isEvenlyDominant && typical.meanRowSum >= 1e-4 && survey.isGrounded;
}

/** It pays where the rows do not sum to nothing, as in a mass matrix or a short time step. A few steps tell. */
export function jacobiCandidate(survey: Survey, constraints: Constraints): Candidate | null {
  const { A, rows } = survey;
  if (rows.diagonal.zeros > 0 || (needsDefinite(constraints.method) && !survey.hasPositiveDiagonal)) return null;
  const isDominant = rows.dominance < 1;
  if (!isDominant && survey.typical.rowSum < LEAST_ROW_SUM) return null;
  // For a dominant A this bounds the condition after scaling. Else the constants stand in for the lowest eigenvector.
  const condition = Math.min(
    isDominant ? (1 + rows.dominance) / (1 - rows.dominance) : Infinity,
    4 / survey.typical.rowSum,
  );
  const method = methodFor(survey, constraints);
  const application = 3 * passNanoseconds(A.rows, fieldOf(A.values));
  return {
    configuration: {
      method,
      preconditioner: { type: 'jacobi' },
      motive: isDominant ? 'strong-diagonal' : 'well-conditioned',
    },
    cost: iterationCost(A, method, { setUp: 20 * A.rows, application }, STEPS_PER_ROOT * Math.sqrt(condition)),
    grace: 8,
  };
}

/** Its kind is a guess until the analysis. `isSymmetric` may be left false by a caller that has not looked. */
export function completeCandidate(
  { A }: Survey,
  { method = 'gmres' }: Constraints,
  estimate: FactorEstimate,
  isSymmetric: boolean,
): Candidate | null {
  if (factorBytes(A, estimate, isSymmetric) > SURELY_TOO_LARGE * MAX_HEAP_BYTES) return null;
  const type = needsDefinite(method) ? 'cholesky' : 'lu';
  return {
    configuration: { method, preconditioner: { type }, motive: 'cheapest-factors' },
    cost: estimatedFactorCost(A, estimate, isSymmetric),
  };
}

/** The steps grow with the `length` of the graph: slowly for diffusion, and several times as fast for anything else. */
function zeroFillCandidate(survey: Survey, constraints: Constraints, length: number): Candidate {
  const { A, typical, rows } = survey;
  const isDefinite = suitsCg(survey, constraints);
  const type = isDefinite ? 'ic0' : 'ilu0';
  const isRelaxed = !isDefinite && rows.dominance <= WEAK_DOMINANCE && typical.alignedShare === 0;
  const settings = isDefinite ? ({ shift: 'auto' } as const) : isRelaxed ? { omega: RELAXATION } : {};
  // A share s of each diagonal entry that is not cancelled keeps the coupling within about 1 / √s layers.
  const reach = Math.min(length, rows.dominance < 1 ? 3 / Math.sqrt(typical.rowSum) : Infinity);
  const applications = isRelaxed ? 15 + 0.6 * reach : isDiffusion(survey) ? 30 + 1.5 * reach : 100 + 5 * length;
  const method = methodFor(survey, constraints);
  return {
    configuration: { method, preconditioner: { type, ...settings }, motive: 'costly-factors' },
    cost: iterationCost(A, method, predictZeroFill(A, type), applications),
  };
}

/** For a small world, which is crossed in a few links whatever its size. */
export function networkCandidate(survey: Survey, constraints: Constraints): Candidate {
  const { configuration, cost } = zeroFillCandidate(survey, constraints, NETWORK_LENGTH);
  return { configuration: { ...configuration, motive: 'network' }, cost };
}

/** Multigrid is all but sure to be best here, unless the rows are so short that elimination hardly fills them. */
export function isPureDiffusion(survey: Survey): boolean {
  const { A, typical } = survey;
  return typical.alignedShare <= PURE_DIFFUSION_SHARE && typical.rowSum <= CANCELLED && A.nnz >= 4.5 * A.rows;
}

/** The cycles to expect, and the steps after which their rate can be judged. */
function multigridOutlook(survey: Survey): { cycles: number; grace?: number } {
  const { A, typical } = survey;
  const steady = (cycles: number) => ({ cycles, grace: Math.min(Math.max(12, cycles / 2), 50) });
  if (!survey.isHermitian && reciprocityOf(A) < CONVECTIVE) return steady(120);
  if (typical.alignedShare <= PURE_DIFFUSION_SHARE) return steady(survey.isHermitian ? 18 : 25);
  if (isDiffusion(survey) && A.nnz >= LONG_ROW * A.rows) return steady(25);
  if (isDiffusion(survey) || typical.rowSum <= CANCELLED) return steady(70);
  // A frame has no `grace`, and so gets that of a plateau: CG gains nothing until it has found how the whole bends.
  return separateDirections(A, findBlockSize(A)) ? { cycles: 35 } : steady(1000);
}

/** It relies on the constants, for each unknown of a node, being close to null vectors. */
export function multigridCandidate(survey: Survey, constraints: Constraints): Candidate | null {
  const { A, rows } = survey;
  const prediction = predictMultigrid(A, survey.isHermitian);
  const isDefinite = survey.hasPositiveDiagonal && survey.isHermitian;
  const isMild = rows.dominance <= WEAK_DOMINANCE && isDiffusion(survey) && !needsDefinite(constraints.method);
  if (!(isDefinite || isMild) || prediction.peakBytes > MAX_HEAP_BYTES) return null;
  const { cycles, grace } = multigridOutlook(survey);
  const method = methodFor(survey, constraints);
  return {
    configuration: { method, preconditioner: { type: 'amg' }, motive: 'diffusion' },
    cost: iterationCost(A, method, prediction, cycles),
    grace,
  };
}

/** All get the whole budget. A tolerance saves fill gracefully, while rows cut short by a limit can ruin a factorization. */
function thresholdCandidates({ A }: Survey, { method = 'gmres' }: Constraints): Candidate[] {
  const fillFactor = fillBudget(A);
  return THRESHOLDS.map(({ dropTolerance, setUp, fill, applications }) => ({
    configuration: { method, preconditioner: { type: 'ilut', dropTolerance, fillFactor }, motive: 'costly-factors' },
    cost: iterationCost(
      A,
      method,
      { setUp: setUp * A.nnz, application: 2 * fill * productNanoseconds(A) },
      applications,
    ),
  }));
}

export function allCandidates(survey: Survey, constraints: Constraints, estimate: FactorEstimate): Candidate[] {
  const { method } = constraints;
  if (method && needsDefinite(method) && !survey.hasPositiveDiagonal) {
    return [
      { configuration: { method, preconditioner: { type: 'none' }, motive: 'no-positive-diagonal' }, cost: null },
    ];
  }
  return [
    jacobiCandidate(survey, constraints),
    zeroFillCandidate(survey, constraints, lengthOfGraph(survey.A, estimate)),
    multigridCandidate(survey, constraints),
    completeCandidate(survey, constraints, estimate, survey.hasSymmetricFactors),
    ...(needsDefinite(method) ? [] : thresholdCandidates(survey, constraints)),
  ].filter((candidate) => candidate !== null);
}
