export { largestPart } from './entrywise';
export { pack } from './product';
export { sweep } from './sweep';
export { solveComplex, solveReal } from './triangular';
