/**
 * An embedded WebAssembly module, compiled on first use. It imports its memory and holds no static data, so that any
 * number of modules can work on one heap.
 */

/** The import of the memory as the build leaves it: its name, then "shared, from 1 to 65536 pages". */
const SHARED_IMPORT = '\x06memory\x02\x03\x01\x80\x80\x04';
/** "Not shared, from 1 page", with the 1 padded to the same length. */
const PLAIN_IMPORT = '\x06memory\x02\x00\x81\x80\x80\x00';

export class KernelModule<Exports> {
  private plain?: WebAssembly.Module;
  private shared?: WebAssembly.Module;

  constructor(private readonly base64: string) {}

  compiled(isShared: boolean): WebAssembly.Module {
    if (isShared) this.shared ??= compile(atob(this.base64));
    else this.plain ??= compile(atob(this.base64).replace(SHARED_IMPORT, PLAIN_IMPORT));
    return (isShared ? this.shared : this.plain) as WebAssembly.Module;
  }

  /** `services` are the functions of assembly/env.ts, where the kernels use them. */
  instantiate(memory: WebAssembly.Memory, services: WebAssembly.ModuleImports = {}, isShared = false): Exports {
    return new WebAssembly.Instance(this.compiled(isShared), { env: { ...services, memory } }).exports as Exports;
  }
}

function compile(binary: string): WebAssembly.Module {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
