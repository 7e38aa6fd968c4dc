export { largestPart } from './entrywise';
export { pack } from './product';
export { reduce, runBlock, sweep } from './sweep';
export { solveComplex, solveReal } from './triangular';
