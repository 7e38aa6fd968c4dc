/** The contract of a matrix P, which serves both as a preconditioner and as a stationary scheme. */
import type { Checkpoint } from '../checkpoint.js';
import { chain, type LinearMap, type Space } from '../space/space.js';
import { multiplicationsOf, type Stage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { SplittingSettings } from './splitting.js';

export interface SetUpContext {
  readonly dimension: number;
  /** Where P may keep its numbers. What set-up leaves allocated stays for as long as P is used. */
  readonly heap: Heap;
  readonly checkpoint: Checkpoint;
  /** True if A has already passed the test of symmetry, which then need not be made again. */
  readonly isKnownHermitian?: boolean;
}

/** A splitting that is set up for one matrix. */
export interface Preconditioner {
  /** The settings used, which build the same P again. */
  readonly settings: SplittingSettings;
  /** The multiplications in one application of P⁻¹. */
  readonly cost: number;
  /** P⁻¹ as a fixed linear map in any space, or null for the identity. It allocates all that it will need. */
  prepare<S, V>(space: Space<S, V>): LinearMap<V> | null;
  /**
   * The P of new values on the same pattern, which reuses what still holds, such as an ordering. It leaves this object
   * as it is and reads nothing from its heap, which may have been rewound since.
   */
  update(A: Csr, context: SetUpContext): Preconditioner;
}

/** A P⁻¹ that is a chain of stages. */
export class StagedPreconditioner implements Preconditioner {
  constructor(
    readonly settings: SplittingSettings,
    readonly stages: readonly Stage[],
    readonly update: Preconditioner['update'],
  ) {}

  get cost(): number {
    return this.stages.reduce((total, stage) => total + multiplicationsOf(stage), 0);
  }

  prepare<S, V>(space: Space<S, V>): LinearMap<V> | null {
    return this.stages.length > 0 ? chain(space, this.stages) : null;
  }
}

/** A setting of a splitting. `check` gives the value to keep, or throws; `name` is as in `preconditioner.omega`. */
export interface Setting {
  readonly key: Exclude<keyof SplittingSettings, 'type'>;
  check(name: string, value: unknown): unknown;
}

/** An entry of the registry. */
export interface SplittingDefinition {
  readonly settings: readonly Setting[];
  /** Whether P is Hermitian and positive definite when A is, as CG and MINRES need. */
  readonly isDefinite: boolean;
  setUp(A: Csr, settings: SplittingSettings, context: SetUpContext): Preconditioner;
}
