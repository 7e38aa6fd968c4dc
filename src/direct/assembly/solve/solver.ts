/**
 * The state of solves with the factors. The right-hand side y is indexed by the steps of the rows, and the solution x
 * by those of the columns; a transposed solve exchanges the two, and L with Uᵀ.
 * No kernel conjugates a factor: Lᴴ x = z is solved as Lᵀ conj(x) = conj(z), and Aᴴ x = b likewise.
 */
import { array, Ints, record, Slice, take } from '../../../ordering/assembly/memory';
import { Factorization } from '../numeric/factorization';
import { Supernode } from '../numeric/storage';
import { Subtrees } from '../symbolic/subtrees';

@unmanaged
export class Solver {
  factorization: Factorization;
  isTransposed: bool;
  conjugatesInput: bool;
  conjugatesOutput: bool;
  y: usize;
  x: usize;
  /** For each thread, the part of a vector that one supernode touches. */
  locals: Slice<usize>;

  /** The diagonal block whose subtrees are tasks, or the number of blocks. The rest is set by `divideSolver`. */
  dividedBlock: i32;
  subtrees: Subtrees;
  /** For each thread, a vector like y. A task adds to it what belongs to the steps above its own. */
  spills: Slice<usize>;
  /** For each task, where it leaves those sums. */
  sums: Slice<usize>;

  /** The steps of the equations that a supernode changes on the way up. */
  @inline
  equations(supernode: Supernode): Ints {
    return this.isTransposed ? supernode.columnSteps(this.factorization.method) : supernode.rowSteps;
  }

  @inline
  equationCount(supernode: Supernode): i32 {
    return this.isTransposed ? supernode.columns : supernode.rows;
  }
}

export function createSolver(factorization: Factorization, isAdjoint: bool, largestFront: i32, threads: i32): Solver {
  const solver = record<Solver>();
  const size = <f64>factorization.entrySize;
  solver.factorization = factorization;
  solver.isTransposed = isAdjoint && !factorization.isSymmetric;
  solver.conjugatesInput = isAdjoint && !factorization.isHermitian;
  solver.conjugatesOutput = isAdjoint || factorization.isHermitian;
  solver.y = take(size * factorization.tree.order);
  solver.x = factorization.isSymmetric ? solver.y : take(size * factorization.tree.order);
  solver.locals = array<usize>(threads);
  for (let thread = 0; thread < threads; thread++) solver.locals[thread] = take(size * (largestFront + 2));
  solver.dividedBlock = factorization.tree.blocks;
  return solver;
}
