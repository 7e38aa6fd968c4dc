/** 'amg' across the ranks. */
import { findBlockSize, LARGEST_FOUND } from '../../multigrid/setup/block-size.js';
import { separateDirections } from '../../multigrid/setup/directions.js';
import { checkSizes } from '../../preconditioners/multigrid.js';
import type { SetUpContext } from '../../preconditioners/preconditioner.js';
import { zeroOnDiagonal } from '../../relaxation/relaxation.js';
import { broadcast } from '../../space/mpi/collectives.js';
import type { DistributedSpace } from '../../space/mpi/distributed-space.js';
import { globalRowsOf, type RowBlock } from '../../space/mpi/row-block.js';
import { sliceRows } from '../../space/mpi/rows.js';
import type { DoubleVector } from '../../space/simd/lifetime.js';
import type { LinearMap } from '../../space/space.js';
import type { Csr } from '../../sparse/csr.js';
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
    const { blockSize = fromFirstRows(placement.original, findBlockSize) } = given;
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
    const nearNullSpace = own?.map((vector) => placement.toWorking(vector));
    const indexOf = (row: number) => placement.originalIndexOf(row);
    const directions = own ? null : fromFirstRows(placement.original, (rows) => separateDirections(rows, blockSize));
    const finest = directions
      ? finestLevel(A, indexOf, 1, [new Float64Array(A.rows).map((_, row) => directions[indexOf(row) % blockSize])])
      : finestLevel(A, indexOf, blockSize, nearNullSpace);
    this.hierarchy = buildHierarchy(finest, context);
  }

  update(A: RowBlock, context: SetUpContext, purpose = this.purpose): DistributedMultigrid {
    return new DistributedMultigrid(A, this.given, purpose, context);
  }

  prepareIn(space: DistributedSpace): LinearMap<DoubleVector> {
    return prepareCycle(space, this.hierarchy);
  }
}

/** What the first rows of the matrix show, as many as allow the same block sizes as the whole. */
function fromFirstRows<Finding>(A: RowBlock, examine: (rows: Csr) => Finding): Finding {
  const { ranks, dimension } = A.rowLayout;
  const sizes = Array.from({ length: LARGEST_FOUND }, (_, k) => k + 1);
  const find = () => {
    let rows = A.rows;
    while (rows > 0 && sizes.some((size) => (rows % size === 0) !== (dimension % size === 0))) rows--;
    return examine(sliceRows(globalRowsOf(A), 0, rows));
  };
  return broadcast(ranks, find, A.rowLayout.ownerOf(0));
}
