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
import { finestLevel } from './setup/candidates.js';
import { blocksOf, coarsen } from './setup/coarsening.js';
import { type Level, ROUNDING_NOISE } from './setup/level.js';
import { allocateScales, type Scales, scaleCoarse, scaleFinest, surveyFinest } from './setup/scaling.js';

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
  const { rows } = matrix;
  const isComplex = isComplexVector(matrix.values);
  const entries = matrix.columnIndices.length;
  const scales = allocateScales(heap, rows, isComplex);
  const kept: Block[] = [scales.left, scales.right];
  const levels: SmoothedLevel[] = [];
  let level: Level | null = scaledFinest(matrix, HeapMatrix.from(heap, matrix, isComplex), scales, options);
  let [visits, allowance] = [1, REPEATED_SHARE * entries];
  while (level && level.A.rows > ALWAYS_FACTORED && level.A.rows * level.A.rows * level.A.rows > entries) {
    const { A }: Level = level;
    const isRepeated = levels.length > 0 && 2 * visits * A.entries <= allowance;
    if (isRepeated) visits *= 2;
    if (levels.length > 0) allowance *= REPEATED_DECAY;
    const step = coarsen(level, options.earlier?.[levels.length]);
    level = step?.coarse ?? null;
    const coarse = level && scaleCoarse(level);
    const smoother = smootherOf(A);
    const repeated = isRepeated ? pack(A, { isNegated: true, isDouble: true }) : null;
    const transfer = step &&
      coarse && {
        aggregates: step.aggregates,
        isSmoothed: step.isSmoothed,
        restriction: pack(step.R, { left: coarse.left }),
        prolongation: pack(step.P, { right: coarse.right }),
      };
    levels.push({ smoother, transfer, repeated });
    kept.push(smoother.triangles, ...(repeated ? [repeated] : []));
    if (transfer) kept.push(transfer.restriction, transfer.prolongation);
    retain(heap, start, [...kept, ...(level ? blocksOf(level) : [])]);
  }
  const coarsest = level && factorCoarsest(level.A, level.amplification, ROUNDING_NOISE);
  retain(heap, start, coarsest ? [...kept, coarsest] : kept);
  return { heap, rows, isComplex, scales, levels, coarsest };
}

function scaledFinest(matrix: Csr, A: HeapMatrix, scales: Scales, options: HierarchyOptions): Level {
  const survey = surveyFinest(A, scales);
  if (survey.smallest === 0) nonzeroDiagonal(matrix, 'amg'); // Throws, naming the row.
  const level = finestLevel(A, options.blockSize, options.nearNullSpace);
  scaleFinest(level, scales, survey, survey.seemsHermitian ? null : balanceRows(matrix));
  return level;
}
