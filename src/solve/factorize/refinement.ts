/** Solves with factors, and removes their rounding by flexible GMRES. */
import type { Factors } from '../../direct/factors.js';
import { KrylovError } from '../../errors.js';
import type { DoubleMaps } from '../../krylov/driver/prepared-system.js';
import { checkProblem } from '../../krylov/driver/problem.js';
import { RowScaling } from '../../krylov/driver/row-scaling.js';
import { runMethod } from '../../krylov/driver/run-method.js';
import { isConverged } from '../../krylov/driver/solution.js';
import { gmresMethod } from '../../krylov/methods/gmres.js';
import { doubleSpaceIn } from '../../space/simd/lifetime.js';
import { adjointOf } from '../../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../../sparse/sparse-matrix.js';
import { type Field, imaginaryPart, realPart, type Vector } from '../../sparse/vector.js';
import { formatScientific } from '../../text.js';
import type { Heap } from '../../wasm/heap/heap.js';

/** One or two steps are the rule. */
const SETTINGS = { flexible: true, restart: 10, maxIterations: 50 };
/** An x that misses the tests on its residual is still as good as A allows if its backward error is below this. */
const STABLE = 2 ** -40;

function isFiniteVector(x: Vector): boolean {
  return realPart(x).every(Number.isFinite) && (imaginaryPart(x)?.every(Number.isFinite) ?? true);
}

/** For A or for its adjoint. What it prepares stays in the heap, above the factors. */
export class Refinement {
  private readonly matrix: AnySparseMatrix;
  private readonly rows: RowScaling;
  private readonly maps: Partial<Record<Field, DoubleMaps>> = {};

  constructor(
    A: AnySparseMatrix,
    private readonly factors: Factors,
    private readonly heap: Heap,
    private readonly isAdjoint: boolean,
  ) {
    this.matrix = isAdjoint ? adoptCsr(adjointOf(A)) : A;
    this.rows = new RowScaling(this.matrix);
  }

  solve(b: Vector): Vector {
    const { matrix } = this;
    const x0 = this.factors.apply(b, this.isAdjoint);
    if (!isFiniteVector(x0))
      throw new KrylovError('The solution is too large for double precision. Scale b down, or A up.');
    const problem = checkProblem({ A: matrix, weight: null, dimension: matrix.rows, threads: 1 }, b, {
      ...SETTINGS,
      x0,
    });
    const maps = this.maps[problem.field] ?? this.prepare(problem.field);
    const run = this.heap.scoped(() => runMethod(gmresMethod, maps, problem, { aim: 0, mayExcuse: true }));
    const error = run.backwardError ?? 1;
    if (isConverged(run) || error <= STABLE) return run.x;
    throw new KrylovError(
      `The factors give no accurate solution for this b: its backward error stays at ${formatScientific(error)}. ` +
        'A is too close to singular. Use solve, which returns its best answer with warnings.',
    );
  }

  private prepare(field: Field): DoubleMaps {
    const { matrix, rows } = this;
    const space = doubleSpaceIn(this.heap, matrix.rows, field);
    const multiply = space.prepare({ kind: 'product', matrix });
    const maps = {
      space,
      multiply,
      weight: null,
      precondition: space.prepare(this.factors.stage(this.isAdjoint)),
      rows,
    };
    this.maps[field] = maps;
    return maps;
  }
}
