export { plainProduct } from './plain';
export { multiply, substitute } from './rows';
export { addShares, combine, dots, gather, widenCoefficients } from './vectors';
