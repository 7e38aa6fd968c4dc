export { scaleForDiagonalPivots } from './diagonal-pivots';
export { createMatrix } from './matrix';
export { allocateLists, countSymmetric, fillGeneral, fillSymmetric, placeLists } from './numeric/arrowheads';
export { createFactorization, setPivoting } from './numeric/factorization';
export { advance, currentFront, nanosecondsOfStep, runPart } from './numeric/multifrontal';
export { createSubtreeJob, runSubtrees, setStacks } from './numeric/subtrees';
export { listsOf, nullFlagsOf, summarize, supernodesOf } from './numeric/summary';
export {
  createTraversal,
  factorTopOf,
  failedStepOf,
  raiseStack,
  setRange,
  setRegion,
  shortfallOf,
} from './numeric/traversal';
export { addDoubles, measureResidual } from './residual';
export { isBalanced, scaleByDiagonal } from './scaling';
export { cancellationAt } from './singularity';
export { beginSolve, finishSolve, solveAboveSubtrees } from './solve/solve';
export { createSolver } from './solve/solver';
export { backwardSubtrees, divideSolver, forwardSubtrees } from './solve/subtrees';
export { findBlocks, keepDiagonalBlocks } from './symbolic/blocks';
export { forecast, timeFronts } from './symbolic/forecast';
export { findStructures } from './symbolic/structure';
export { findSubtrees } from './symbolic/subtrees';
export { groupSteps } from './symbolic/supernodes';
export { inverseOf } from './symbolic/tree';
export { compareLower, compareUpper, createSymmetryTest, hasUnmirrored, measureRows, symmetryFlags } from './symmetry';
