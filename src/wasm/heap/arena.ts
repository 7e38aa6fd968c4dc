import type { KernelModule } from '../kernels/kernel-module.js';
import { createMemory, PAGE } from './memory.js';

/** The heap that has an arena: what its kernels may ask for (see kernels/assembly/env.ts), and how to make it leave. */
export interface Occupant {
  allocate(bytes: number): number;
  mark(): number;
  rewind(position: number): void;
  report(fraction: number): void;
  /** Saves the contents elsewhere, and lets go of the arena. */
  vacate(): void;
}

export interface Views {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
}

export function viewsOf(buffer: ArrayBufferLike): Views {
  const [bytes, words] = [new Uint8Array(buffer), new Int32Array(buffer)];
  return { bytes, words, floats: new Float32Array(buffer), doubles: new Float64Array(buffer) };
}

/** A WebAssembly memory with the kernels that are instantiated on it. It passes from one heap to the next. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  readonly reference = new WeakRef(this);
  /** Of the whole memory. Growth replaces them, so they are never kept or shown to users. */
  views: Views;
  occupant: Occupant | null = null;
  /** The most bytes that were ever allocated here. A memory cannot shrink. */
  peakBytes = 0;
  private readonly instances = new Map<KernelModule<unknown>, unknown>();

  constructor(readonly isShared: boolean) {
    this.memory = createMemory(1, isShared);
    this.views = viewsOf(this.memory.buffer);
  }

  kernels<Exports>(module: KernelModule<Exports>): Exports {
    return (this.instances.get(module) as Exports | undefined) ?? this.instantiate(module);
  }

  growTo(bytes: number): boolean {
    try {
      this.memory.grow(Math.ceil((bytes - this.views.bytes.length) / PAGE));
    } catch {
      return false;
    }
    this.views = viewsOf(this.memory.buffer);
    return true;
  }

  private instantiate<Exports>(module: KernelModule<Exports>): Exports {
    const heap = () => this.occupant as Occupant;
    const services = {
      allocate: (bytes: number) => heap().allocate(bytes),
      mark: () => heap().mark(),
      rewind: (position: number) => heap().rewind(position >>> 0),
      checkpoint: (fraction: number) => heap().report(fraction),
    };
    const exports = module.instantiate(this.memory, services, this.isShared);
    this.instances.set(module, exports);
    return exports;
  }
}
