/** Solves with factors and refines: by the plain iteration, and by flexible GMRES where that stalls. */
import type { Factors } from '../../direct/factors.js';
import { Refinement } from '../../direct/refinement.js';
import { KrylovError } from '../../errors.js';
import { checkProblem } from '../../krylov/driver/problem.js';
import { RowScaling } from '../../krylov/driver/row-scaling.js';
import { type Run, runMethod } from '../../krylov/driver/run-method.js';
import { isConverged } from '../../krylov/driver/solution.js';
import { gmresMethod } from '../../krylov/methods/gmres.js';
import { doubleSpaceIn } from '../../space/simd/lifetime.js';
import type { ResidentStage } from '../../space/stage.js';
import { adjointOf } from '../../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../../sparse/sparse-matrix.js';
import type { Vector } from '../../sparse/vector.js';
import { formatScientific } from '../../text.js';

const GMRES = { flexible: true, restart: 10, maxIterations: 50 };
/** A backward error below this needs no more work. It leaves room for the rounding of long rows. */
const STABLE = 2 ** -44;

/** For A or for its adjoint. What it prepares stays in the heap, above the factors. */
export class RefinedSolver {
  private readonly matrix: AnySparseMatrix;
  private readonly inverse: ResidentStage;
  private readonly refinement: Refinement;

  constructor(A: AnySparseMatrix, factors: Factors, isAdjoint: boolean) {
    this.matrix = isAdjoint ? adoptCsr(adjointOf(A)) : A;
    this.inverse = factors.stage(isAdjoint);
    this.refinement = new Refinement(this.matrix, this.inverse);
  }

  solve(b: Vector): Vector {
    const { x, backwardError } = this.refinement.solve(b);
    if (backwardError <= STABLE) return x;
    if (Number.isNaN(backwardError)) {
      throw new KrylovError('The solution is too large for double precision. Scale b down, or A up.');
    }
    const run = this.inverse.heap.scoped(() => this.runGmres(b, x));
    const error = run.backwardError;
    if (isConverged(run) || error <= STABLE) return error < backwardError ? run.x : x;
    throw new KrylovError(
      `The factors give no accurate solution for this b: its backward error stays at ${formatScientific(error)}. ` +
        'A is too close to singular. Use solve, which returns its best answer with warnings.',
    );
  }

  private runGmres(b: Vector, x0: Vector): Run & { backwardError: number } {
    const { matrix, inverse } = this;
    const problem = checkProblem({ A: matrix, weight: null, dimension: matrix.rows, threads: 1 }, b, { ...GMRES, x0 });
    const space = doubleSpaceIn(inverse.heap, matrix.rows, problem.field);
    const [multiply, precondition] = [space.prepare({ kind: 'product', matrix }), space.prepare(inverse)];
    const maps = { space, multiply, weight: null, precondition, rows: new RowScaling(matrix, inverse.heap) };
    const run = runMethod(gmresMethod, maps, problem, { aim: 0, mayExcuse: true });
    return { ...run, backwardError: maps.rows.backwardError(run.x, b, run.residual ?? b) };
  }
}
