/** The processes that compete on a task. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findPetsc, findScipy, type Python, skip } from '../peers.js';
import type { Command } from './contender.js';
import type { Task } from './tasks.js';

const here = (file: string) => join(import.meta.dirname, file);

function compileEigen(folder: string): string | null {
  const program = join(folder, 'eigen');
  const flags = ['-std=c++17', '-O3', '-march=native', '-DNDEBUG', '-I/usr/include/eigen3'];
  const { status } = spawnSync('g++', [...flags, here('eigen.cpp'), '-o', program]);
  return status === 0 ? program : skip('Eigen', 'apt-get install g++ libeigen3-dev');
}

/** Finds the peers once, and gives the commands for a task whose files are in `folder`. Ours on one thread is first. */
export function commandsIn(folder: string, isPetscOnly: boolean): (task: Task, field: 'real' | 'complex') => Command[] {
  const petsc = { real: findPetsc('real'), complex: findPetsc('complex') };
  const [scipy, eigen] = isPetscOnly ? [null, null] : [findScipy(), compileEigen(folder)];
  const ours = (name: string, variant: object) => ({
    name,
    argv: [process.execPath, here('ours.js'), folder, JSON.stringify(variant)],
  });
  const python = (name: string, found: Python | null) =>
    found ? [{ name, argv: [found.program, here('peer.py'), folder, name.toLowerCase()], env: found.env }] : [];

  return ({ variant, preconditioner, method, steps, restart }, field) => {
    const commands: Command[] = [
      ours('ours', { ...variant, threads: 1 }),
      ours('threads auto', { ...variant, threads: 'auto' }),
    ];
    // No peer has a weight, and only PETSc has these preconditioners.
    if (variant?.isWeighted) return [...commands, ours('no weight', { threads: 1 })];
    if (variant?.method) commands.push(ours('our gmres', { threads: 1 }));
    commands.push(...python('PETSc', petsc[field]));
    if (preconditioner !== 'none') return commands;
    commands.push(...python('SciPy', scipy));
    if (eigen) commands.push({ name: 'Eigen', argv: [eigen, folder, method, field, `${steps}`, `${restart}`] });
    return commands;
  };
}
