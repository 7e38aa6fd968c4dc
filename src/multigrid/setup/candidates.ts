/** The finest level: its nodes, and the vectors that A nearly annihilates. */
import { allocateBlock, type HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { imaginaryPart, realPart, type Vector } from '../../sparse/vector.js';
import { inRanges } from './aggregation.js';
import { SET_UP_KERNELS } from './kernels.js';
import type { Level } from './level.js';
import { sampled } from './sample.js';

const SAMPLED_ROWS = 256;
/** A candidate with a smaller mean defect is never replaced. */
const SMALL_DEFECT = 0.02;
const SWEEPS = 12;

/** With no `nearNullSpace`, there is a candidate for each unknown of a node, which is 1 on those and 0 elsewhere. */
export function finestLevel(A: HeapMatrix, blockSize: number, nearNullSpace?: readonly Vector[]): Level {
  const { heap, rows, scalarBytes } = A;
  // For a real matrix, the two parts of a complex vector are nearly null each by itself.
  const given = A.isComplex ? nearNullSpace : nearNullSpace?.flatMap(partsOf);
  const width = given?.length ?? blockSize;
  const candidates = allocateBlock(heap, rows * width * scalarBytes);
  const nodes = rows / blockSize;
  const nodeStarts = blockSize > 1 ? allocateBlock(heap, 4 * (nodes + 1)) : null;
  for (let node = 0; nodeStarts && node <= nodes; node++) heap.words[nodeStarts.address / 4 + node] = node * blockSize;
  const level = { A, candidates, width, nodes, nodeStarts, amplification: null };
  if (given) writeVectors(level, given);
  else writeConstants(level);
  return level;
}

function partsOf(vector: Vector): Float64Array[] {
  const im = imaginaryPart(vector);
  return im ? [realPart(vector), im] : [realPart(vector)];
}

function entriesOf({ A, candidates: { address, bytes } }: Level): Float64Array {
  return A.heap.doubles.subarray(address / 8, (address + bytes) / 8);
}

function writeConstants(level: Level): void {
  const { A, width } = level;
  const parts = A.scalarBytes / 8;
  const entries = entriesOf(level).fill(parts * width === 1 ? 1 : 0);
  if (parts * width > 1) for (let i = 0; i < A.rows; i++) entries[parts * (i * width + (i % width))] = 1;
}

/** Each is divided by its largest entry. */
function writeVectors(level: Level, vectors: readonly Vector[]): void {
  const { A, width } = level;
  const [entries, parts] = [entriesOf(level).fill(0), A.scalarBytes / 8];
  for (const [k, vector] of vectors.entries()) {
    const largest = Math.max(...partsOf(vector).map((part) => part.reduce((a, b) => Math.max(a, Math.abs(b)), 0)));
    for (const [offset, part] of partsOf(vector).entries()) {
      for (let i = 0; i < A.rows && largest > 0; i++) entries[parts * (i * width + k) + offset] = part[i] / largest;
    }
  }
}

/**
 * The default candidate of a scalar problem is constant in the caller's units. Where the unknowns have units of their
 * own, one that is constant after scaling is nearer to null, and sweeps then take out what the diagonal got wrong.
 */
export function reconsiderCandidate(level: Level): void {
  const { A, candidates } = level;
  const [entries, parts] = [entriesOf(level), A.scalarBytes / 8];
  const defect = meanDefect(A, (j) => entries[parts * j]);
  if (defect < SMALL_DEFECT || meanDefect(A, () => 1) > defect / 2) return;
  writeConstants(level);
  const { relaxCandidate } = A.heap.kernels(SET_UP_KERNELS);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    inRanges(A.heap, A.rows, (first, end) => relaxCandidate(A.address, A.isComplex, candidates.address, first, end));
  }
}

/** Of |Σ a_ij b_j| / Σ |a_ij b_j|, by real parts. */
function meanDefect(A: HeapMatrix, b: (j: number) => number): number {
  const { heap, rows, pointers, indices } = A;
  let total = 0;
  for (let k = 0; k < SAMPLED_ROWS; k++) {
    const i = sampled(k, rows);
    let [sum, moduli] = [0, 0];
    for (let p = pointers[i]; p < pointers[i + 1]; p++) {
      const term = heap.doubles[(A.valuesAddress + p * A.scalarBytes) / 8] * b(indices[p]);
      sum += term;
      moduli += Math.abs(term);
    }
    total += Math.abs(sum) / moduli;
  }
  return total / SAMPLED_ROWS;
}
