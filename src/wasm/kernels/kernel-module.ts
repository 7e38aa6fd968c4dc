/**
 * An embedded WebAssembly module, compiled on first use. It imports its memory and holds no static data, so that any
 * number of modules can work on one heap.
 */

/** The import of the memory as the build leaves it: its name, then "shared, from 1 to 65536 pages". */
const SHARED_IMPORT = '\x06memory\x02\x03\x01\x80\x80\x04';
/** "Not shared, from 1 page", with the 1 padded to the same length. */
const PLAIN_IMPORT = '\x06memory\x02\x00\x81\x80\x80\x00';
/** The imports follow the types, within this many bytes of the start. */
const HEAD = 4096;

export class KernelModule<Exports> {
  private plain?: WebAssembly.Module;
  private shared?: WebAssembly.Module;

  constructor(private readonly base64: string) {}

  compiled(isShared: boolean): WebAssembly.Module {
    if (isShared) this.shared ??= new WebAssembly.Module(decode(this.base64));
    else this.plain ??= new WebAssembly.Module(withPlainMemory(decode(this.base64)));
    return (isShared ? this.shared : this.plain) as WebAssembly.Module;
  }

  /** `services` are the functions of assembly/env.ts, where the kernels use them. */
  instantiate(memory: WebAssembly.Memory, services: WebAssembly.ModuleImports = {}, isShared = false): Exports {
    return new WebAssembly.Instance(this.compiled(isShared), { env: { ...services, memory } }).exports as Exports;
  }
}

/** Node's own decoder is a hundred times quicker than a loop that has not been compiled yet. */
function decode(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer: Decoder } = globalThis as { Buffer?: { from(text: string, encoding: 'base64'): Uint8Array } };
  return Decoder ? new Uint8Array(Decoder.from(base64, 'base64')) : bytesOf(atob(base64));
}

function bytesOf(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function withPlainMemory(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const head: string = Reflect.apply(String.fromCharCode, null, bytes.subarray(0, HEAD));
  bytes.set(bytesOf(PLAIN_IMPORT), head.indexOf(SHARED_IMPORT));
  return bytes;
}
