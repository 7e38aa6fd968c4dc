/** Arrays and records. They are taken from the heap or, within a task, from the scratch area of its thread. */
import * as heap from '../../wasm/kernels/assembly/env';

export const NONE = -1;

/** An array that is only an address: it has no length, and no checks. */
@unmanaged
export class Slice<T> {
  @inline
  @operator('[]')
  get(i: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>i) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>i) << alignof<T>()), value);
  }

  @inline
  from(i: i32): Slice<T> {
    return changetype<Slice<T>>(changetype<usize>(this) + ((<usize>i) << alignof<T>()));
  }

  /** The ranges may overlap. */
  @inline
  copy(source: Slice<T>, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>length) << alignof<T>());
  }
}

export type Ints = Slice<i32>;

/** The first free byte of the scratch area, or 0 outside a task. */
let scratchTop: usize = 0;
let scratchEnd: usize = 0;

export function useScratch(address: usize, bytes: usize = 0): void {
  scratchTop = address;
  scratchEnd = address + bytes;
}

export function take(bytes: f64): usize {
  if (!scratchTop) return heap.allocate(bytes);
  const address = scratchTop;
  scratchTop += (<usize>bytes + 15) & ~15;
  // A wrong bound must not reach another thread's area.
  if (scratchTop > scratchEnd) unreachable();
  return address;
}

export function mark(): usize {
  return scratchTop ? scratchTop : heap.mark();
}

/** Frees all that was taken since `mark` gave `position`. The contents stay until they are overwritten. */
export function rewind(position: usize): void {
  if (scratchTop) scratchTop = position;
  else heap.rewind(position);
}

/** With unspecified contents, as are those of `array`. */
export function record<T>(): T {
  return changetype<T>(take(offsetof<T>()));
}

export function array<T>(length: i32): Slice<T> {
  return changetype<Slice<T>>(take(<f64>length * sizeof<T>()));
}

export function zeros<T>(length: i32): Slice<T> {
  const result = array<T>(length);
  memory.fill(changetype<usize>(result), 0, (<usize>length) << alignof<T>());
  return result;
}

export function filled(length: i32, value: i32): Ints {
  const result = array<i32>(length);
  for (let i = 0; i < length; i += 4) v128.store(changetype<usize>(result.from(i)), i32x4.splat(value));
  return result;
}
