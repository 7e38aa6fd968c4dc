/** Stages as kernel calls. All are linear, so the output simply inherits the scale of the input. */

import { complexDoubles } from '../../scalar/doubles.js';
import { storeValues, uploadIndices, uploadMatrix } from '../../sparse/transfer.js';
import { fieldOf, fromParts, imaginaryPart, mapParts, realPart, type Vector } from '../../sparse/vector.js';
import type { LinearMap } from '../space.js';
import {
  type DiagonalStage,
  matrixOf,
  type PermutationStage,
  type ProductStage,
  type ResidentStage,
  type Stage,
  type TriangularStage,
} from '../stage.js';
import { productNanoseconds } from './cost.js';
import { ABSOLUTE_PRODUCT, COMPLEX, MULTIPLY, PERMUTE, PRODUCT } from './layout.js';
import type { SimdVector, SweepQueue } from './sweep-queue.js';
import { uploadSlices } from './upload-slices.js';

type SimdMap = LinearMap<SimdVector>;

/** A product also gives |A| |x|, from the same copy of A. In a complex space, x must hold the moduli. */
export type Product = SimdMap & { absolute?: SimdMap };

export function prepareStage(queue: SweepQueue, stage: Stage, isComplex: boolean, dimension: number): SimdMap {
  switch (stage.kind) {
    case 'resident':
      return prepareResident(queue, stage, isComplex, dimension);
    case 'product':
      return prepareProduct(queue, stage, isComplex);
    case 'multiply':
    case 'divide':
      return prepareDiagonal(queue, stage, isComplex);
    case 'permute':
      return preparePermutation(queue, stage, isComplex);
    default:
      return prepareTriangle(queue, stage, isComplex);
  }
}

function paddedLength(queue: SweepQueue, isComplex: boolean): number {
  return queue.vectorBytes / (isComplex ? 16 : 8);
}

function gathering(queue: SweepQueue, operation: number, operand: number, nanoseconds = 0): SimdMap {
  return (x, out) => {
    queue.addGathering(operation, out, x, operand, nanoseconds);
    out.scale = x.scale;
  };
}

function prepareResident(queue: SweepQueue, stage: ResidentStage, isComplex: boolean, dimension: number): SimdMap {
  const apply = stage.prepare(isComplex ? 'complex' : 'real');
  return (x, out) => {
    queue.flush();
    apply(x.address, out.address);
    const start = out.address / 8;
    queue.heap.doubles.fill(0, start + (isComplex ? 2 : 1) * dimension, start + queue.vectorBytes / 8);
    out.scale = x.scale;
  };
}

function prepareProduct(queue: SweepQueue, stage: ProductStage, isComplex: boolean): SimdMap {
  const [matrix, rows] = [matrixOf(stage), paddedLength(queue, isComplex)];
  const nanoseconds = productNanoseconds(matrix);
  const operand = isComplex ? uploadMatrix(queue.heap, matrix, true, rows) : uploadSlices(queue.heap, matrix, rows);
  const field = isComplex ? COMPLEX : 0;
  const multiply: Product = gathering(queue, PRODUCT + field, operand, nanoseconds);
  multiply.absolute = gathering(queue, ABSOLUTE_PRODUCT + field, operand, nanoseconds);
  return multiply;
}

function preparePermutation(queue: SweepQueue, { source }: PermutationStage, isComplex: boolean): SimdMap {
  const length = paddedLength(queue, isComplex);
  const address = uploadIndices(queue.heap, source, length);
  for (let i = source.length; i < length; i++) queue.heap.words[address / 4 + i] = i;
  return gathering(queue, isComplex ? PERMUTE + COMPLEX : PERMUTE, address);
}

function prepareDiagonal(
  queue: SweepQueue,
  { kind, diagonal, factor = 1 }: DiagonalStage,
  isComplex: boolean,
): SimdMap {
  const entries = kind === 'divide' ? quotients(factor, diagonal) : scaled(factor, diagonal);
  // A real diagonal in a complex space holds each entry twice, and takes the cheaper real kernel.
  const isReal = fieldOf(entries) === 'real';
  const stored = isReal && isComplex ? fromParts(realPart(entries), realPart(entries)) : entries;
  const address = uploadVector(queue, stored, isComplex);
  return (x, out) => {
    queue.add(isReal ? MULTIPLY : MULTIPLY + COMPLEX, out, x, 0, address);
    out.scale = x.scale;
  };
}

function prepareTriangle(queue: SweepQueue, stage: TriangularStage, isComplex: boolean): SimdMap {
  const { kind, triangle, omega = 1 } = stage;
  const rows = paddedLength(queue, isComplex);
  const matrix = uploadMatrix(queue.heap, triangle, isComplex, rows);
  const diagonal = stage.diagonal ?? (omega === 1 ? null : new Float64Array(triangle.rows).fill(1));
  const reciprocals = diagonal ? uploadVector(queue, quotients(omega, diagonal), isComplex) : 0;
  return (x, out) => {
    queue.flush();
    const { solveReal, solveComplex } = queue.kernels;
    (isComplex ? solveComplex : solveReal)(kind === 'upper', matrix, reciprocals, x.address, out.address, rows);
    out.scale = x.scale;
  };
}

function uploadVector({ heap, vectorBytes }: SweepQueue, values: Vector, isComplex: boolean): number {
  const address = heap.allocate(vectorBytes);
  storeValues(heap, values, isComplex, address, vectorBytes);
  return address;
}

function scaled(factor: number, values: Vector): Vector {
  return factor === 1 ? values : mapParts(values, (part) => part.map((entry) => factor * entry));
}

/** numerator / values_i */
function quotients(numerator: number, values: Vector): Vector {
  const re = realPart(values).slice();
  const im = imaginaryPart(values)?.slice() ?? null;
  for (let i = 0; i < re.length; i++) {
    if (im) ({ re: re[i], im: im[i] } = complexDoubles.divide({ re: numerator, im: 0 }, { re: re[i], im: im[i] }));
    else re[i] = numerator / re[i];
  }
  return fromParts(re, im);
}
