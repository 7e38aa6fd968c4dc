/** The object behind `createSolver`. It owns copies of all its arrays, and keeps A and P ready in a heap. */
import { checkOptions } from '../arguments.js';
import { type Checkpoint, NO_CHECKPOINT } from '../checkpoint.js';
import { KrylovError } from '../errors.js';
import { heapRequestOf, PreparedSystem } from '../krylov/driver/prepared-system.js';
import { checkProblem, type Operators, type Problem, RUN_OPTIONS } from '../krylov/driver/problem.js';
import type { Solution } from '../krylov/driver/solution.js';
import type { SolverOptions } from '../krylov/types.js';
import { asWeight } from '../orthogonal/weight.js';
import { type CheckedOperator, checkOperator } from '../space/operator.js';
import { hasSamePattern } from '../sparse/csr.js';
import { adoptCsr } from '../sparse/sparse-matrix.js';
import { checkVector, copyOf, type Field } from '../sparse/vector.js';
import { Kept, withHeap } from '../wasm/heap/lifetime.js';
import { AutoSolve } from './auto-solve.js';
import { METHODS } from './methods.js';
import { checkOptionNames, checkSolvable, constraintsOf, type SolveOptions } from './options.js';
import type { Constraints } from './plan/configuration.js';
import { Plan } from './plan/plan.js';
import { recyclingFor } from './recycling.js';

/** The options that one solve of a `Solver` may give anew. */
export type RunOptions<F extends Field = Field> = Pick<SolverOptions<F>, (typeof RUN_OPTIONS)[number]>;

/** Solves in a heap that ends with the call. */
export function solveOnce(
  operators: Operators,
  constraints: Constraints,
  problem: Problem,
  watch?: Checkpoint,
): Solution {
  return withHeap(heapRequestOf(operators, problem.field), (heap) =>
    new AutoSolve(new Plan(new PreparedSystem(operators, heap), constraints), problem, watch).run(),
  );
}

export class PreparedSolver {
  private options: SolveOptions;
  private readonly constraints: Constraints;
  private readonly withRecycling: (problem: Problem) => Problem;
  private A: CheckedOperator;
  /** A function has no size until the first b comes, so the options that need one are checked then. */
  private sized?: { operators: Operators; readonly kept: Kept<{ plan: Plan }> };

  /** `watch` hears of the progress of each set-up. */
  constructor(
    operator: unknown,
    options: SolveOptions,
    private readonly watch: Checkpoint = NO_CHECKPOINT,
  ) {
    checkOptionNames('createSolver', options);
    this.A = ownCopy(checkOperator('A', operator));
    this.constraints = constraintsOf(options);
    this.withRecycling = recyclingFor(options);
    this.options = { ...options, weight: ownWeight(options.weight) };
    if (options.x0 !== undefined) this.options.x0 = copyOf(checkVector('x0', options.x0));
    if (typeof this.A !== 'function') this.sizeFor(new Float64Array(this.A.rows));
  }

  solve(b: unknown, own: RunOptions = {}): Solution {
    checkOptions('The solve of createSolver', own, RUN_OPTIONS);
    const { operators, kept } = this.sized ?? this.sizeFor(b);
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    const options = { ...this.options, ...Object.fromEntries(given) };
    const problem = checkProblem(operators, checkVector('b', b, operators.dimension), options);
    // A callback of a solve that is under way gets a heap of its own.
    if (kept.isInUse) return solveOnce(operators, this.constraints, problem, this.watch);
    return kept.use(({ plan }) => new AutoSolve(plan, this.withRecycling(problem), this.watch).run());
  }

  update(operator: unknown): void {
    const given = checkOperator('A', operator);
    const { sized, constraints, A: before } = this;
    if (!sized) {
      this.A = ownCopy(given);
      return;
    }
    const { dimension } = sized.operators;
    if (typeof given !== 'function' && given.rows !== dimension) {
      throw new KrylovError(
        `update needs a matrix of the same size, ${dimension} by ${dimension}, but got ${given.rows} by ${given.rows}. ` +
          'Make a new solver for it.',
      );
    }
    const isAlike = typeof given !== 'function' && typeof before !== 'function' && hasSamePattern(given, before);
    const A = isAlike ? adoptCsr({ ...before, values: copyOf(given.values) }) : ownCopy(given);
    const operators = { ...sized.operators, A };
    if (constraints.method) METHODS[constraints.method].check?.(operators);
    sized.kept.use((state) => {
      // Should the new set-up throw, the old plan sets its preconditioner up again when it is next needed.
      const plan = state.plan.successor(operators, isAlike);
      this.prepareGiven(plan);
      state.plan = plan;
    });
    this.A = A;
    sized.operators = operators;
  }

  private sizeFor(b: unknown): NonNullable<PreparedSolver['sized']> {
    const [operators, { field }] = checkSolvable(this.A, b, this.options);
    const sized = {
      operators,
      kept: new Kept(heapRequestOf(operators, field), (heap): { plan: Plan } => ({
        plan: new Plan(new PreparedSystem(sized.operators, heap), this.constraints, true),
      })),
    };
    if (this.constraints.preconditioner) sized.kept.use(({ plan }) => this.prepareGiven(plan));
    // Proving a weight definite is part of the set-up, and is not done again.
    this.options = { ...this.options, weight: undefined };
    this.sized = sized;
    return sized;
  }

  /** A preconditioner that was given is set up at once, so that its error comes with the matrix that caused it. */
  private prepareGiven(plan: Plan): void {
    if (this.constraints.preconditioner) plan.prepare(this.watch, []);
  }
}

/** A copy of the numbers that the user could still change. */
function ownCopy(A: CheckedOperator): CheckedOperator {
  if (typeof A === 'function') return A;
  const [rowPointers, columnIndices] = [A.rowPointers.slice(), A.columnIndices.slice()];
  return adoptCsr({ ...A, rowPointers, columnIndices, values: copyOf(A.values) });
}

function ownWeight(weight: SolveOptions['weight']): SolveOptions['weight'] {
  if (weight === undefined || weight === 'residual') return weight;
  const shaped = asWeight(weight);
  return (
    typeof shaped === 'function' || 'rows' in shaped ? ownCopy(shaped) : copyOf(shaped)
  ) as SolveOptions['weight'];
}
