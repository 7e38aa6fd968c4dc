/** Facts of finished factors. */
import { bytesOf, loadScalar, magnitude, realPart } from '../../../dense/assembly/scalar';
import { LDLT } from '../../../dense/layout';
import { record, Slice } from '../../../ordering/assembly/memory';
import { Factorization } from './factorization';
import { storedEntries } from './storage';

/** JavaScript reads the fields by their position: see factors.ts. */
@unmanaged
class Summary {
  entries: f64;
  largestFront: f64;
  growth: f64;
  /** The largest magnitude in D⁻¹, and the column of A where it is. */
  largestInverse: f64;
  weakestColumn: f64;
  /** The pivots that are negative or 2 by 2. */
  indefinitePivots: f64;
}

function summarizeAs<T>(factorization: Factorization, summary: Summary): void {
  const method = factorization.method;
  for (let front = 0; front < factorization.tree.fronts; front++) {
    const supernode = factorization.supernode(front);
    const pivots = supernode.pivots;
    summary.entries += <f64>storedEntries(method, supernode.rows, supernode.columns, pivots);
    summary.largestFront = max(summary.largestFront, <f64>max(supernode.rows, supernode.columns));
    summary.growth = max(summary.growth, <f64>factorization.growth[front]);
    for (let k = 0, end = method === LDLT ? 2 * pivots : pivots; k < end; k++) {
      const entry = loadScalar<T>(supernode.values + bytesOf<T>(k));
      const size = magnitude(entry);
      if (k < pivots ? realPart(entry) < 0 : size > 0) summary.indefinitePivots++;
      if (size <= summary.largestInverse) continue;
      summary.largestInverse = size;
      summary.weakestColumn = <f64>factorization.tree.columnOfStep[supernode.columnSteps(method)[k % pivots]];
    }
  }
}

export function summarize(factorization: Factorization): Summary {
  const summary = record<Summary>();
  memory.fill(changetype<usize>(summary), 0, offsetof<Summary>());
  if (factorization.isComplex) summarizeAs<v128>(factorization, summary);
  else summarizeAs<f64>(factorization, summary);
  return summary;
}

export function supernodesOf(factorization: Factorization): Slice<usize> {
  return factorization.supernodes;
}

export function nullFlagsOf(factorization: Factorization): Slice<u8> {
  return factorization.nullFlags;
}

/** The address of the three addresses (starts, steps, values). */
export function listsOf(factorization: Factorization): usize {
  return changetype<usize>(factorization) + offsetof<Factorization>('listStarts');
}
