/** gzip in any runtime. fflate inflates but checks nothing, so the checksum of each member is compared here. */
import { Gunzip, ZipPassThrough } from 'fflate/browser';
import type { KrylovError } from '../../errors.js';
import { fileError } from '../error.js';
import { checkUnpackedSize } from '../limits.js';
import { concatenate, hasSignature, type Sink } from './sink.js';

/** Deflate packs at most 1032 to 1, so a piece unpacks to 16 MiB or less. */
const PIECE_BYTES = 2 ** 14;
const TRAILER_BYTES = 8;
/** fflate's code for bytes that do not start a member. */
const INVALID_HEADER = 6;
/** fflate looks for a header once it has this much. */
const LEAST_PADDING_BYTES = 4;
/** fflate copies a header anew with each piece, so one that never ends must be cut off. */
const MAX_IDLE_BYTES = 2 ** 20;

export function isGzip(head: Uint8Array): boolean {
  return hasSignature(head, '\x1f\x8b');
}

export function damagedGzip(name: string, cause: string): KrylovError {
  return fileError(name, `the gzip data is damaged or cut short (${cause}). Download or copy the file again.`);
}

export function gunzip<Result>(name: string, next: Sink<Result>, maxBytes?: number): Sink<Result> {
  let [packed, unpacked, packedAtLastOutput] = [0, 0, 0];
  let member = new Tally();
  /** The last bytes that were pushed, enough to hold the trailer of a member that has just ended. */
  let recent: Uint8Array = new Uint8Array(0);
  let isInPadding = false;

  const hasTrailerBefore = (end: number) => {
    if (end < TRAILER_BYTES || end > recent.length) return false;
    const trailer = new DataView(recent.buffer, end - TRAILER_BYTES);
    return trailer.getInt32(0, true) === member.checksum && trailer.getInt32(4, true) === (member.size | 0);
  };
  /** Some versions of tar pad their output with zeros, and the trailer and the data before it may end in zeros too. */
  const endsInTrailer = () => {
    const zeros = recent.findLastIndex((byte) => byte !== 0) + 1;
    return Array.from({ length: TRAILER_BYTES + 2 }, (_, k) => zeros + k).some(hasTrailerBefore);
  };

  const inflater = new Gunzip((data) => {
    if (data.length > 0) packedAtLastOutput = packed;
    unpacked += data.length;
    checkUnpackedSize(name, unpacked, maxBytes);
    member.add(data);
    next.write(data);
  });
  inflater.onmember = (start) => {
    if (!hasTrailerBefore(recent.length - (packed - start))) throw damagedGzip(name, 'wrong checksum');
    member = new Tally();
  };
  const push = (piece: Uint8Array, isLast: boolean) => {
    if (isInPadding) {
      if (piece.some((byte) => byte !== 0)) throw damagedGzip(name, 'other data follows it');
      return;
    }
    recent = concatenate([recent.subarray(-PIECE_BYTES), piece]);
    packed += piece.length;
    if (packed > packedAtLastOutput + MAX_IDLE_BYTES) throw damagedGzip(name, 'it unpacks to nothing');
    try {
      inflater.push(new Uint8Array(piece), isLast);
    } catch (error) {
      // fflate's own errors carry a numeric code.
      if (!(error instanceof Error && 'code' in error && typeof error.code === 'number')) throw error;
      // The trailer of an empty member is all zeros, so it counts only if fflate has gone on to look for a header.
      isInPadding = (member.size > 0 || error.code === INVALID_HEADER) && endsInTrailer();
      if (!isInPadding) throw damagedGzip(name, error.message);
    }
  };
  return {
    write(chunk) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) push(chunk.subarray(at, at + PIECE_BYTES), false);
    },
    end() {
      if (member.size === 0) {
        // Only if the member is whole will further zeros be padding.
        push(new Uint8Array(LEAST_PADDING_BYTES), false);
        if (!isInPadding) throw damagedGzip(name, 'it ends within a member');
      }
      push(new Uint8Array(0), true);
      if (!endsInTrailer()) throw damagedGzip(name, 'wrong checksum');
      return next.end();
    },
  };
}

/** The size and the CRC-32 of what a member unpacks to. fflate offers its CRC only as that of a ZIP entry. */
class Tally {
  private readonly entry = Object.assign(new ZipPassThrough(''), { ondata() {} });

  get size(): number {
    return this.entry.size;
  }

  get checksum(): number {
    this.entry.push(new Uint8Array(0), true);
    return this.entry.crc;
  }

  add(data: Uint8Array): void {
    this.entry.push(data);
  }
}
