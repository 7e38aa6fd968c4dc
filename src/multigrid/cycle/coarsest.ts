/** The dense factors of the coarsest level, as assembly/coarsest.ts lays them out. */
import type { Stage } from '../../space/stage.js';
import type { Block, HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { diagonalOf } from '../../sparse/csr.js';
import { invertPermutation } from '../../sparse/permutation.js';
import { loadValues } from '../../sparse/transfer.js';
import { strictTriangle } from '../../sparse/triangle.js';
import { zeroVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { CYCLE_KERNELS } from './kernels.js';

export interface DenseFactors extends Block {
  readonly order: number;
  readonly rank: number;
  readonly isComplex: boolean;
}

const HEAD_BYTES = 16;
const valuesOffsetOf = (order: number) => HEAD_BYTES + 16 * Math.ceil(order / 2);

/** Of a singular A, they are those of a nonsingular matrix that solves every consistent system of A. */
export function factorCoarsest(A: HeapMatrix, amplification: Block | null, noise: number): DenseFactors {
  const { heap, rows: order, isComplex } = A;
  const bytes = valuesOffsetOf(order) + order * order * A.scalarBytes;
  const address = heap.allocate(bytes);
  heap.words.set([order, Number(isComplex), valuesOffsetOf(order)], address / 4);
  const scratch = heap.allocate(16 * order);
  const kernels = heap.kernels(CYCLE_KERNELS);
  const rank = kernels.factorCoarsest(address, A.address, amplification?.address ?? 0, order * noise, scratch);
  return { address, bytes, order, rank, isComplex };
}

export function coarsestStages(heap: Heap, { address, order, isComplex }: DenseFactors): Stage[] {
  const first = (address + HEAD_BYTES) / 4;
  const [rowOf, columnOf] = [first, first + order].map((word) => heap.words.slice(word, word + order));
  const values = zeroVector(order * order, isComplex ? 'complex' : 'real');
  loadValues(heap, address + valuesOffsetOf(order), 1, values);
  const rowPointers = Int32Array.from({ length: order + 1 }, (_, i) => i * order);
  const columnIndices = Int32Array.from({ length: order * order }, (_, p) => p % order);
  const factors = { rows: order, columns: order, rowPointers, columnIndices, values };
  return [
    { kind: 'permute', source: rowOf },
    { kind: 'lower', triangle: strictTriangle(factors, 'lower'), diagonal: null },
    { kind: 'upper', triangle: strictTriangle(factors, 'upper'), diagonal: diagonalOf(factors) },
    { kind: 'permute', source: invertPermutation(columnOf) },
  ];
}
