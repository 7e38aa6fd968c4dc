export type { Determinant, Inertia } from './direct/pivots.js';
export { KrylovError } from './errors.js';
export { mpe, rre } from './extrapolation/extrapolate.js';
export { Extrapolator } from './extrapolation/extrapolator.js';
export { fixedPoint, fixedPointAsync } from './extrapolation/fixed-point/fixed-point.js';
export type { FixedPointOptions, FixedPointResult } from './extrapolation/fixed-point/types.js';
export type { Extrapolation, ExtrapolationOptions, MissingExtrapolation } from './extrapolation/types.js';
export type { FormatOptions } from './io/format.js';
export { formatMatrixMarket } from './io/format.js';
export type { ParseMatrixOptions, ParseVectorOptions } from './io/parse.js';
export { parseMatrix, parseMatrixMarket, parseVector } from './io/parse.js';
export type { LsmrOptions, LsmrResult, RectangularOperator } from './krylov/least-squares/types.js';
export { bicgstab } from './krylov/methods/bicgstab.js';
export { cg } from './krylov/methods/cg.js';
export { fom } from './krylov/methods/fom.js';
export { gmres } from './krylov/methods/gmres.js';
export { lsmr } from './krylov/methods/lsmr.js';
export { minres } from './krylov/methods/minres.js';
export type { Method, SolveResult, SolverOptions } from './krylov/types.js';
export type { Weight } from './orthogonal/weight.js';
export type { SolveWarning } from './outcome/warning.js';
export type { Splitting, SplittingSettings } from './preconditioners/splitting.js';
export { factorize } from './solve/factorize/factorize.js';
export type { Factorization, FactorizeOptions } from './solve/factorize/types.js';
export type { SolveOptions, Solver } from './solve/solve.js';
export { createSolver, solve } from './solve/solve.js';
export type { Operator, OperatorFunction } from './space/operator.js';
export type { IterationInfo, Status } from './space/status.js';
export { MatrixBuilder } from './sparse/builder/matrix-builder.js';
export type { Scalar } from './sparse/checks.js';
export { applyDirichlet } from './sparse/dirichlet.js';
export { type AnySparseMatrix, type MatrixInput, SparseMatrix } from './sparse/sparse-matrix.js';
export type { ComplexVector, Field, Vector, VectorInput } from './sparse/vector.js';
export { type StationaryMap, type StationaryOptions, stationary } from './stationary/stationary.js';
export { verifyEquivalence } from './verify/equivalence.js';
export { verifySequence } from './verify/sequence.js';
export type {
  DecimalMatrix,
  DecimalVector,
  IdentityReport,
  Precision,
  SequenceReport,
  SequenceStep,
  Verdict,
  VerifyOptions,
  VerifyReport,
  VerifySequenceOptions,
  VerifyStep,
} from './verify/types.js';
