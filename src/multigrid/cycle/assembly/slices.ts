/** The layout is described in ../layout.ts. */
import { get } from '../../../sparse/algebra/assembly/matrix';
import { CHUNK_WORDS, SLICE_BYTES } from '../layout';

@unmanaged
export class Slice {
  rows: v128;
  lowerWidth: u32;
  upperWidth: u32;
}

/** The head of a packed matrix. Its arrays follow it, so that the whole can be moved. */
@unmanaged
export class Slices {
  rows: u32;
  rowsPerChunk: u32;
  stepBytes: u32;
  chunksOffset: u32;
  slicesOffset: u32;
  lowerOffset: u32;
  upperOffset: u32;

  firstOf(chunk: u32, word: u32): u32 {
    return get<u32>(changetype<usize>(this) + this.chunksOffset, CHUNK_WORDS * chunk + word);
  }

  slices(chunk: u32): usize {
    return changetype<usize>(this) + this.slicesOffset + SLICE_BYTES * this.firstOf(chunk, 0);
  }

  lower(chunk: u32): usize {
    return changetype<usize>(this) + this.lowerOffset + this.stepBytes * this.firstOf(chunk, 1);
  }

  upper(chunk: u32): usize {
    return changetype<usize>(this) + this.upperOffset + this.stepBytes * this.firstOf(chunk, 2);
  }
}
