export { joinPieces } from './builder';
export { product, tripleProduct } from './product';
export { sum } from './sum';
export { countColumns, placeColumns, scatterRows } from './transpose';
