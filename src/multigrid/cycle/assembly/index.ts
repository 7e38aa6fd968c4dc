export { factorCoarsest, solveCoarsest } from './coarsest';
export { colourRows, offsetTurns } from './colouring';
export { arrangeRows, packRows } from './packing';
export { addExactProduct, addTo, enter, leave, multiply, multiplyUpper, sweepBackward, sweepForward } from './sweeps';
