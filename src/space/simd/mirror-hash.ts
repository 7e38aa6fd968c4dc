import type { Csr } from '../../sparse/csr.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { SWEEP_KERNELS } from './kernels.js';
import { endOfPiece, uploadPiece } from './pieces.js';

/**
 * Whether the two triangles have the same hash, so that A is all but surely Hermitian to the last bit. Unlike a
 * comparison of entries it reads A in order, and needs no room for it. The heap is only scratch.
 */
export function hasMirroredHash(A: Csr, heap: Heap): boolean {
  let sum = 0n;
  for (let from = 0, to = 0; from < A.rows; from = to) {
    to = endOfPiece(A, from, A.rows);
    sum += heap.scoped(() => {
      const { pointers, columns, re, im } = uploadPiece(heap, A, from, to);
      return heap.kernels(SWEEP_KERNELS).hashRows(from, to, pointers, columns, re, im);
    });
  }
  return BigInt.asUintN(64, sum) === 0n;
}
