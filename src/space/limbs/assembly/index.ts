export { plainProduct } from './plain';
export { multiply, substitute } from './rows';
export { addOrSubtract, addShares, combine, dots, gather, widenCoefficients } from './vectors';
