/** Messages between the ranks. Every rank must make the matching call: `Ranks` sees to that where one may fail. */
import type { Binding, Handle, Handles, Numbers } from './binding.js';

/** MPI counts in 32 bits, so a longer message goes in pieces. */
const PIECE_BYTES = 2 ** 30;
const TAG = 0;

export interface Message {
  readonly rank: number;
  readonly data: Numbers;
}

/** What this rank has sent since it started. */
export interface Traffic {
  reductions: number;
  messages: number;
  bytes: number;
}

export class Communicator {
  readonly rank: number;
  readonly size: number;
  readonly traffic: Traffic = { reductions: 0, messages: 0, bytes: 0 };
  /** A copy of the world's, so that no message of the program's own can be mistaken for ours. */
  readonly handle: Handle;

  constructor(readonly mpi: Binding) {
    const [copy, rank, size] = [mpi.handles(1), new Int32Array(1), new Int32Array(1)];
    mpi.Comm_dup(mpi.COMM_WORLD, copy);
    this.handle = copy[0];
    mpi.Comm_rank(this.handle, rank);
    mpi.Comm_size(this.handle, size);
    [this.rank, this.size] = [rank[0], size[0]];
  }

  /** Combines the first `count` numbers of all ranks. 'MAX' must not be given a NaN. */
  reduce(operation: 'SUM' | 'MAX', own: Float64Array, result: Float64Array, count = own.length): void {
    const { mpi } = this;
    this.traffic.reductions++;
    mpi.Allreduce(own, result, count, mpi.DOUBLE, mpi[operation], this.handle);
  }

  /** The bytes that `root` has given. */
  broadcast(bytes: Uint8Array | null, root: number): Uint8Array {
    const { mpi, handle } = this;
    const length = Float64Array.of(bytes?.length ?? 0);
    mpi.Bcast(length, 1, mpi.DOUBLE, root, handle);
    const received = bytes ?? new Uint8Array(length[0]);
    for (const piece of piecesOf(received)) mpi.Bcast(piece, piece.length, mpi.BYTE, root, handle);
    return received;
  }

  /** Sends at most one message to each other rank, and returns those that came, in rank order. */
  allToAll(sent: readonly Message[]): { rank: number; data: Uint8Array }[] {
    const { mpi, size } = this;
    const [sentBytes, receivedBytes] = [new Float64Array(size), new Float64Array(size)];
    for (const { rank, data } of sent) sentBytes[rank] = data.byteLength;
    mpi.Alltoall(sentBytes, 1, mpi.DOUBLE, receivedBytes, 1, mpi.DOUBLE, this.handle);
    const senders = [...receivedBytes.keys()].filter((rank) => receivedBytes[rank] > 0);
    const received = senders.map((rank) => ({ rank, data: new Uint8Array(receivedBytes[rank]) }));
    new Exchange(this, sent, received).run();
    return received;
  }
}

/** A fixed set of messages to and from some ranks, which may be exchanged any number of times. */
export class Exchange {
  private readonly requests: Handles;
  private readonly transfers: { isSent: boolean; rank: number; piece: Uint8Array; request: Handles }[];

  constructor(
    private readonly communicator: Communicator,
    sent: readonly Message[],
    received: readonly Message[],
  ) {
    const cut = (messages: readonly Message[], isSent: boolean) =>
      messages.flatMap(({ rank, data }) => piecesOf(data).map((piece) => ({ isSent, rank, piece })));
    const pieces = [...cut(received, false), ...cut(sent, true)];
    this.requests = communicator.mpi.handles(pieces.length);
    this.transfers = pieces.map((piece, i) => ({ ...piece, request: this.requests.subarray(i, i + 1) }));
  }

  /** The buffers belong to MPI until `finish` returns. */
  start(): void {
    const { mpi, handle, traffic } = this.communicator;
    for (const { isSent, rank, piece, request } of this.transfers) {
      (isSent ? mpi.Isend : mpi.Irecv)(piece, piece.length, mpi.BYTE, rank, TAG, handle, request);
      if (!isSent) continue;
      traffic.messages++;
      traffic.bytes += piece.length;
    }
  }

  finish(): void {
    const { mpi } = this.communicator;
    if (this.transfers.length > 0) mpi.Waitall(this.transfers.length, this.requests, mpi.STATUSES_IGNORE);
  }

  run(): void {
    this.start();
    this.finish();
  }
}

function piecesOf({ buffer, byteOffset, byteLength }: Numbers): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < byteLength; at += PIECE_BYTES) {
    pieces.push(new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at)));
  }
  return pieces;
}
