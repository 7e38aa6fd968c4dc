/** What all threads share while a matrix is factored, and what the solves read afterwards. */
import { LU } from '../../../dense/layout';
import { array, filled, Ints, NONE, record, Slice, zeros } from '../../../ordering/assembly/memory';
import { Tree } from '../symbolic/tree';
import { Contribution, Supernode } from './storage';

@unmanaged
export class Factorization {
  tree: Tree;
  method: i32;
  isComplex: bool;
  isHermitian: bool;
  /** By the rows and the columns of A. It is the scaled matrix that is factored. */
  rowScales: Slice<f64>;
  columnScales: Slice<f64>;
  threshold: f64;
  checksRows: bool;
  nullPivot: f64;
  semidefiniteSlack: f64;

  /** The scaled entries of A, in the lists of arrowheads.ts. */
  listStarts: Ints;
  listSteps: Ints;
  listValues: usize;

  firstChildren: Ints;
  nextSiblings: Ints;
  /** For each front, or 0 while it is not done. */
  supernodes: Slice<usize>;
  contributions: Slice<usize>;
  /** The largest magnitude in a pivot's column, for each front. */
  growth: Slice<f32>;
  /** For each step, whether its column was null. */
  nullFlags: Slice<u8>;

  @inline
  supernode(front: i32): Supernode {
    return changetype<Supernode>(this.supernodes[front]);
  }

  @inline
  contribution(front: i32): Contribution {
    return changetype<Contribution>(this.contributions[front]);
  }

  @inline
  get entrySize(): i32 {
    return this.isComplex ? 16 : 8;
  }

  @inline
  get isSymmetric(): bool {
    return this.method !== LU;
  }
}

export function createFactorization(
  tree: Tree,
  method: i32,
  isComplex: bool,
  isHermitian: bool,
  rowScales: Slice<f64>,
  columnScales: Slice<f64>,
): Factorization {
  const factorization = record<Factorization>();
  factorization.tree = tree;
  factorization.method = method;
  factorization.isComplex = isComplex;
  factorization.isHermitian = isHermitian;
  factorization.rowScales = rowScales;
  factorization.columnScales = columnScales;
  factorization.firstChildren = filled(tree.fronts, NONE);
  factorization.nextSiblings = array<i32>(tree.fronts);
  for (let front = tree.fronts - 1; front >= 0; front--) {
    const parent = tree.parents[front];
    if (parent === NONE) continue;
    factorization.nextSiblings[front] = factorization.firstChildren[parent];
    factorization.firstChildren[parent] = front;
  }
  factorization.supernodes = zeros<usize>(tree.fronts);
  factorization.contributions = zeros<usize>(tree.fronts);
  factorization.growth = array<f32>(tree.fronts);
  factorization.nullFlags = zeros<u8>(tree.order);
  return factorization;
}

export function setPivoting(
  factorization: Factorization,
  threshold: f64,
  checksRows: bool,
  nullPivot: f64,
  slack: f64,
): void {
  factorization.threshold = threshold;
  factorization.checksRows = checksRows;
  factorization.nullPivot = nullPivot;
  factorization.semidefiniteSlack = slack;
}
