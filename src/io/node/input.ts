/** Streams a file or standard input into a reader. */
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkFunction } from '../../arguments.js';
import { damagedGzip, isGzip } from '../bytes/gzip.js';
import { concatenate, type Sink } from '../bytes/sink.js';
import { checkUnpackedSize } from '../limits.js';
import { checkPath, codeOf, explain, type Path, STANDARD_STREAM } from './paths.js';

/** How far the reading, writing or download of a file has come. */
export interface Progress {
  /** The bytes so far. */
  bytes: number;
  /** The share that is done, from 0 to 1, or null where the size is not known, as for a pipe. */
  fraction: number | null;
}

export interface InputOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Sees the bytes of the file as they are stored. */
  readonly onBytes?: (chunk: Uint8Array) => void;
}

/** Bytes that are valid until the next are asked for, and the size of their file, where known. */
type Chunks = AsyncGenerator<{ chunk: Uint8Array; size: number | null }>;

const CHUNK_BYTES = 2 ** 20;

export async function readInto<Result>(
  path: Path,
  /** `layers` of gzip, 0 or 1, are taken off on the way to the sink. */
  openSink: (name: string, layers: number) => Sink<Result>,
  options: InputOptions,
): Promise<Result> {
  const file = checkPath(path);
  if (options.onProgress !== undefined) checkFunction('onProgress', options.onProgress);
  const name = file === STANDARD_STREAM ? 'Standard input' : file;
  const chunks = explained(name, file === STANDARD_STREAM ? standardInput() : fileChunks(file));
  let layers = 0;
  let sink: Sink<Result> | undefined;
  for await (const chunk of unpacked(name, observed(chunks, options), () => layers++)) {
    sink ??= openSink(name, layers);
    sink.write(chunk);
  }
  return (sink ?? openSink(name, layers)).end();
}

/** Two buffers take turns: one is filled while the other is parsed. */
async function* fileChunks(path: string): Chunks {
  const file = await open(path);
  try {
    const stats = await file.stat();
    const size = stats.isFile() && stats.size > 0 ? stats.size : null;
    const buffers = [0, 1].map(() => new Uint8Array(Math.min(CHUNK_BYTES, size ?? CHUNK_BYTES)));
    const read = (turn: number) => file.read(buffers[turn % 2], 0, buffers[0].length, null);
    let ahead: ReturnType<typeof read> | null = null;
    for (let turn = 0; ; turn++) {
      const { buffer, bytesRead } = await (ahead ?? read(turn));
      if (bytesRead === 0) return;
      // A read ahead in a pipe could block, and hold up the report of a fault in this chunk.
      ahead = size === null ? null : read(turn + 1);
      ahead?.catch(() => {});
      yield { chunk: buffer.subarray(0, bytesRead), size };
    }
  } finally {
    await file.close();
  }
}

async function* standardInput(): Chunks {
  for await (const chunk of process.stdin) yield { chunk, size: null };
}

async function* explained(name: string, chunks: Chunks): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    throw explain(name, 'read', error);
  }
}

async function* observed(chunks: Chunks, { onProgress, onBytes }: InputOptions): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const { chunk, size } of chunks) {
    bytes += chunk.length;
    onBytes?.(chunk);
    yield chunk;
    onProgress?.({ bytes, fraction: size === null ? null : Math.min(1, bytes / size) });
  }
}

/** The readers can unpack gzip themselves, but zlib is faster and works on another thread. */
export async function* unpacked(
  name: string,
  chunks: AsyncGenerator<Uint8Array>,
  onGzip?: () => void,
): AsyncGenerator<Uint8Array> {
  try {
    const first = await headOf(chunks, 2);
    if (isGzip(first)) {
      onGzip?.();
      yield* inflated(name, first, chunks);
    } else {
      yield first;
      yield* chunks;
    }
  } finally {
    await chunks.return(undefined);
  }
}

/** Takes chunks until it has `length` bytes or more, or the last. */
export async function headOf(chunks: AsyncIterator<Uint8Array>, length: number): Promise<Uint8Array> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < length) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = concatenate([head, value]);
  }
  return head;
}

async function* inflated(name: string, first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  async function* copies() {
    yield Buffer.from(first);
    for await (const chunk of rest) yield Buffer.from(chunk);
  }
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // A fault on either side destroys `gunzip`, and so is thrown by the loop.
  pipeline(Readable.from(copies(), { objectMode: false }), gunzip, () => {});
  let bytes = 0;
  try {
    for await (const chunk of gunzip) {
      bytes += chunk.length;
      checkUnpackedSize(name, bytes);
      yield chunk;
    }
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damagedGzip(name, (error as Error).message) : error;
  }
}
