/** What is solved, for how many steps, and by whom. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convectionDiffusion2d, helmholtz2d, poisson2d } from '../../../src/gallery/grid-problems.js';
import { parseMatrixMarket } from '../../../src/io/parse.js';
import { positionOf } from '../../../src/sparse/csr.js';
import type { AnySparseMatrix, SparseMatrix } from '../../../src/sparse/sparse-matrix.js';

export interface Task {
  group: string;
  name: string;
  matrix(): AnySparseMatrix;
  method: 'gmres' | 'cg';
  preconditioner: 'none' | 'jacobi' | 'ilu0';
  side: 'left' | 'right';
  restart: number;
  /** Whole cycles, few enough that no solver reaches rounding level. */
  steps: number;
  /** How krylov-ts departs from the task that the peers solve. */
  variant?: { isWeighted?: true; method?: 'rre' };
}

const GRIDS = { '1e3': 32, '1e4': 100, '1e5': 316, '1e6': 1000 };
/** Those that the geometric means cover. */
export const SIZES = ['1e4', '1e5', '1e6'] as const;
const COLLECTION = ['orsirr_1', 'sherman5', 'bcsstk14', 'add20', 'memplus', 'young1c'];
const PLAIN = { method: 'gmres', preconditioner: 'none', side: 'right', restart: 30, steps: 150 } as const;

function onGrids(
  group: string,
  sizes: readonly (keyof typeof GRIDS)[],
  generate: (size: number) => AnySparseMatrix,
  settings = {},
): Task[] {
  return sizes.map((n) => ({ ...PLAIN, group, name: `n = ${n}`, matrix: () => generate(GRIDS[n]), ...settings }));
}

/** Adds a reaction term that differs from point to point, so that no two rows have the same values. */
function withVaryingDiagonal(A: SparseMatrix<'real'>): AnySparseMatrix {
  for (let i = 0; i < A.rows; i++) A.values[positionOf(A, i, i)] += (1 + Math.sin(i)) / A.rows;
  return A;
}

function collection(): Task[] {
  const folder = join(process.env.KRYLOV_TEST_DATA ?? '', 'matrices');
  const files = COLLECTION.map((name) => ({ name, path: join(folder, `${name}.mtx`) }));
  const present = files.filter(({ path }) => existsSync(path));
  if (present.length < files.length)
    console.log(`For ${COLLECTION.join(', ')}, set KRYLOV_TEST_DATA to a folder whose matrices/ holds them.`);
  return present.map(({ name, path }) => ({
    ...PLAIN,
    group: 'collection',
    name,
    matrix: () => parseMatrixMarket(readFileSync(path)),
  }));
}

export function allTasks(): Task[] {
  const convection = (size: number) => convectionDiffusion2d(size);
  return [
    ...onGrids('gmres', ['1e3'], convection, { steps: 90 }),
    ...onGrids('gmres', SIZES, convection),
    ...collection(),
    ...onGrids('ilu0', ['1e4'], convection, { preconditioner: 'ilu0', steps: 60 }),
    ...onGrids('ilu0', ['1e5', '1e6'], convection, { preconditioner: 'ilu0' }),
    ...onGrids('weighted', SIZES, convection, { variant: { isWeighted: true } }),
    ...onGrids('complex', ['1e4', '1e5'], (size) => helmholtz2d(size)),
    ...onGrids('cg', SIZES, poisson2d, { method: 'cg' }),
    ...onGrids('gmres-varying', SIZES, (size) => withVaryingDiagonal(convection(size))),
    ...onGrids('cg-varying', SIZES, (size) => withVaryingDiagonal(poisson2d(size)), { method: 'cg' }),
    ...onGrids('rre', SIZES, convection, {
      preconditioner: 'jacobi',
      side: 'left',
      restart: 10,
      steps: 100,
      variant: { method: 'rre' },
    }),
  ];
}
