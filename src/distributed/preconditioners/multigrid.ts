/** 'amg' across the ranks. */
import { findBlockSize, LARGEST_FOUND } from '../../multigrid/setup/block-size.js';
import { commonCandidate, separateDirections } from '../../multigrid/setup/directions.js';
import { checkSizes } from '../../preconditioners/multigrid.js';
import type { SetUpContext } from '../../preconditioners/preconditioner.js';
import { zeroOnDiagonal } from '../../relaxation/relaxation.js';
import { broadcast, gather } from '../../space/mpi/collectives.js';
import type { DistributedSpace } from '../../space/mpi/distributed-space.js';
import { globalRowsOf, type RowBlock } from '../../space/mpi/row-block.js';
import { sliceColumns, sliceRows } from '../../space/mpi/rows.js';
import type { DoubleVector } from '../../space/simd/lifetime.js';
import type { LinearMap } from '../../space/space.js';
import { signedModuli } from '../../sparse/magnitudes.js';
import { asVector, type Vector } from '../../sparse/vector.js';
import { prepareCycle } from '../multigrid/cycle.js';
import { buildHierarchy, type DistributedHierarchy } from '../multigrid/hierarchy.js';
import { finestLevel } from '../multigrid/level.js';
import { ownDiagonal } from '../multigrid/local-level.js';
import type { SplittingSettings } from '../types.js';
import { DistributedPreconditioner, type Purpose } from './preconditioner.js';

export class DistributedMultigrid extends DistributedPreconditioner {
  private readonly hierarchy: DistributedHierarchy;

  constructor(
    A: RowBlock,
    private readonly given: SplittingSettings,
    purpose: Purpose,
    context: SetUpContext,
  ) {
    const { placement } = purpose;
    const { blockSize = foundBlockSize(placement.original) } = given;
    super(blockSize > 1 ? { ...given, blockSize } : given, purpose);
    const { ranks, dimension, first } = A.rowLayout;
    const own = ranks.agreed(() => {
      checkSizes(dimension, blockSize);
      const zero = signedModuli(ownDiagonal(A)).indexOf(0);
      if (zero >= 0) throw zeroOnDiagonal(first + zero, 'amg');
      return given.nearNullSpace?.map(
        (vector, k): Vector => asVector(`nearNullSpace[${k}]`, vector, placement.original.rows),
      );
    });
    const common = own ? null : agreedCandidate(placement.original, blockSize);
    const nearNullSpace = (common ? [common] : own)?.map((vector) => placement.toWorking(vector));
    const finest = finestLevel(A, (row) => placement.originalIndexOf(row), common ? 1 : blockSize, nearNullSpace);
    this.hierarchy = buildHierarchy(finest, context);
  }

  update(A: RowBlock, context: SetUpContext, purpose = this.purpose): DistributedMultigrid {
    return new DistributedMultigrid(A, this.given, purpose, context);
  }

  prepareIn(space: DistributedSpace): LinearMap<DoubleVector> {
    return prepareCycle(space, this.hierarchy);
  }
}

/** Null unless every rank finds, among its own whole nodes, that the directions are better coarsened apart. */
function agreedCandidate(A: RowBlock, blockSize: number): Float64Array | null {
  if (blockSize === 1) return null;
  const { ranks, first } = A.rowLayout;
  const start = (blockSize - (first % blockSize)) % blockSize;
  const end = A.rows - ((first + A.rows) % blockSize);
  const ownNodes = () => sliceColumns(sliceRows(A, start, end), A.halo.below + start, A.halo.below + end);
  const findings = gather(ranks, start < end ? [separateDirections(ownNodes(), blockSize)] : []).flat();
  const directions = broadcast(ranks, () => (findings.includes(null) ? null : findings[0]));
  return directions ? commonCandidate(globalRowsOf(A), directions, first) : null;
}

/** From the first rows of the matrix, as many as allow the same block sizes as the whole. */
function foundBlockSize(A: RowBlock): number {
  const { ranks, dimension } = A.rowLayout;
  const sizes = Array.from({ length: LARGEST_FOUND }, (_, k) => k + 1);
  const find = () => {
    let rows = A.rows;
    while (rows > 0 && sizes.some((size) => (rows % size === 0) !== (dimension % size === 0))) rows--;
    return findBlockSize(sliceRows(globalRowsOf(A), 0, rows));
  };
  return broadcast(ranks, find, A.rowLayout.ownerOf(0));
}
