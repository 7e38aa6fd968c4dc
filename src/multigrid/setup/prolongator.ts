/** The smoothed prolongator P = (I - ω F) T of assembly/prolongator.ts. */
import type { Block, HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { BuiltRows, zeros } from '../../sparse/algebra/row-builder.js';
import { writeJob } from '../../sparse/algebra/row-tasks.js';
import { SET_UP_KERNELS } from './kernels.js';
import { type Level, workOn } from './level.js';
import { sampled } from './sample.js';
import type { Tentative } from './tentative.js';

const MOST_PROBES = 256;
const FEWEST_PROBES = 8;

/** The address of a `Filter`. `flags` are those of the strong entries, or null to keep all. */
export function filterOf({ A }: Level, tentative: Tentative, flags: Block | null): number {
  return writeJob(A.heap, { A, T: tentative.job, flags: flags ?? 0 });
}

/** The ω that minimizes the energy of a sample of the columns of P; 0 where A is not definite on them. */
export function dampingOf({ A }: Level, filter: number, aggregates: number): number {
  const { heap, rows, scalarBytes } = A;
  return heap.scoped(() => {
    const [t, y, isListed] = [rows * scalarBytes, rows * scalarBytes, rows].map((bytes) => zeros(heap, bytes));
    const [members, support, columns, entries] = [4, 4, 4, scalarBytes].map((size) => heap.allocate(size * (rows + 1)));
    const sums = zeros(heap, 16);
    const probe = writeJob(heap, { filter, t, y, isListed, members, support, columns, entries, sums });
    const { probeEnergy } = heap.kernels(SET_UP_KERNELS);
    for (let k = 0, read = 0; k < MOST_PROBES && (k < FEWEST_PROBES || read < A.entries / 8 + 2 ** 13); k++) {
      read += probeEnergy(probe, sampled(k, aggregates), k) >>> 0;
      heap.report();
    }
    const [gain, energy] = heap.doubles.subarray(sums / 8, sums / 8 + 2);
    return gain > 0 && energy > 0 ? Math.min(gain / energy, 1) : 0;
  });
}

/** With ω = 0 it is T. */
export function prolongatorOf({ A, width }: Level, filter: number, columns: number, omega: number): HeapMatrix {
  const { heap, rows } = A;
  const address = heap.allocate(8);
  heap.doubles[address / 8] = omega;
  const entries = width * (omega === 0 ? rows : Math.min(A.entries, 4 * rows));
  const work = { ...workOn(A, 'smoothProlongator', 4 * A.entries * width), columns, entries };
  return new BuiltRows(heap, { ...work, accumulatorColumns: rows }, { filter, omega: address }).toHeapMatrix();
}
