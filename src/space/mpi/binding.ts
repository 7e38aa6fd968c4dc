/** The MPI functions that are used, for either of the two binary interfaces. */
import type { LibraryHandle } from 'koffi';

/** An int in MPICH, and a pointer in Open MPI. */
export type Handle = number | bigint;
export type Handles = Int32Array | BigInt64Array;
export type Numbers = Float64Array | Int32Array | Uint8Array;

interface Constants {
  readonly COMM_WORLD: Handle;
  readonly BYTE: Handle;
  readonly DOUBLE: Handle;
  readonly SUM: Handle;
  readonly MAX: Handle;
  readonly STATUSES_IGNORE: number;
}

type Transfer = (
  buffer: Numbers,
  count: number,
  type: Handle,
  rank: number,
  tag: number,
  comm: Handle,
  request: Handles,
) => void;

/** Takes the parameters of the blocking call, and then a request. */
type Nonblocking = (...parameters: unknown[]) => void;

/** None returns an error: by default MPI ends the whole job on one. */
export interface Binding extends Constants {
  handles(count: number): Handles;
  Initialized(flag: Int32Array): void;
  Init_thread(argc: null, argv: null, required: number, provided: Int32Array): void;
  Finalize(): void;
  Abort(comm: Handle, status: number): void;
  Comm_dup(comm: Handle, copy: Handles): void;
  Comm_rank(comm: Handle, rank: Int32Array): void;
  Comm_size(comm: Handle, size: Int32Array): void;
  Allreduce(own: Numbers, result: Numbers, count: number, type: Handle, operation: Handle, comm: Handle): void;
  Alltoall(sent: Numbers, count: number, type: Handle, got: Numbers, same: number, also: Handle, comm: Handle): void;
  Bcast(buffer: Numbers, count: number, type: Handle, root: number, comm: Handle): void;
  Isend: Transfer;
  Irecv: Transfer;
  Waitall(count: number, requests: Handles, statuses: number): void;
  Testall(count: number, requests: Handles, isDone: Int32Array, statuses: number): void;
  Iallreduce: Nonblocking;
  Ialltoall: Nonblocking;
  Ibcast: Nonblocking;
}

/** From the mpi.h of MPICH, which has kept them since version 3.1. */
const MPICH: Constants = {
  COMM_WORLD: 0x44000000,
  BYTE: 0x4c00010d,
  DOUBLE: 0x4c00080b,
  SUM: 0x58000003,
  MAX: 0x58000001,
  STATUSES_IGNORE: 1,
};

/** The handles of Open MPI are the addresses of its own variables. Null for any other library. */
function openMpiConstants(library: LibraryHandle): Constants | null {
  const address = (name: string): bigint => library.symbol(`ompi_mpi_${name}`);
  try {
    const [COMM_WORLD, BYTE, DOUBLE, SUM, MAX] = ['comm_world', 'byte', 'double', 'op_sum', 'op_max'].map(address);
    return { COMM_WORLD, BYTE, DOUBLE, SUM, MAX, STATUSES_IGNORE: 0 };
  } catch {
    return null;
  }
}

/** @internal The published types must not import koffi, which is optional. */
export function bind(library: LibraryHandle): Binding {
  const openMpi = openMpiConstants(library);
  const [handle, pointer] = [openMpi ? 'intptr_t' : 'int', 'void *'];
  const declare = (name: string, ...parameters: string[]) => library.func(`MPI_${name}`, 'int', parameters);
  const transfer = [pointer, 'int', handle, 'int', 'int', handle, pointer];
  const allreduce = [pointer, pointer, 'int', handle, handle, handle];
  const alltoall = [pointer, 'int', handle, pointer, 'int', handle, handle];
  const bcast = [pointer, 'int', handle, 'int', handle];
  return {
    ...(openMpi ?? MPICH),
    handles: (count) => (openMpi ? new BigInt64Array(count) : new Int32Array(count)),
    Initialized: declare('Initialized', pointer),
    Init_thread: declare('Init_thread', pointer, pointer, 'int', pointer),
    Finalize: declare('Finalize'),
    Abort: declare('Abort', handle, 'int'),
    Comm_dup: declare('Comm_dup', handle, pointer),
    Comm_rank: declare('Comm_rank', handle, pointer),
    Comm_size: declare('Comm_size', handle, pointer),
    Allreduce: declare('Allreduce', ...allreduce),
    Iallreduce: declare('Iallreduce', ...allreduce, pointer),
    Alltoall: declare('Alltoall', ...alltoall),
    Ialltoall: declare('Ialltoall', ...alltoall, pointer),
    Bcast: declare('Bcast', ...bcast),
    Ibcast: declare('Ibcast', ...bcast, pointer),
    Isend: declare('Isend', ...transfer),
    Irecv: declare('Irecv', ...transfer),
    Waitall: declare('Waitall', 'int', pointer, 'intptr_t'),
    Testall: declare('Testall', 'int', pointer, pointer, 'intptr_t'),
  };
}
