/** The compiled kernels as JavaScript sees them. Arguments are byte addresses unless named otherwise. */

type Substitution = (isUpper: boolean, matrix: number, reciprocals: number, x: number, y: number, rows: number) => void;

export interface Kernels {
  sweep(sumCount: number): void;
  pack(rows: number, pointers: number, columns: number, values: number, slices: number, scratch: number): void;
  largestPart(x: number, bytes: number): number;
  solveReal: Substitution;
  solveComplex: Substitution;
}

export interface SharedKernels extends Kernels {
  sweepTogether(sumCount: number, threads: number): 0 | 1;
  dismissCrew(): void;
}

export function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
