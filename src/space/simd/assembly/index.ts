export { largestPart } from './entrywise';
export { hashRows } from './mirror-hash';
export { packRows } from './pack';
export { profileRows } from './profile';
export { reduce, runBlock, sweep } from './sweep';
export { solveComplex, solveReal } from './triangular';
