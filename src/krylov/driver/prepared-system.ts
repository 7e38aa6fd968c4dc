/** A, the weight and P, made ready once for any number of right-hand sides. */
import type { Checkpoint } from '../../checkpoint.js';
import { prepareWeight } from '../../orthogonal/inner-product.js';
import { scaledIdentity } from '../../preconditioners/classical.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { type OperatorFunction, prepareOperator } from '../../space/operator.js';
import {
  type Double,
  type DoubleSpace,
  type DoubleVector,
  doubleSpaceIn,
  heapRequestFor,
} from '../../space/simd/lifetime.js';
import { SimdSpace } from '../../space/simd/simd-space.js';
import type { Product } from '../../space/simd/stages.js';
import { type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import { normOf, signedModuli } from '../../sparse/magnitudes.js';
import type { Field, Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import type { HeapRequest } from '../../wasm/heap/lifetime.js';
import type { Operators } from './problem.js';
import { RowScaling } from './row-scaling.js';

export type AnyPreconditioner = Preconditioner | OperatorFunction;

/** The maps of a system in one space. */
export interface SystemMaps<S, V> {
  readonly space: Space<S, V>;
  readonly multiply: LinearMap<V>;
  /** The M of the inner product, null for the identity, or a diagonal to renew from the residual. */
  readonly weight: LinearMap<V> | null | 'residual';
  /** P⁻¹, or null for none. */
  readonly precondition: LinearMap<V> | null;
  /** Null where A is a function. */
  readonly rows: RowScaling | null;
}

export type DoubleMaps = SystemMaps<Double, DoubleVector>;

const IDENTITY = /* @__PURE__ */ scaledIdentity({ type: 'none' }, 0);
/** With this many entries, a set-up has work for threads even if the vectors are short. */
const MANY_ENTRIES = 2 ** 17;
/** On shorter vectors a second thread gains on some machines and loses on others, so `'auto'` does without. */
const LONG_VECTOR = 2 ** 15;
/** Below this order a plain loop forms |A| |x| sooner than a kernel is called. */
const WORTH_A_KERNEL = 64;

export function heapRequestOf({ A, dimension, threads }: Operators, field: Field): HeapRequest {
  const isLarge = heapRequestFor({ dimension, field }).isLarge && (threads !== 'auto' || dimension >= LONG_VECTOR);
  return { isLarge: isLarge || (typeof A !== 'function' && A.nnz >= MANY_ENTRIES), threads };
}

/** It owns the heap from where that stands at its creation. P comes first, so that a set-up has all the room. */
export class PreparedSystem {
  preconditioner: AnyPreconditioner = IDENTITY;
  private readonly base: number;
  private maps: Partial<Record<Field, DoubleMaps>> = {};

  constructor(
    readonly operators: Operators,
    readonly heap: Heap,
    readonly rows = typeof operators.A === 'function' ? null : new RowScaling(operators.A, heap),
  ) {
    this.base = heap.mark();
  }

  /** Frees P and all that was prepared. The system is then left with no preconditioner. */
  clear(): void {
    this.preconditioner = IDENTITY;
    this.maps = {};
    if (this.rows) this.rows.kernel = null;
    this.heap.rewind(this.base);
  }

  /** Replaces P. If `build` throws, the system is left with none. */
  setUp(checkpoint: Checkpoint, build: (context: SetUpContext) => AnyPreconditioner): void {
    this.clear();
    try {
      this.preconditioner = build({ dimension: this.operators.dimension, heap: this.heap, checkpoint });
    } catch (error) {
      this.clear();
      throw error;
    }
  }

  /** Runs `work`, and frees the vectors that it allocated. The maps stay for the next run. */
  use<Result>(field: Field, work: (maps: DoubleMaps) => Result): Result {
    this.maps[field] ??= this.prepare(field);
    const maps = this.maps[field];
    return this.heap.scoped(() => work(maps));
  }

  /** The order of A. This and the next two differ where a process holds only a part of the system. */
  get wholeDimension(): number {
    return this.operators.dimension;
  }

  /** The largest of the parts' values. */
  largestOfParts(value: number): number {
    return value;
  }

  normOf(x: Vector): number {
    return normOf(x);
  }

  protected createSpace(field: Field): DoubleSpace {
    return doubleSpaceIn(this.heap, this.operators.dimension, field);
  }

  private prepare(field: Field): DoubleMaps {
    const { preconditioner: P, rows } = this;
    const { A, weight } = this.operators;
    const space = this.createSpace(field);
    const multiply: Product = prepareOperator(space, 'A', A);
    const { absolute } = multiply;
    if (rows && absolute && space.dimension >= WORTH_A_KERNEL && space instanceof SimdSpace) {
      rows.kernel = (x, out) =>
        this.heap.scoped(() => {
          const sizes = space.allocate();
          absolute(vectorFrom(space, signedModuli(x)), sizes);
          space.read(sizes, field === 'real' ? out : { re: out, im: new Float64Array(out.length) });
        });
    }
    return {
      space,
      multiply,
      weight: weight === 'residual' ? weight : prepareWeight(space, weight),
      precondition: typeof P === 'function' ? prepareOperator(space, 'preconditioner', P) : P.prepare(space),
      rows,
    };
  }
}
