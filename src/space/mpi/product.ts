/** y = A_own x_own + A_ghost x_ghost. The ghosts travel while the first term is computed. */
import type { Csr } from '../../sparse/csr.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';
import type { SimdSpace } from '../simd/simd-space.js';
import type { SimdVector } from '../simd/sweep-queue.js';
import type { LinearMap } from '../space.js';
import { gatherEntries, storageOf } from './entries.js';
import type { RowBlock } from './row-block.js';
import { pickEntries, sliceColumns } from './rows.js';

/** A_ghost without its empty rows. Row k is row `border[k]` of A, and the columns count the ghosts. */
interface Coupling extends Csr {
  readonly border: Int32Array;
}

/** `local` holds this rank's part of y. */
export function prepareProduct<S>(local: SimdSpace<S>, A: RowBlock): LinearMap<SimdVector> {
  const { halo } = A;
  const { below, layout } = halo;
  const multiplyOwn = local.prepare({ kind: 'product', matrix: sliceColumns(A, below, below + layout.length) });
  if (halo.ghosts.length + halo.exported.length === 0) return multiplyOwn;
  const source = layout.length === local.dimension ? local : local.withDimension(layout.length);
  const coupling = couplingOf(A);
  const width = local.field === 'complex' ? 2 : 1;
  const addCoupling = width === 1 ? addRealCoupling : addComplexCoupling;
  const { exported, ghosts, forward } = halo.channel(width);
  return (x, out) => {
    gatherEntries(storageOf(source, x), halo.exported, width, x.scale, exported);
    forward.start();
    multiplyOwn(x, out);
    const y = storageOf(local, out);
    forward.finish();
    addCoupling(coupling, ghosts, 1 / out.scale, y);
  };
}

function couplingOf({ rows, rowPointers, columnIndices, values, halo }: RowBlock): Coupling {
  const { below } = halo;
  const above = below + halo.layout.length;
  const [border, pointers, positions]: number[][] = [[], [0], []];
  for (let i = 0; i < rows; i++) {
    const start = rowPointers[i];
    const end = rowPointers[i + 1];
    if (start === end || (columnIndices[start] >= below && columnIndices[end - 1] < above)) continue;
    for (let p = start; p < end; p++) if (columnIndices[p] < below || columnIndices[p] >= above) positions.push(p);
    border.push(i);
    pointers.push(positions.length);
  }
  const picked = new Int32Array(positions);
  return {
    rows: border.length,
    columns: halo.ghosts.length,
    border: new Int32Array(border),
    rowPointers: new Int32Array(pointers),
    columnIndices: picked.map((p) => (columnIndices[p] < below ? columnIndices[p] : columnIndices[p] - above + below)),
    values: pickEntries(values, picked),
  };
}

function addRealCoupling(coupling: Coupling, ghosts: Float64Array, factor: number, y: Float64Array): void {
  const { border, rowPointers, columnIndices } = coupling;
  const values = realPart(coupling.values);
  for (let k = 0, p = 0; k < border.length; k++) {
    let sum = 0;
    for (const end = rowPointers[k + 1]; p < end; p++) sum += values[p] * ghosts[columnIndices[p]];
    y[border[k]] += factor * sum;
  }
}

function addComplexCoupling(coupling: Coupling, ghosts: Float64Array, factor: number, y: Float64Array): void {
  const { border, rowPointers, columnIndices, values } = coupling;
  const [re, im] = [realPart(values), imaginaryPart(values)];
  for (let k = 0, p = 0; k < border.length; k++) {
    let sumRe = 0;
    let sumIm = 0;
    for (const end = rowPointers[k + 1]; p < end; p++) {
      const j = 2 * columnIndices[p];
      const imaginary = im ? im[p] : 0;
      sumRe += re[p] * ghosts[j] - imaginary * ghosts[j + 1];
      sumIm += re[p] * ghosts[j + 1] + imaginary * ghosts[j];
    }
    y[2 * border[k]] += factor * sumRe;
    y[2 * border[k] + 1] += factor * sumIm;
  }
}
