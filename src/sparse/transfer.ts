/** Copies between JavaScript arrays and a heap. */

import type { Heap } from '../wasm/heap/heap.js';
import type { Csr } from './csr.js';
import { imaginaryPart, isComplexVector, realPart, type Vector } from './vector.js';

/** Stores `values` at `address`, interleaved if `isComplex`, and zeros after them up to `bytes`. */
export function storeValues(heap: Heap, values: Vector, isComplex: boolean, address: number, bytes: number): void {
  const { doubles } = heap;
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const start = address / 8;
  if (isComplex) {
    for (let i = 0; i < re.length; i++) {
      doubles[start + 2 * i] = re[i];
      doubles[start + 2 * i + 1] = im ? im[i] : 0;
    }
  } else {
    doubles.set(re, start);
  }
  doubles.fill(0, start + (isComplex ? 2 : 1) * re.length, start + bytes / 8);
}

export function loadValues({ doubles }: Heap, address: number, scale: number, into: Vector): void {
  const start = address / 8;
  if (isComplexVector(into)) {
    const { re, im } = into;
    for (let i = 0; i < re.length; i++) {
      re[i] = scale * doubles[start + 2 * i];
      im[i] = scale * doubles[start + 2 * i + 1];
    }
  } else if (scale === 1) {
    into.set(doubles.subarray(start, start + into.length));
  } else {
    for (let i = 0; i < into.length; i++) into[i] = scale * doubles[start + i];
  }
}

/** A new array of `length` words that starts with `indices`. */
export function uploadIndices(heap: Heap, indices: Int32Array, length = indices.length): number {
  const address = heap.allocate(4 * length);
  heap.words.set(indices, address / 4);
  return address;
}

export function uploadDoubles(heap: Heap, values: Float64Array): number {
  const address = heap.allocate(values.byteLength);
  heap.doubles.set(values, address / 8);
  return address;
}

/** The address of the four addresses (row pointers, columns, values, unset), with empty rows added up to `rows`. */
export function uploadMatrix(heap: Heap, matrix: Csr, isComplex: boolean, rows: number): number {
  const nnz = matrix.columnIndices.length;
  const valueBytes = nnz * (isComplex ? 16 : 8);
  heap.reserve(heap.top + 4 * (rows + nnz) + valueBytes);
  const pointers = uploadIndices(heap, matrix.rowPointers, rows + 1);
  heap.words.fill(nnz, pointers / 4 + matrix.rows, pointers / 4 + rows + 1);
  const columns = uploadIndices(heap, matrix.columnIndices);
  const values = heap.allocate(valueBytes);
  storeValues(heap, matrix.values, isComplex, values, valueBytes);
  return uploadIndices(heap, Int32Array.of(pointers, columns, values), 4);
}
