/** The systems that generate.py has written to a folder. Each is saved once more as raw arrays, which load at once. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readMatrix, readVector } from '../../../src/node.js';
import { type AnySparseMatrix, adoptCsr } from '../../../src/sparse/sparse-matrix.js';
import type { Vector } from '../../../src/sparse/vector.js';
import { loadCsr, loadVector, saveSystem } from '../solve/files.js';

export interface SavedSystem {
  readonly A: AnySparseMatrix;
  readonly b: Vector;
  /** Where the raw arrays are. */
  readonly folder: string;
}

export function systemNames(folder: string): string[] {
  return readdirSync(folder).flatMap((file) => /^(.*)_b\.mtx$/.exec(file)?.[1] ?? []);
}

export async function loadSystem(systems: string, name: string): Promise<SavedSystem> {
  const folder = join(systems, name);
  if (!existsSync(join(folder, 'b.re'))) {
    saveSystem(folder, await readMatrix(`${folder}.mtx`), await readVector(`${folder}_b.mtx`));
  }
  return { A: adoptCsr(loadCsr(folder)), b: loadVector(folder, 'b'), folder };
}
