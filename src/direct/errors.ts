/** Why a matrix cannot be factored. The facts count from 0, and the messages from 1. */
import { KrylovError } from '../errors.js';
import { formatBytes } from '../text.js';
import { MAX_HEAP_BYTES } from '../wasm/heap/memory.js';

export class FactorizationError extends KrylovError {}

export class NotSymmetric extends FactorizationError {
  constructor(type: 'cholesky' | 'ldlt', { row, column }: { row: number; column: number }) {
    const needed = type === 'cholesky' ? 'real symmetric or complex Hermitian' : 'symmetric or Hermitian';
    super(
      ({ splitting, ordinal }) =>
        `${splitting(type)} needs a ${needed} matrix, but the entry in row ${ordinal(row)}, column ${ordinal(column)} ` +
        `(counting from 1) does not mirror its partner. Use ${splitting('lu')}.`,
    );
  }
}

export class NotPositiveDefinite extends FactorizationError {
  constructor(readonly row: number) {
    super(
      ({ splitting, ordinal }) =>
        `${splitting('cholesky')} needs a positive definite matrix, but the pivot in row ${ordinal(row)} ` +
        `(counting from 1) is not positive. Use ${splitting('ldlt')}, which takes indefinite matrices.`,
    );
  }
}

export class SingularMatrix extends FactorizationError {
  /** `isStructural` says that the pattern of the nonzero entries alone makes it singular. */
  constructor(
    readonly unknown: number,
    readonly isStructural = false,
  ) {
    const degree = isStructural ? 'whatever the values of its nonzero entries' : 'to working precision';
    super(
      ({ ordinal }) =>
        `A is singular ${degree}: the equations do not determine unknown ${ordinal(unknown)} (counting from 1). ` +
        'Look for a missing boundary condition, or an equation that is missing or repeated.',
    );
  }
}

export class FactorsTooLarge extends FactorizationError {
  constructor(
    readonly bytes: number,
    readonly entries: number,
  ) {
    const limit = bytes > MAX_HEAP_BYTES ? 'WebAssembly can address only 4 GiB' : 'the system has no more to give';
    super(
      ({ splitting }) =>
        `The factors of A would have ${entries} entries and need ${formatBytes(bytes)} of working memory, but ` +
        `${limit}. Solve by iteration instead, with a preconditioner such as ${splitting('ic0', 'ilut')}.`,
    );
  }
}
