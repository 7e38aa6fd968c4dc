/** The signatures of the serial functions, with distributed matrices in the place of others. */
import type * as FixedPoint from '../extrapolation/fixed-point/types.js';
import type { Extrapolation } from '../extrapolation/types.js';
import type * as Serial from '../krylov/types.js';
import type { SplittingSettings as SerialSettings, SplittingType } from '../preconditioners/splitting.js';
import type { RunOptions } from '../solve/prepared-solver.js';
import type { SolveOptions as SerialOptions } from '../solve/solve.js';
import type { OperatorFunction } from '../space/operator.js';
import type { Field, Vector, VectorInput } from '../sparse/vector.js';
import type { DistributedMatrix } from './matrix/distributed-matrix.js';

/** A matrix, or a function that takes this rank's part of x and gives its part of A x. */
export type Operator<F extends Field = Field> = DistributedMatrix<F> | DistributedMatrix<'real'> | OperatorFunction<F>;

/** This rank's part of a positive diagonal, or a Hermitian positive definite operator. */
export type Weight<F extends Field = Field> = ArrayLike<number> | Operator<F>;

export interface SplittingSettings extends SerialSettings {
  /**
   * The layers of other ranks' rows that each rank adds to its own, before it builds P from them. Default: 1 for an
   * LU or a complete factorization, else 0. With `Infinity`, rank 0 builds P from the whole matrix.
   */
  overlap?: number;
}

/** The options of the serial solvers. Vectors are this rank's parts. */
export interface SolveOptions<F extends Field = Field> extends Omit<SerialOptions<F>, 'weight' | 'preconditioner'> {
  /** The M of the inner product, or `'residual'`. */
  weight?: Weight<F> | 'residual';
  /** A splitting, or a function that applies P⁻¹ to this rank's part. */
  preconditioner?: SplittingType | SplittingSettings | OperatorFunction<F>;
}

/** `x` is this rank's part. Every other field is the same on all ranks. */
export interface SolveResult<F extends Field = Field> extends Serial.SolveResult<F> {
  preconditioner: SplittingSettings | OperatorFunction<F>;
}

export interface LinearSolver<Without extends keyof SolveOptions = never> {
  (A: Operator<'real'>, b: VectorInput<'real'>, options?: Omit<SolveOptions<'real'>, Without>): SolveResult<'real'>;
  (
    A: Operator<'complex'>,
    b: VectorInput<'complex'>,
    options?: Omit<SolveOptions<'complex'>, Without>,
  ): SolveResult<'complex'>;
  (
    A: DistributedMatrix<'complex'>,
    b: VectorInput,
    options?: Omit<SolveOptions<'complex'>, Without>,
  ): SolveResult<'complex'>;
  (A: Operator, b: VectorInput, options?: Omit<SolveOptions, Without>): SolveResult;
}

/** A solver for one matrix over the field `F`. Every rank must make each call. */
export interface Solver<F extends Field = Field> {
  /** Solves `A x = b`. Options given here replace those of `createSolver`, for this call. */
  solve(b: VectorInput<'real'>, options?: RunOptions<F>): SolveResult<F>;
  solve(b: VectorInput<'complex'>, options?: RunOptions<'complex'>): SolveResult<'complex'>;
  solve(b: VectorInput, options?: RunOptions): SolveResult;
  /** Takes a new A with the same rows on each rank. If it throws, the solver is as it was. */
  update(A: Operator<F>): void;
}

export interface CreateSolver {
  (A: Operator<'real'>, options?: SolveOptions<'real'>): Solver<'real'>;
  (A: DistributedMatrix<'complex'>, options?: SolveOptions<'complex'>): Solver<'complex'>;
  (A: Operator, options?: SolveOptions): Solver;
}

export interface ExtrapolationOptions<F extends Field = Field> {
  /** The M of the inner product. Default: the identity. */
  weight?: Weight<F>;
}

export interface Extrapolate<Missing = never> {
  (sequence: Iterable<VectorInput<'real'>>, options?: ExtrapolationOptions<'real'>): Extrapolation<'real'> | Missing;
  (
    sequence: Iterable<VectorInput<'complex'>>,
    options?: ExtrapolationOptions<'complex'>,
  ): Extrapolation<'complex'> | Missing;
  (sequence: Iterable<VectorInput>, options?: ExtrapolationOptions): Extrapolation | Missing;
}

export type FixedPointOptions<F extends Field = Field> = Omit<FixedPoint.FixedPointOptions<F>, 'weight'> &
  ExtrapolationOptions<F>;

export interface FindFixedPoint {
  (
    f: (x: Vector<'real'>) => VectorInput<'real'>,
    x0: VectorInput<'real'>,
    options?: FixedPointOptions<'real'>,
  ): FixedPoint.FixedPointResult<'real'>;
  (
    f: (x: Vector<'complex'>) => VectorInput,
    x0: VectorInput<'complex'>,
    options?: FixedPointOptions<'complex'>,
  ): FixedPoint.FixedPointResult<'complex'>;
  (f: (x: Vector) => VectorInput, x0: VectorInput, options?: FixedPointOptions): FixedPoint.FixedPointResult;
}
