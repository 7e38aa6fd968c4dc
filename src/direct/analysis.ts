/** All that is known of a factorization before any elimination: its kind, its order, and what it will cost. */
import type { OrderingContext } from '../ordering/context.js';
import type { Csr } from '../sparse/csr.js';
import { type Field, fieldOf } from '../sparse/vector.js';
import { MAX_HEAP_BYTES, OutOfMemory } from '../wasm/heap/memory.js';
import { FactorsTooLarge } from './errors.js';
import { entryBytesOf, type FactorizationType } from './kernels.js';
import { lostPivots, type PivotPlan, planPivots, scalesStillSuit } from './pivot-plan.js';
import { type AssemblyTree, buildTree, bytesOfTree, downloadTree, orderPattern } from './symbolic/assembly-tree.js';
import { Forecaster } from './symbolic/forecast.js';
import { type FactorizationKind, kindFor, type Symmetry, symmetryOf } from './symmetry.js';

export type RequestedType = FactorizationType | 'auto';

/** Delayed pivots add to each figure. Times are those of one reference core, from counts. */
export interface Prediction {
  readonly entries: number;
  /** Real operations. */
  readonly flops: number;
  readonly peakBytes: number;
  readonly factorNanoseconds: number;
  readonly solveNanoseconds: number;
}

/** Plain arrays, of which none is the caller's. */
export interface Analysis extends FactorizationKind, PivotPlan {
  readonly requested: RequestedType;
  readonly field: Field;
  readonly tree: AssemblyTree;
  readonly prediction: Prediction;
}

/** Nanoseconds on the reference core. */
const SORTING_AN_ENTRY = 15;
const SOLVING = { perByte: 0.11, perIndex: 1.5, perFront: 30, perRow: 4 };

/** New values keep the order of the old, unless more than this share of its pivots have become too small. */
const MOST_LOST = 0.1;

function predict(A: Csr, type: FactorizationType, tree: AssemblyTree, forecaster: Forecaster): Prediction {
  const { entries, flops, nanoseconds, peakBytes } = forecaster.range();
  const [size, nnz] = [entryBytesOf(fieldOf(A.values)), A.columnIndices.length];
  const [sweeps, indices] = [type === 'lu' ? 1 : 2, tree.rowSteps.length + tree.columnSteps.length];
  return {
    entries,
    flops,
    peakBytes: peakBytes + bytesOfTree(tree) + (4 + size) * nnz + 48 * A.rows,
    factorNanoseconds: nanoseconds + SORTING_AN_ENTRY * nnz,
    solveNanoseconds:
      SOLVING.perByte * sweeps * size * entries +
      SOLVING.perIndex * indices +
      SOLVING.perFront * tree.parents.length +
      SOLVING.perRow * A.rows,
  };
}

function analyseWith(
  A: Csr,
  requested: RequestedType,
  kind: FactorizationKind,
  plan: PivotPlan,
  context: OrderingContext,
): Analysis {
  const [{ heap }, field] = [context, fieldOf(A.values)];
  const ordered = orderPattern(A, plan, context);
  const entries = (kind.type === 'lu' ? 2 : 1) * ordered.ordering.entries;
  const bytes = entries * entryBytesOf(field);
  // The tree of a hopeless factor can itself take gigabytes. An unsymmetric pattern may need only half of LU's entries.
  if (ordered.ordering.entries * entryBytesOf(field) > MAX_HEAP_BYTES) throw new FactorsTooLarge(bytes, entries);
  context.checkpoint('ordering', 1);
  try {
    return heap.scoped(() => {
      const address = heap.watched('ordering', context.checkpoint, () => buildTree(ordered, heap));
      const tree = downloadTree(heap, address);
      const forecaster = new Forecaster(heap, address, tree.parents.length, kind.type, field);
      return { ...kind, ...plan, requested, field, tree, prediction: predict(A, kind.type, tree, forecaster) };
    });
  } catch (error) {
    throw error instanceof OutOfMemory ? new FactorsTooLarge(error.bytes + bytes, entries) : error;
  }
}

const NO_SYMMETRY: Symmetry = {
  isHermitian: false,
  isNearlyHermitian: false,
  isSymmetric: false,
  mayBeDefinite: false,
  hasStrongDiagonal: false,
};

function symmetryFor(A: Csr, requested: RequestedType, { heap }: OrderingContext): Symmetry {
  return requested === 'lu' ? NO_SYMMETRY : symmetryOf(A, heap);
}

/** The heap is only scratch. `symmetry` saves a pass over A, for a caller that has it. */
export function analyse(
  A: Csr,
  requested: RequestedType,
  context: OrderingContext,
  { symmetry = symmetryFor(A, requested, context) }: { symmetry?: Symmetry } = {},
): Analysis {
  const kind = kindFor(A, requested, symmetry);
  return analyseWith(A, requested, kind, planPivots(A, kind.type, symmetry, context), context);
}

/** The analysis of new values on the same pattern. It keeps the tree unless they call for another kind or other pivots. */
export function reanalyse(A: Csr, previous: Analysis, context: OrderingContext): Analysis {
  const { requested } = previous;
  const symmetry = symmetryFor(A, requested, context);
  const kind = kindFor(A, requested, symmetry);
  const hasSameShape = (kind.type === 'lu') === (previous.type === 'lu') && fieldOf(A.values) === previous.field;
  if (hasSameShape && kind.type === previous.type && scalesStillSuit(previous, A, context.heap)) {
    return { ...previous, ...kind };
  }
  const plan = planPivots(A, kind.type, symmetry, context);
  if (!hasSameShape || lostPivots(A, previous, plan) > MOST_LOST * A.rows) {
    return analyseWith(A, requested, kind, plan, context);
  }
  return { ...previous, ...kind, scales: plan.scales, unmatched: plan.unmatched };
}
