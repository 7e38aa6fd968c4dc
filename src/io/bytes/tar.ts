/**
 * A streaming tar reader (ustar, GNU and pax). Nothing is extracted: a member's path is only a label.
 * npm's readers are asynchronous, need Node, or hold the whole archive, and `parseMatrixMarket` can take none of that.
 */
import { fileError } from '../error.js';
import { checkUnpackedSize, MAX_LINE_BYTES } from '../limits.js';
import { decodeText } from './encoding.js';
import { concatenate, hasSignature, type Sink } from './sink.js';

export const TAR_BLOCK = 512;
const MAX_MEMBERS = 100_000;
const LONGEST_PATH = 120;

export function isTar(head: Uint8Array): boolean {
  return head.length >= TAR_BLOCK && head.includes(0) && hasValidChecksum(head);
}

/** A long path keeps its end, which names the file. */
export function quotePath(path: string): string {
  return JSON.stringify(path.length > LONGEST_PATH ? `…${path.slice(-LONGEST_PATH)}` : path);
}

/** What messages call a member of the archive `name`. */
export function memberName(name: string, path: string): string {
  return `${name} (${quotePath(path)})`;
}

/** Calls `open` for each regular file, and feeds its bytes to the sink returned; null skips the file. */
export function untar(name: string, open: (path: string) => Sink<void> | null): Sink<void> {
  const damaged = (cause: string) => fileError(name, `the tar archive ${cause}. Download or copy the file again.`);
  /** The stretch of the archive that is being read, and what follows it. */
  let stretch: { left: number; sink: Sink<void> | null; next: () => void };
  let overrides: { path?: string; size?: number } = {};
  let members = 0;
  let state: 'after' | 'in' | 'ended' = 'after';
  let latestPath: string | null = null;
  const where = () => (latestPath === null ? 'at its start' : `${state} the member ${quotePath(latestPath)}`);

  const expectHeader = () => {
    state = 'after';
    stretch = { left: TAR_BLOCK, sink: collect(readHeader), next: () => {} };
  };
  const readHeader = (header: Uint8Array) => {
    if (header.every((byte) => byte === 0)) {
      state = 'ended';
      return;
    }
    const type = String.fromCharCode(header[156]);
    const isExtension = type === 'x' || type === 'L';
    const size = (isExtension ? undefined : overrides.size) ?? numberAt(header, 124, 12);
    if (!hasValidChecksum(header) || !(size >= 0) || (isExtension && size > MAX_LINE_BYTES))
      throw damaged(`is damaged ${where()}`);
    if (++members > MAX_MEMBERS) throw fileError(name, `it has over ${MAX_MEMBERS} members. Unpack it, and give one.`);
    const path = overrides.path ?? pathOf(header);
    checkUnpackedSize(memberName(name, path), size);
    if (!isExtension) [overrides, latestPath, state] = [{}, path, 'in'];
    const sink = isExtension
      ? collect((bytes) => readExtension(type, bytes))
      : '0\x007'.includes(type)
        ? open(path)
        : null;
    const skipPadding = () => {
      stretch = { left: (TAR_BLOCK - (size % TAR_BLOCK)) % TAR_BLOCK, sink: null, next: expectHeader };
    };
    stretch = { left: size, sink, next: skipPadding };
  };
  const readExtension = (type: string, bytes: Uint8Array) => {
    const text = decodeText(bytes);
    const size = /^\d+ size=(\d+)$/m.exec(text)?.[1];
    overrides.path = type === 'L' ? text.split('\0')[0] : (/^\d+ path=(.*)$/m.exec(text)?.[1] ?? overrides.path);
    if (size) overrides.size = Number(size);
  };

  expectHeader();
  return {
    write(chunk) {
      for (let at = 0; state !== 'ended'; ) {
        const current = stretch;
        const taken = Math.min(current.left, chunk.length - at);
        current.sink?.write(chunk.subarray(at, at + taken));
        at += taken;
        current.left -= taken;
        if (current.left > 0) return;
        current.sink?.end();
        current.next();
      }
    },
    end() {
      if (state !== 'ended') throw damaged(`is cut short ${where()}`);
    },
  };
}

function collect(done: (bytes: Uint8Array) => void): Sink<void> {
  const pieces: Uint8Array[] = [];
  return { write: (chunk) => void pieces.push(new Uint8Array(chunk)), end: () => done(concatenate(pieces)) };
}

function textAt(header: Uint8Array, offset: number, length: number): string {
  return decodeText(header.subarray(offset, offset + length)).split('\0')[0];
}

/** Octal text or, with the top bit set, base 256. */
function numberAt(header: Uint8Array, offset: number, length: number): number {
  if (header[offset] === 0x80)
    return header.subarray(offset + 1, offset + length).reduce((sum, byte) => sum * 256 + byte, 0);
  const digits = textAt(header, offset, length).trim();
  return /^[0-7]+$/.test(digits) ? Number.parseInt(digits, 8) : Number.NaN;
}

function pathOf(header: Uint8Array): string {
  const prefix = hasSignature(header, 'ustar\0', 257) ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** The checksum is the sum of the header's bytes, with its own field taken as spaces. */
function hasValidChecksum(header: Uint8Array): boolean {
  const sum = header.subarray(0, TAR_BLOCK).reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  return sum === numberAt(header, 148, 8);
}
