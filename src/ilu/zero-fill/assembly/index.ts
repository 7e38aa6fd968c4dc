export { divideByPivots, eliminate, restart } from './eliminate';
export { allocateFactors, countEntries, createFactors, inexactRows, rowsDone, setValues, triangleOf } from './factors';
export { fitsSingles, move, packBlock } from './pack';
export { createSchedule } from './schedule';
export { copyEvery, solveLower, solveUpper } from './substitute';
