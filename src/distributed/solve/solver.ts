/** The object behind every distributed linear solver. It keeps A and P ready in a heap. All of it is collective. */
import { checkOptions } from '../../arguments.js';
import { checkpointUntil, NO_CHECKPOINT } from '../../checkpoint.js';
import { runPrepared, untilOutOfTime } from '../../krylov/driver/linear-solver.js';
import { heapRequestOf } from '../../krylov/driver/prepared-system.js';
import { checkMonitor, type Problem, RUN_OPTIONS } from '../../krylov/driver/problem.js';
import type { Solution } from '../../krylov/driver/solution.js';
import { AutoSolve } from '../../solve/auto-solve.js';
import { METHODS } from '../../solve/methods.js';
import { constraintsOf } from '../../solve/options.js';
import type { Constraints } from '../../solve/plan/configuration.js';
import type { RunOptions } from '../../solve/prepared-solver.js';
import { recyclingFor } from '../../solve/recycling.js';
import { Layout } from '../../space/mpi/layout.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { commonField } from '../../space/operator.js';
import { hasSamePattern } from '../../sparse/csr.js';
import { asVector, checkVector, copyOf, lengthOf } from '../../sparse/vector.js';
import { Kept } from '../../wasm/heap/lifetime.js';
import { checkDistributedOperator, checkSameOptions, checkSameRows } from '../arguments.js';
import type { Placement } from '../partition/placement.js';
import { checkDistributedPreconditioner } from '../preconditioners/choice.js';
import type { SolveOptions } from '../types.js';
import { placeOperators, placeProblem } from './placing.js';
import { DistributedPlan } from './plan.js';
import { checkDistributedProblem, checkOperators, type DistributedOperators, withMatrix } from './problem.js';
import { DistributedSystem } from './system.js';

/** 'textbook' is the rule of `gmres` and its kin, which have no choice to make. */
export type Rule = 'textbook' | 'row-scaled';

interface Sized {
  /** With the rows where the user has them, and where the solver does. */
  operators: DistributedOperators;
  working: DistributedOperators;
  readonly kept: Kept<{ plan: DistributedPlan }>;
}

export class DistributedSolver {
  private readonly options: SolveOptions;
  private readonly constraints: Constraints;
  private withRecycling: (problem: Problem) => Problem;
  private A: DistributedOperators['A'];
  /** A function has no size until the first b comes. */
  private sized?: Sized;

  /** The names of the options have been checked. */
  constructor(
    private readonly ranks: Ranks,
    operator: unknown,
    options: SolveOptions,
    private readonly rule: Rule,
  ) {
    this.A = checkDistributedOperator(ranks, operator);
    checkSameOptions(ranks, options);
    const { preconditioner: given, method, x0, weight } = options;
    this.options = { ...options };
    this.withRecycling = ranks.agreed(() => recyclingFor(options));
    this.constraints = ranks.agreed(() => {
      if (x0 !== undefined) this.options.x0 = copyOf(checkVector('x0', x0));
      const preconditioner = given === undefined ? undefined : checkDistributedPreconditioner(given, ranks.size);
      const free = constraintsOf({
        ...options,
        weight: weight === 'residual' ? weight : weight && [],
        preconditioner: undefined,
      });
      return { ...free, preconditioner, mayChooseRestart: free.mayChooseRestart && !(method && preconditioner) };
    });
  }

  /** Checks the options, and sets a given preconditioner up, so that its error comes with the matrix that caused it. */
  prepare(): void {
    if (typeof this.A === 'function') return;
    const sized = this.sizeFor(null);
    const monitor = this.ranks.agreed(() => checkMonitor(this.options as RunOptions));
    checkDistributedProblem(sized.operators, new Float64Array(this.A.rows), this.options, monitor);
    this.inHeap(sized, ({ plan }) => this.prepareGiven(plan));
  }

  solve(b: unknown, own: RunOptions = {}): Solution {
    const { ranks } = this;
    const [options, monitor] = ranks.agreed(() => {
      checkOptions('The solve of createSolver', own, RUN_OPTIONS);
      const merged = {
        ...this.options,
        ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
      };
      return [merged, checkMonitor(merged as RunOptions)] as const;
    });
    checkSameOptions(ranks, own);
    const sized = this.sized ?? this.sizeFor(b);
    const problem = checkDistributedProblem(sized.operators, b, options, monitor);
    const { placement } = sized.working;
    const placed = placement ? placeProblem(problem, placement) : problem;
    const solution = this.inHeap(sized, ({ plan }) => this.run(plan, plan.system.timed(this.withRecycling(placed))));
    return { ...solution, x: placement?.toOriginal(solution.x) ?? solution.x };
  }

  update(operator: unknown): void {
    const { ranks, sized, constraints, A: before } = this;
    const A = checkDistributedOperator(ranks, operator);
    if (sized) {
      if (typeof A !== 'function') checkSameRows('The new A', A, sized.operators.layout);
      const operators = withMatrix(sized.operators, A);
      if (constraints.method) METHODS[constraints.method].check?.(operators);
      const isAlike = !ranks.some(!hasSameRows(A, before));
      const working = this.placed(operators, isAlike ? sized.working.placement : null);
      this.inHeap(sized, (state) => {
        // Should the new set-up throw, the old plan sets its preconditioner up again when it is next needed.
        const earlier = state.plan.vacate();
        const system = new DistributedSystem(working, state.plan.system.heap);
        const plan = new DistributedPlan(system, constraints, {
          mayBeSingular: true,
          earlier: isAlike ? earlier : undefined,
        });
        this.prepareGiven(plan);
        state.plan = plan;
      });
      // The kept vectors are parts under the old placement.
      if (!isAlike && (working.placement?.isMoved || sized.working.placement?.isMoved))
        this.withRecycling = recyclingFor(this.options);
      [sized.operators, sized.working] = [operators, working];
    }
    this.A = A;
  }

  /** Decides where the rows are kept, ahead of the first solve. Null for a function. */
  place(): Placement | null {
    return typeof this.A === 'function' ? null : (this.sized ?? this.sizeFor(null)).working.placement;
  }

  /** Frees the heap now. */
  discard(): void {
    this.sized?.kept.discard();
  }

  private run(plan: DistributedPlan, problem: Problem): Solution {
    if (this.rule === 'row-scaled') return new AutoSolve(plan, problem).run();
    const phase = untilOutOfTime(() => plan.prepare(checkpointUntil(problem.monitor.deadline), []));
    const { configuration } = plan;
    return runPrepared(METHODS[configuration.method], plan.system, problem, {
      asked: configuration.preconditioner,
      phase,
    });
  }

  private sizeFor(b: unknown): Sized {
    const { ranks, A, constraints } = this;
    const layout =
      typeof A === 'function'
        ? Layout.ofLength(
            ranks,
            ranks.agreed(() => lengthOf(asVector('b', b))),
          )
        : A.rowLayout;
    const checked = checkOperators(A, layout, this.options);
    const { weight } = checked;
    const operators = weight instanceof Float64Array ? { ...checked, weight: weight.slice() } : checked;
    if (constraints.method) METHODS[constraints.method].check?.(operators);
    const sized: Sized = {
      operators,
      working: this.placed(operators),
      kept: new Kept(heapRequestOf(operators, commonField(A)), (heap) => ({
        plan: new DistributedPlan(new DistributedSystem(sized.working, heap), constraints, {
          mayBeSingular: this.rule === 'row-scaled',
        }),
      })),
    };
    this.sized = sized;
    return sized;
  }

  private placed(operators: DistributedOperators, earlier?: Placement | null): DistributedOperators {
    return placeOperators(operators, typeof this.constraints.preconditioner === 'function', earlier);
  }

  /** Getting the heap back may fail on one rank, so a vote comes before the work. */
  private inHeap<Result>({ kept }: Sized, work: (state: { plan: DistributedPlan }) => Result): Result {
    return kept.use((state) => this.ranks.collective('a solver', () => work(state)));
  }

  private prepareGiven(plan: DistributedPlan): void {
    if (this.constraints.preconditioner) plan.prepare(NO_CHECKPOINT, []);
  }
}

function hasSameRows(A: DistributedOperators['A'], B: DistributedOperators['A']): boolean {
  if (typeof A === 'function' || typeof B === 'function') return false;
  return hasSamePattern(A, B) && A.halo.ghosts.every((ghost, k) => ghost === B.halo.ghosts[k]);
}
