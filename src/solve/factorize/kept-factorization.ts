/** The object behind `factorize`. It owns a copy of A, and keeps the factors in a heap. */
import { type Checkpoint, checkpointUntil, NO_CHECKPOINT, OutOfTime } from '../../checkpoint.js';
import { type Analysis, analyse, type RequestedType, reanalyse } from '../../direct/analysis.js';
import { SingularMatrix } from '../../direct/errors.js';
import { factor } from '../../direct/factor.js';
import type { Factors } from '../../direct/factors.js';
import type { FactorizationType } from '../../direct/kernels.js';
import { undeterminedUnknown } from '../../direct/singularity.js';
import { KrylovError } from '../../errors.js';
import { hasSamePattern } from '../../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../../sparse/sparse-matrix.js';
import { copyOf, type Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { Kept } from '../../wasm/heap/lifetime.js';
import type { Threads } from '../../wasm/threads/count.js';
import { RefinedSolver } from './refined-solver.js';

export interface FactorizeSettings {
  readonly type: RequestedType;
  readonly threads: Threads;
  readonly timeLimit: number;
}

/** A matrix that has been factored. From these the same factors can be made again. */
export interface FactoredMatrix {
  readonly A: AnySparseMatrix;
  readonly analysis: Analysis;
  readonly type: FactorizationType;
  readonly storedEntries: number;
}

interface Workspace {
  readonly heap: Heap;
  readonly base: number;
  /** Missing after an update has failed, since the old factors gave their room to the new. */
  contents?: { readonly factors: Factors; readonly solvers: Map<boolean, RefinedSolver> };
}

/** With this many entries, a factorization can have work for threads. */
const MANY_ENTRIES = 2 ** 15;

export class KeptFactorization {
  current: FactoredMatrix;
  private readonly kept: Kept<Workspace>;

  constructor(
    A: AnySparseMatrix,
    private readonly settings: FactorizeSettings,
  ) {
    this.kept = new Kept({ isLarge: A.nnz >= MANY_ENTRIES, threads: settings.threads }, createWorkspace);
    try {
      this.current = this.factorAnew(A);
    } catch (error) {
      this.kept.discard();
      throw error;
    }
  }

  update(A: AnySparseMatrix): void {
    this.current = this.factorAnew(A, hasSamePattern(A, this.current.A) ? this.current : undefined);
  }

  withFactors<Result>(work: (factors: Factors) => Result): Result {
    return this.kept.use((workspace) => work(this.contentsOf(workspace).factors));
  }

  solve(b: Vector, isAdjoint: boolean): Vector {
    return this.kept.use((workspace) => {
      const { factors, solvers } = this.contentsOf(workspace);
      const solver = solvers.get(isAdjoint) ?? new RefinedSolver(this.current.A, factors, isAdjoint);
      solvers.set(isAdjoint, solver);
      return solver.solve(b);
    });
  }

  /** `alike` has the same pattern. */
  private factorAnew(given: AnySparseMatrix, alike?: FactoredMatrix): FactoredMatrix {
    const { type, timeLimit } = this.settings;
    const checkpoint = checkpointUntil(performance.now() + timeLimit);
    try {
      return this.kept.use((workspace) => {
        const context = clear(workspace, checkpoint);
        const analysis = alike ? reanalyse(given, alike.analysis, context) : analyse(given, type, context);
        const factors = factor(given, analysis, context);
        const unknown = undeterminedUnknown(given, factors);
        if (unknown !== null) throw new SingularMatrix(unknown);
        const pattern = alike?.A ?? {
          ...given,
          rowPointers: given.rowPointers.slice(),
          columnIndices: given.columnIndices.slice(),
        };
        const A = adoptCsr({ ...pattern, values: copyOf(given.values) });
        workspace.contents = { factors, solvers: new Map() };
        return { A, analysis, type: factors.type, storedEntries: factors.storedEntries };
      });
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      throw new KrylovError(
        `The timeLimit of ${timeLimit} ms ran out while ${error.phase} A. Raise it, or leave it out.`,
      );
    }
  }

  private contentsOf(workspace: Workspace): NonNullable<Workspace['contents']> {
    const { A, analysis } = this.current;
    workspace.contents ??= { factors: factor(A, analysis, clear(workspace, NO_CHECKPOINT)), solvers: new Map() };
    return workspace.contents;
  }
}

function createWorkspace(heap: Heap): Workspace {
  return { heap, base: heap.mark() };
}

function clear(workspace: Workspace, checkpoint: Checkpoint): { heap: Heap; checkpoint: Checkpoint } {
  workspace.contents = undefined;
  workspace.heap.rewind(workspace.base);
  return { heap: workspace.heap, checkpoint };
}
