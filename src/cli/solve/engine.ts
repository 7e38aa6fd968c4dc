/** Where `krylov solve` keeps its matrices and does its solving: in this process, or across MPI ranks. */
import type { Checkpoint } from '../../checkpoint.js';
import type { Solution } from '../../krylov/driver/solution.js';
import { PreparedSolver, type RunOptions } from '../../solve/prepared-solver.js';
import { findSolution, type SolveOptions } from '../../solve/solve.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import type { Vector } from '../../sparse/vector.js';
import type { Files, Input } from '../files.js';
import { readAnySystem, readSquareSystem, readWeightFile, type SystemOutline } from '../system.js';

export type SolveColumn = (b: Vector, own: Pick<RunOptions, 'onIteration'> & { x0?: Vector }) => Solution;

export interface Engine {
  readSystem(files: Files, input: Input): Promise<SystemOutline>;
  readWeight(files: Files, input: Input, length: number): Promise<Vector | AnySparseMatrix>;
  /** For `count` right-hand sides of the system that was read. */
  solver(options: SolveOptions, count: number, watch: Checkpoint): SolveColumn;
}

export class LocalEngine implements Engine {
  readonly readWeight = readWeightFile;
  private A?: AnySparseMatrix;

  constructor(private readonly mayBeRectangular: boolean) {}

  async readSystem(files: Files, input: Input): Promise<SystemOutline> {
    const system = await (this.mayBeRectangular ? readAnySystem : readSquareSystem)(files, input);
    this.A = system.matrix;
    return system;
  }

  /** Several right-hand sides share their set-up. One alone is spared the copy of A that this takes. */
  solver(options: SolveOptions, count: number, watch: Checkpoint): SolveColumn {
    if (count === 1 && options.recycle === undefined)
      return (b, own) => findSolution(this.A, b, { ...options, ...own }, watch);
    const solver = new PreparedSolver(this.A, options, watch);
    return (b, own) => solver.solve(b, own);
  }
}
