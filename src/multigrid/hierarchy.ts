/** The levels of algebraic multigrid, and their set-up. */
import { nonzeroDiagonal } from '../relaxation/relaxation.js';
import { type Block, HeapMatrix, retain } from '../sparse/algebra/heap-matrix.js';
import type { Csr } from '../sparse/csr.js';
import { isComplexVector, type Vector } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import { type DenseFactors, factorCoarsest } from './cycle/coarsest.js';
import { type PackedMatrix, pack } from './cycle/packed-matrix.js';
import { type Smoother, smootherOf } from './cycle/smoother.js';
import type { Aggregates } from './setup/aggregation.js';
import { balanceRows } from './setup/balance.js';
import { finestLevel, reconsiderCandidate } from './setup/candidates.js';
import { blocksOf, type Coarsening, coarsen } from './setup/coarsening.js';
import { commonCandidate, separateDirections } from './setup/directions.js';
import { type Level, ROUNDING_NOISE } from './setup/level.js';
import { allocateScales, type Scales, scaleCoarse, scaleFinest, surveyFinest } from './setup/scaling.js';
import { isScalar } from './setup/strength.js';
import { upwind } from './setup/upwinding.js';

/** The way to the next level and back. */
export interface Transfer {
  readonly aggregates: Aggregates;
  readonly isSmoothed: boolean;
  readonly restriction: PackedMatrix;
  readonly prolongation: PackedMatrix;
}

export interface SmoothedLevel {
  readonly smoother: Smoother;
  /** Null on a level that does not coarsen, and is the last. */
  readonly transfer: Transfer | null;
  /** -A in doubles, on a level that takes two cycles for each of the level above. */
  readonly repeated: PackedMatrix | null;
}

export interface Hierarchy {
  readonly heap: Heap;
  readonly rows: number;
  readonly isComplex: boolean;
  /** Those of the finest level. */
  readonly scales: Scales;
  readonly levels: readonly SmoothedLevel[];
  /** The level after the last of `levels`, unless that does not coarsen. */
  readonly coarsest: DenseFactors | null;
}

export interface HierarchyOptions {
  /** It divides the order of A. */
  readonly blockSize: number;
  readonly nearNullSpace?: readonly Vector[];
  readonly isKnownHermitian?: boolean;
  /** Those of each level for other values on the same pattern. */
  readonly earlier?: readonly Aggregates[];
}

/** A level is factored once that takes no longer than a few products with A, or it has at most this many unknowns. */
const ALWAYS_FACTORED = 12;
/** A level takes two cycles if all its visits then read at most a share of the entries of A, which shrinks with depth. */
const REPEATED_SHARE = 0.25;
const REPEATED_DECAY = 0.7;

/** Leaves the hierarchy allocated in the heap, and nothing else. */
export function buildHierarchy(matrix: Csr, heap: Heap, options: HierarchyOptions): Hierarchy {
  const start = heap.mark();
  const [{ rows }, entries, isComplex] = [matrix, matrix.columnIndices.length, isComplexVector(matrix.values)];
  const isFactored = (order: number) => order <= ALWAYS_FACTORED || order * order * order <= entries;
  const scales = allocateScales(heap, rows, isComplex);
  const { finest, isConvective } = scaledFinest(matrix, HeapMatrix.from(heap, matrix, isComplex), scales, options);
  const stabilize = (level: Level, own: Scales) => {
    if (isConvective && !isFactored(level.A.rows)) upwind(level, own);
    return own;
  };
  stabilize(finest, scales);
  const levels: SmoothedLevel[] = [];
  const kept = () => [scales.left, scales.right, ...levels.flatMap(packedMatricesOf)];
  let level: Level | null = finest;
  for (let visits = 1, allowance = REPEATED_SHARE * entries; level && !isFactored(level.A.rows); ) {
    const { A }: Level = level;
    const isRepeated = levels.length > 0 && 2 * visits * A.entries <= allowance;
    if (isRepeated) visits *= 2;
    if (levels.length > 0) allowance *= REPEATED_DECAY;
    const maySmooth = levels.every(({ transfer }) => transfer?.isSmoothed);
    const step = coarsen(level, maySmooth, options.earlier?.[levels.length]);
    level = step?.coarse ?? null;
    const coarseScales = level && stabilize(level, scaleCoarse(level));
    const smoother = smootherOf(A);
    const repeated = isRepeated ? pack(A, { isNegated: true, isDouble: true }) : null;
    levels.push({ smoother, repeated, transfer: step && coarseScales && transferOf(step, coarseScales, A) });
    retain(heap, start, [...kept(), ...(level ? blocksOf(level) : [])]);
  }
  const coarsest = level && factorCoarsest(level.A, level.amplification, ROUNDING_NOISE);
  retain(heap, start, coarsest ? [...kept(), coarsest] : kept());
  return { heap, rows, isComplex, scales, levels, coarsest };
}

function scaledFinest(matrix: Csr, A: HeapMatrix, scales: Scales, options: HierarchyOptions) {
  const { blockSize, nearNullSpace, isKnownHermitian } = options;
  const survey = surveyFinest(A, scales, isKnownHermitian);
  if (survey.smallest === 0) nonzeroDiagonal(matrix, 'amg'); // Throws, naming the row.
  const directions = nearNullSpace ? null : separateDirections(matrix, blockSize);
  const finest = directions
    ? finestLevel(A, 1, [commonCandidate(matrix, directions)])
    : finestLevel(A, blockSize, nearNullSpace);
  scaleFinest(finest, scales, survey, survey.seemsHermitian ? null : balanceRows(matrix));
  if (!nearNullSpace && blockSize === 1) reconsiderCandidate(finest);
  return { finest, isConvective: !survey.seemsHermitian && isScalar(finest) };
}

/** They take the place of `spent` as far as they fit, since memory that was never touched is slow at first. */
function transferOf({ aggregates, isSmoothed, P, R }: Coarsening, { left, right }: Scales, spent: Block): Transfer {
  const room = { address: spent.address, bytes: spent.bytes };
  return { aggregates, isSmoothed, prolongation: pack(P, { right, room }), restriction: pack(R, { left, room }) };
}

function packedMatricesOf({ smoother, transfer, repeated }: SmoothedLevel): PackedMatrix[] {
  return [smoother.triangles, repeated, transfer?.restriction, transfer?.prolongation].filter((matrix) => !!matrix);
}
