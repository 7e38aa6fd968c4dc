/** The compiled kernels as JavaScript sees them. Arrays and records are byte addresses, and 0 is null. */

import { CHOLESKY, LDLT, LU } from '../dense/layout.js';
import type { Pattern } from '../ordering/context.js';
import { type JobFields, runRows } from '../sparse/algebra/row-tasks.js';
import type { Csr } from '../sparse/csr.js';
import { uploadDoubles, uploadIndices } from '../sparse/transfer.js';
import { type Field, imaginaryPart, isComplexVector, realPart } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import { KernelModule } from '../wasm/kernels/kernel-module.js';
import type { Task } from '../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';

/** `'cholesky'` is for Hermitian positive definite matrices, `'ldlt'` for Hermitian or symmetric ones, `'lu'` for any. */
export type FactorizationType = 'cholesky' | 'ldlt' | 'lu';

export const METHODS: Record<FactorizationType, number> = { cholesky: CHOLESKY, ldlt: LDLT, lu: LU };

/** An address that a kernel returns is signed: `>>> 0` makes it fit for arithmetic. */
export interface DirectKernels {
  createMatrix(order: number, pointers: number, columns: number, re: number, im: number): number;
  createSymmetryTest(matrix: number, threads: number, tolerance: number, near: number, fewRoundings: number): number;
  measureRows: Task;
  compareLower: Task;
  compareUpper: Task;
  hasUnmirrored(test: number): number;
  symmetryFlags(test: number): number;
  scaleByDiagonal(matrix: number, rowScales: number, columnScales: number): void;
  scaleForDiagonalPivots(matrix: number, isSymmetric: boolean, rowScales: number, columnScales: number): number;
  isBalanced(matrix: number, rowScales: number, columnScales: number, factor: number): number;

  inverseOf(permutation: number, length: number): number;
  findBlocks(matrix: number, rowOfColumn: number, blockOfRow: number): number;
  keepDiagonalBlocks(matrix: number, rowOfColumn: number, blockOfRow: number): number;
  groupSteps(
    order: number,
    permutation: number,
    parent: number,
    counts: number,
    columnOfRow: number,
    blockOfRow: number,
    blocks: number,
  ): number;
  findStructures(tree: number, pattern: number, isSymmetric: boolean): void;
  forecast(tree: number, method: number, entryBytes: number, first: number, end: number): number;
  findSubtrees(tree: number, weights: number, heaviest: number, first: number, end: number): number;
  timeFronts(tree: number, method: number, entryBytes: number, nanoseconds: number): void;

  createFactorization(
    tree: number,
    method: number,
    isComplex: boolean,
    isHermitian: boolean,
    rowScales: number,
    columnScales: number,
  ): number;
  setPivoting(factorization: number, threshold: number, checksRows: boolean, nullPivot: number, slack: number): void;
  allocateLists(factorization: number, entries: number): void;
  countSymmetric: Task;
  placeLists(factorization: number): void;
  fillSymmetric: Task;
  fillGeneral(factorization: number, matrix: number, stepOfRow: number): void;

  createTraversal(factorization: number, threads: number): number;
  setRange(traversal: number, first: number, end: number): void;
  setRegion(traversal: number, bottom: number, stackBase: number): void;
  advance(traversal: number, sharedNanoseconds: number): number;
  runPart: Task;
  nanosecondsOfStep(traversal: number): number;
  currentFront(traversal: number): number;
  shortfallOf(traversal: number): number;
  raiseStack(traversal: number, top: number, bytes: number): void;
  failedStepOf(traversal: number): number;
  factorTopOf(traversal: number): number;

  createSubtreeJob(factorization: number, tasks: number, threads: number): number;
  setStacks(job: number, stacks: number, stackBytes: number): void;
  runSubtrees: Task;

  summarize(factorization: number): number;
  supernodesOf(factorization: number): number;
  nullFlagsOf(factorization: number): number;
  listsOf(factorization: number): number;
  createSolver(factorization: number, isAdjoint: boolean, largestFront: number, threads: number): number;
  /** Returns the number of tasks. */
  divideSolver(solver: number, threads: number): number;
  beginSolve(solver: number, input: number, spacing: number): void;
  forwardSubtrees: Task;
  solveAboveSubtrees(solver: number): void;
  backwardSubtrees: Task;
  finishSolve(solver: number, output: number, spacing: number): void;
  measureResidual(matrix: number, isComplex: boolean, x: number, b: number, r: number, scratch: number): number;
  cancellationAt(factorization: number, largestFront: number, matrix: number, column: number): number;
  addDoubles(y: number, x: number, length: number): void;
}

export const DIRECT_KERNELS = /* @__PURE__ */ new KernelModule<DirectKernels>(binary);

export function entryBytesOf(field: Field): number {
  return field === 'complex' ? 16 : 8;
}

export function readDoubles(heap: Heap, address: number, length: number): Float64Array {
  const start = (address >>> 0) / 8;
  return heap.doubles.slice(start, start + length);
}

export function readIndices(heap: Heap, address: number, length: number): Int32Array {
  const start = (address >>> 0) / 4;
  return heap.words.slice(start, start + length);
}

/** Runs a task whose job is a `RowJob` followed by `fields`, and that reads each entry of A about once. */
export function runOnRows(heap: Heap, A: Csr, name: keyof DirectKernels, fields: JobFields): void {
  const work = { module: DIRECT_KERNELS, name, rows: A.rows, isComplex: isComplexVector(A.values) };
  runRows(heap, { ...work, nanoseconds: 3 * (A.columnIndices.length + A.rows) }, fields);
}

/** A matrix, or only its pattern, in the heap. */
export class ResidentMatrix {
  readonly address: number;
  readonly pointers: number;
  readonly columns: number;

  constructor(heap: Heap, { rows, rowPointers, columnIndices }: Pattern, values?: Csr['values']) {
    this.pointers = uploadIndices(heap, rowPointers);
    this.columns = uploadIndices(heap, columnIndices);
    const [re, im] = [values && realPart(values), values && imaginaryPart(values)].map((part) =>
      part ? uploadDoubles(heap, part) : 0,
    );
    this.address = heap.kernels(DIRECT_KERNELS).createMatrix(rows, this.pointers, this.columns, re, im);
  }
}
