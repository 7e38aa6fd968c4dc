/** Vectors and matrices as raw arrays in a folder, which every contender can read at once. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function readArray(path, Type) {
  const { buffer, byteOffset, length } = readFileSync(path);
  return new Type(buffer, byteOffset, length / Type.BYTES_PER_ELEMENT);
}

export function saveVector(folder, name, vector) {
  writeFileSync(join(folder, `${name}.re`), vector.re ?? vector);
  if (vector.im) writeFileSync(join(folder, `${name}.im`), vector.im);
  else rmSync(join(folder, `${name}.im`), { force: true });
}

export function loadVector(folder, name) {
  const [re, im] = [join(folder, `${name}.re`), join(folder, `${name}.im`)];
  return existsSync(im)
    ? { re: readArray(re, Float64Array), im: readArray(im, Float64Array) }
    : readArray(re, Float64Array);
}

export function saveSystem(folder, A, b) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'pointers'), A.rowPointers);
  writeFileSync(join(folder, 'indices'), A.columnIndices);
  saveVector(folder, 'values', A.values);
  saveVector(folder, 'b', b);
}

/** The argument of `SparseMatrix.fromCsr`. */
export function loadCsr(folder) {
  const [rowPointers, columnIndices] = ['pointers', 'indices'].map((name) => readArray(join(folder, name), Int32Array));
  const n = rowPointers.length - 1;
  return { rows: n, columns: n, rowPointers, columnIndices, values: loadVector(folder, 'values') };
}
