/** Vectors of one length as CSV or JSON: a row for each entry, and a column for each vector. The readers take both. */
import { imaginaryPart, realPart, type Vector } from '../sparse/vector.js';
import { checkColumns, formatNumber, LINES_PER_PIECE, type Pieces } from './format.js';

/** Under the header x, or x1, x2 and so on. A complex vector is the columns re and im; several have cells like 1+2i. */
export function formatCsv(inputs: readonly Vector[]): Pieces {
  const { columns, rows, isComplex } = checkColumns(inputs);
  const isSingle = columns.length === 1;
  const names = isSingle ? [isComplex ? 're,im' : 'x'] : columns.map((_, j) => `x${j + 1}`);
  const cell = (column: Vector, i: number) => {
    const re = formatNumber(realPart(column)[i]);
    if (!isComplex) return re;
    const im = formatNumber(imaginaryPart(column)?.[i] ?? 0);
    return isSingle ? `${re},${im}` : `${re}${im.startsWith('-') ? '' : '+'}${im}i`;
  };
  return linePieces(rows + 1, (k) => (k === 0 ? names : columns.map((column) => cell(column, k - 1))).join());
}

/** A list of numbers; of rows, for several vectors. If complex, an object with such a list for `re` and for `im`. */
export function formatJson(inputs: readonly Vector[]): Pieces {
  const { columns, rows, isComplex } = checkColumns(inputs);
  const parts = (isComplex ? [realPart, imaginaryPart] : [realPart]).map((part) => columns.map(part));
  const brackets = isComplex ? ['{"re": [', '], "im": [', ']}'] : ['[', ']'];
  return linePieces(parts.length * (rows + 1) + 1, (k) => {
    const [part, i] = [Math.floor(k / (rows + 1)), (k % (rows + 1)) - 1];
    if (i < 0) return brackets[part];
    const cells = parts[part].map((values) => formatNumber(values?.[i] ?? 0)).join(', ');
    return `${columns.length === 1 ? cells : `[${cells}]`}${i < rows - 1 ? ',' : ''}`;
  });
}

function* linePieces(count: number, line: (k: number) => string): Pieces {
  for (let start = 0; start < count; start += LINES_PER_PIECE) {
    const end = Math.min(count, start + LINES_PER_PIECE);
    let text = '';
    for (let k = start; k < end; k++) text += `${line(k)}\n`;
    yield { text, done: end / count };
  }
}
