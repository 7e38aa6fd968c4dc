/** Finds the system's MPI library, and loads it through koffi. */
import { existsSync, readlinkSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { KrylovError } from '../../errors.js';

type Koffi = typeof import('koffi');

const OPEN_MPI = { title: 'Open MPI', files: ['libmpi.so.40', 'libmpi.40.dylib'] };
/** Intel MPI, MVAPICH and Cray MPICH share the binary interface of MPICH. */
const MPICH = {
  title: 'MPICH',
  files: ['libmpich.so.12', 'libmpi.so.12', 'libmpi_cray.so.12', 'libmpi.12.dylib'],
};

export function loadLibrary(): LibraryHandle {
  const koffi = loadKoffi();
  const given = process.env.KRYLOV_MPI_LIBRARY;
  const kinds = kindsForLauncher();
  const files = kinds.flatMap((kind) => kind.files);
  const besideLauncher = launcherFolders().flatMap((folder) => files.map((file) => join(folder, '..', 'lib', file)));
  let cause: unknown;
  for (const path of given ? [given] : [...besideLauncher.filter(existsSync), ...files]) {
    try {
      // The plug-ins of Open MPI look for its symbols among the global ones.
      const library = koffi.load(path, { global: true });
      library.symbol('MPI_Init_thread');
      return library;
    } catch (error) {
      cause = error;
    }
  }
  const problem = given
    ? `KRYLOV_MPI_LIBRARY names ${given}, which cannot be loaded as an MPI library.`
    : `The library of ${kinds.map(({ title }) => title).join(' or ')} was not found.`;
  throw new KrylovError(
    `${problem} Install Open MPI or MPICH (on Debian: apt install openmpi-bin, or mpich; from conda-forge: openmpi, ` +
      'or mpich), or set KRYLOV_MPI_LIBRARY to the path of libmpi.so.',
    { cause },
  );
}

/** The number of ranks that the launcher says it has started, or 1. */
export function launchedRanks(): number {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS, SLURM_STEP_ID } = process.env;
  // Slurm numbers its own steps, such as the shell of salloc, from 2³² down.
  const ofSlurm = Number(SLURM_STEP_ID) < 2 ** 31 ? SLURM_STEP_NUM_TASKS : undefined;
  return Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? ofSlurm) || 1;
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi') as Koffi;
  } catch (cause) {
    throw new KrylovError('MPI needs the optional package koffi, which is not installed. Run: npm install koffi', {
      cause,
    });
  }
}

/** A library of the wrong kind would start each process as a job of one rank. */
function kindsForLauncher(): (typeof MPICH)[] {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, HYDI_CONTROL_FD } = process.env;
  if (OMPI_COMM_WORLD_SIZE) return [OPEN_MPI];
  if (HYDI_CONTROL_FD) return [MPICH];
  return PMI_SIZE ? [MPICH, OPEN_MPI] : [OPEN_MPI, MPICH];
}

/** Where the program that started this process lies, and where `mpirun` does. */
function launcherFolders(): string[] {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'mpirun'));
  const finders = [() => readlinkSync(`/proc/${process.ppid}/exe`), () => realpathSync(onPath.filter(existsSync)[0])];
  return finders.flatMap((find) => {
    try {
      return [dirname(find())];
    } catch {
      return [];
    }
  });
}
