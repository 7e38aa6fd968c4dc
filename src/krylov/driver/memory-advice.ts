import { vectorBytesOf } from '../../space/simd/blocks.js';
import { MAX_HEAP_BYTES, OutOfMemory } from '../../wasm/heap/memory.js';
import type { MethodDefinition } from '../method.js';
import type { Operators, Problem } from './problem.js';

/** Vectors beside the basis: b, x, the candidate, the residual, the probe, the last basis vector and scratch. */
const FIXED_VECTORS = 7;

/** Runs `work`. If memory runs out, the error says how much the whole run needs, and what to lower. */
export function withMemoryAdvice<Result>(
  method: MethodDefinition,
  { A, dimension }: Operators,
  { field, settings, monitor }: Problem,
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    const restart = Math.min(settings.restart ?? method.defaultRestart, monitor.maxIterations, dimension);
    const basis = method.options.includes('restart')
      ? (restart + 3 * (settings.deflation?.count ?? 0)) * (settings.flexible ? 2 : 1)
      : 0;
    const matrixBytes = typeof A === 'function' ? 0 : A.nnz * (field === 'complex' ? 20 : 12) + 6 * dimension;
    const vectorBytes = vectorBytesOf(dimension, field);
    const leastBytes = matrixBytes + FIXED_VECTORS * vectorBytes;
    throw new OutOfMemory(Math.max(error.bytes, leastBytes + basis * vectorBytes), (terms) => {
      if (leastBytes > MAX_HEAP_BYTES) return 'No method or restart fits. Use a smaller system.';
      const shorter = `Lower ${terms.option('restart')} from ${restart}, use ${terms.method('bicgstab', 'cg')}`;
      return `${basis > 0 ? `${shorter}, which keep no basis, or use` : 'Use'} a preconditioner with less fill.`;
    });
  }
}
