/**
 * Under `--mpi`, rank 0 runs the command: it alone reads, writes and prints. For each piece of shared work it names a
 * task, which all ranks then run. Only rank 0 has the task's argument, and only its result counts.
 */
import type { DistributedMatrix } from '../../../distributed/matrix/distributed-matrix.js';
import { type EntryBatch, gatherVector, RowCollector, scatterVector } from '../../../distributed/matrix/scatter.js';
import { DistributedSolver } from '../../../distributed/solve/solver.js';
import type { SolveOptions } from '../../../distributed/types.js';
import type { Solution } from '../../../krylov/driver/solution.js';
import { broadcast } from '../../../space/mpi/collectives.js';
import { Layout } from '../../../space/mpi/layout.js';
import type { Ranks } from '../../../space/mpi/ranks.js';
import { allRanks } from '../../../space/mpi/start.js';
import type { IterationCallback } from '../../../space/status.js';
import type { Vector } from '../../../sparse/vector.js';

export type Role = 'A' | 'weight';

export interface Settings {
  /** With no vectors. */
  readonly options: SolveOptions;
  readonly diagonal?: Vector;
  readonly nearNullSpace?: readonly Vector[];
}

/** The state of one rank, and the tasks. */
export class Session {
  private readonly matrices: Partial<Record<Role, DistributedMatrix>> = {};
  private layout!: Layout;
  private collector!: RowCollector;
  private solver!: DistributedSolver;

  constructor(private readonly ranks: Ranks) {}

  begin(shape?: { rows: number; isComplex: boolean }): void {
    const { rows, isComplex } = this.share(shape);
    this.layout = Layout.even(this.ranks, rows);
    this.collector = new RowCollector(this.layout, isComplex);
  }

  take(batch?: EntryBatch): void {
    this.collector.take(batch);
  }

  /** `hasBothTriangles` is for a file that should store one. */
  assemble(given?: { role: Role; hasBothTriangles: boolean }): DistributedMatrix {
    const { role, hasBothTriangles } = this.share(given);
    this.matrices[role] = this.collector.assemble(hasBothTriangles);
    return this.matrices[role];
  }

  multiply(x?: Vector): Vector {
    return gatherVector(this.ranks, (this.matrices.A as DistributedMatrix).multiply(this.scatter(x) ?? []));
  }

  /** Tells whether the rows were moved, and whether the halos are still large. */
  setUp(given?: Settings): { isMoved: boolean; isPoor: boolean } {
    const { ranks, matrices } = this;
    const { options, vectors } = broadcast(ranks, () => ({
      options: { ...given?.options },
      vectors: given?.nearNullSpace?.length,
    }));
    // A complex file may hold a real diagonal; the solver checks that it does.
    options.weight ??= matrices.weight ?? (this.scatter(given?.diagonal) as Float64Array | undefined);
    if (vectors && typeof options.preconditioner === 'object') {
      const nearNullSpace = Array.from({ length: vectors }, (_, k) => this.scatter(given?.nearNullSpace?.[k]) ?? []);
      options.preconditioner = { ...options.preconditioner, nearNullSpace };
    }
    this.solver = new DistributedSolver(ranks, matrices.A, options, 'row-scaled');
    const placement = this.solver.place();
    return { isMoved: placement?.isMoved ?? false, isPoor: placement?.isPoor ?? false };
  }

  solve(given?: { b: Vector; x0?: Vector; onIteration?: IterationCallback }): Solution {
    const [b, x0] = [this.scatter(given?.b), this.scatter(given?.x0)];
    const solution = this.solver.solve(b, { x0, onIteration: given?.onIteration });
    return { ...solution, x: gatherVector(this.ranks, solution.x) };
  }

  private share<Data>(given?: Data): Data {
    return broadcast(this.ranks, () => given as Data);
  }

  private scatter(whole?: Vector): Vector | undefined {
    return scatterVector(this.layout, whole);
  }
}

export type Task = keyof Session;

/** On rank 0: has all ranks run a task. */
export function direct<Name extends Task>(
  session: Session,
  task: Name,
  argument: Parameters<Session[Name]>[0],
): ReturnType<Session[Name]> {
  const ranks = allRanks();
  return ranks.collective('a task', () => {
    broadcast(ranks, () => task);
    return Reflect.apply(session[task], session, [argument]);
  });
}

/** On the other ranks, runs tasks until rank 0 has exited. On rank 0, returns false at once. */
export function serveUnlessFirst(): boolean {
  const ranks = allRanks();
  if (ranks.rank === 0) return false;
  const session = new Session(ranks);
  while (!ranks.hasLostRank) {
    try {
      ranks.collective('a task', () => session[broadcast(ranks, () => null as unknown) as Task]());
    } catch {
      // Rank 0 has the same error, and reports it.
    }
  }
  return true;
}
