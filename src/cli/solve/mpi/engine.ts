/** What rank 0 does under `--mpi`. It holds whole vectors, but passes the entries of a matrix on as it reads them. */

import type { DistributedMatrix } from '../../../distributed/matrix/distributed-matrix.js';
import { batchesOf, ImageMarker } from '../../../distributed/matrix/scatter.js';
import { KrylovError } from '../../../errors.js';
import type { Diversion } from '../../../io/entries.js';
import type { SolveOptions } from '../../../solve/solve.js';
import { allRanks } from '../../../space/mpi/start.js';
import { type AnySparseMatrix, SparseMatrix } from '../../../sparse/sparse-matrix.js';
import type { Vector } from '../../../sparse/vector.js';
import type { Context } from '../../context.js';
import type { Files, Input } from '../../files.js';
import { readSquareSystem, readWeightFile, type SystemOutline } from '../../system.js';
import type { Engine, SolveColumn } from '../engine.js';
import { direct, type Role, Session } from './session.js';

export class MpiEngine implements Engine {
  private readonly session = new Session(allRanks());
  /** Set while a matrix is being passed on. */
  private marker: ImageMarker | null = null;

  constructor(private readonly context: Context) {}

  async readSystem(files: Files, input: Input): Promise<SystemOutline> {
    const { session } = this;
    const { matrix, rightHandSides } = await readSquareSystem(files, input, { divert: this.divert });
    const { rows, columns, nnz, isComplex } = this.assemble('A', matrix, input);
    return {
      matrix: { rows, columns, nnz, isComplex, multiply: (x) => direct(session, 'multiply', x) },
      rightHandSides,
    };
  }

  async readWeight(files: Files, input: Input, length: number): Promise<Vector | AnySparseMatrix> {
    const weight = await readWeightFile(files, input, length, { divert: this.divert });
    if (weight instanceof SparseMatrix) this.assemble('weight', weight, input);
    return weight;
  }

  solver({ weight, preconditioner, ...others }: SolveOptions): SolveColumn {
    const { session, context } = this;
    const { nearNullSpace, ...settings } =
      typeof preconditioner === 'object' ? preconditioner : { type: undefined, nearNullSpace: undefined };
    const { isMoved, isPoor } = direct(session, 'setUp', {
      options: {
        ...others,
        weight: weight === 'residual' ? weight : undefined,
        preconditioner: settings.type && settings,
      },
      diagonal: weight === 'residual' || weight instanceof SparseMatrix ? undefined : (weight as Vector | undefined),
      nearNullSpace: nearNullSpace as readonly Vector[] | undefined,
    });
    if (isMoved)
      context.note(
        'Neighbouring unknowns lie far apart in A, so its rows were partitioned anew. x keeps the order of the file.',
      );
    if (isPoor) {
      context.warn(
        'The ranks must exchange most of each vector, and no partition of A was found that avoids it. ' +
          'More ranks will gain little; reorder A with a graph partitioner, or use fewer.',
      );
    }
    return (b, own) => direct(session, 'solve', { b, ...own });
  }

  private readonly divert: Diversion = ({ rows, columns, isComplex, symmetry }) => {
    if (rows !== columns || rows <= 1) return null;
    const marker = new ImageMarker(symmetry !== 'general');
    this.marker = marker;
    direct(this.session, 'begin', { rows, isComplex });
    return (batch) => direct(this.session, 'take', marker.mark(batch));
  };

  /** `matrix` has the entries if they were not passed on. */
  private assemble(role: Role, matrix: AnySparseMatrix, input: Input): DistributedMatrix {
    const { session, marker, context } = this;
    this.marker = null;
    if (!marker) {
      if (allRanks().size > 1)
        context.note(
          `Rank 0 has read all of ${input.label}. Only a sparse Matrix Market file, gzipped or not, is passed on as it is read.`,
        );
      direct(session, 'begin', { rows: matrix.rows, isComplex: matrix.isComplex });
      for (const batch of batchesOf(matrix)) direct(session, 'take', batch);
    }
    try {
      return direct(session, 'assemble', { role, hasBothTriangles: marker?.hasBothTriangles ?? false });
    } catch (error) {
      throw error instanceof KrylovError
        ? new KrylovError(`${input.label}: ${error.message}`, { cause: error })
        : error;
    }
  }
}
