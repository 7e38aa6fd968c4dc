/** The `mpirun`s of this machine, with the options that a test machine needs: it may have few cores, and only root. */
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** Debian installs each under a name of its own. */
const COMMANDS = ['mpirun.openmpi', 'mpirun.mpich', 'mpirun'];

/** One of each kind, as { name, command }. */
export function installedLaunchers() {
  const found = new Map();
  for (const command of COMMANDS) {
    const { stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
    const name = /HYDRA/.test(stdout) ? 'MPICH' : /Open ?(MPI|RTE)/.test(stdout) ? 'Open MPI' : null;
    if (name && !found.has(name)) found.set(name, { name, command });
  }
  return [...found.values()];
}

/** Ranks that share a core must give it up while they wait. */
export function commandLine({ name, command }, ranks, program, { isShared = ranks >= availableParallelism() } = {}) {
  if (name === 'MPICH') return [command, '-n', String(ranks), ...program];
  const sharing = isShared ? ['--bind-to', 'none', '--mca', 'mpi_yield_when_idle', '1'] : [];
  return [command, '--allow-run-as-root', '--oversubscribe', ...sharing, '-n', String(ranks), ...program];
}
