/** The numbers of a table, row by row. They are kept in chunks, since how many will come is not known. */
import { fileError } from '../error.js';
import { MAX_TABLE_CELLS } from '../limits.js';

const CHUNK_BITS = 13;
const CHUNK = 1 << CHUNK_BITS;

export class CellStore {
  /** How many cells are held. Lowering it gives the last ones up. */
  length = 0;
  private readonly reChunks: Float64Array[] = [];
  private imChunks: Float64Array[] | null = null;

  constructor(private readonly name: string) {}

  get isComplex(): boolean {
    return this.imChunks !== null;
  }

  re(at: number): number {
    return this.reChunks[at >>> CHUNK_BITS][at & (CHUNK - 1)];
  }

  im(at: number): number {
    return this.imChunks ? this.imChunks[at >>> CHUNK_BITS][at & (CHUNK - 1)] : 0;
  }

  /** Adds `value`, its real and imaginary parts. */
  add(value: Float64Array, isComplex: boolean): void {
    const chunk = this.lastChunk(isComplex);
    const offset = this.length++ % CHUNK;
    this.reChunks[chunk][offset] = value[0];
    if (this.imChunks) this.imChunks[chunk][offset] = value[1];
  }

  /** Adds the first `count` of `cells`. */
  addAll(cells: { re: Float64Array; im: Float64Array }, count: number, isComplex: boolean): void {
    for (let from = 0; from < count; ) {
      const [chunk, offset] = [this.lastChunk(isComplex), this.length % CHUNK];
      const to = Math.min(count, from + CHUNK - offset);
      this.reChunks[chunk].set(cells.re.subarray(from, to), offset);
      this.imChunks?.[chunk].set(cells.im.subarray(from, to), offset);
      this.length += to - from;
      from = to;
    }
  }

  /** Fills `out` with one part of the cells at `start`, `start + stride` and so on. */
  gather(part: 're' | 'im', start: number, stride: number, out: Float64Array): void {
    const chunks = part === 're' ? this.reChunks : this.imChunks;
    if (!chunks) return;
    for (let k = 0; k < out.length; ) {
      const at = start + k * stride;
      k = gatherChunk(chunks[at >>> CHUNK_BITS], at & (CHUNK - 1), stride, out, k);
    }
  }

  /** The number of the chunk that takes the next cell. */
  private lastChunk(isComplex: boolean): number {
    if (isComplex) this.imChunks ??= this.reChunks.map(() => new Float64Array(CHUNK));
    const chunk = this.length >>> CHUNK_BITS;
    if (chunk < this.reChunks.length) return chunk;
    if (this.length >= MAX_TABLE_CELLS) {
      throw fileError(
        this.name,
        `the table is past the limit of ${MAX_TABLE_CELLS} numbers. Save it as Matrix Market.`,
      );
    }
    this.reChunks.push(new Float64Array(CHUNK));
    this.imChunks?.push(new Float64Array(CHUNK));
    return chunk;
  }
}

/** Fills `out` from position `first` on, as far as `chunk` lasts, and returns the next position. */
function gatherChunk(chunk: Float64Array, start: number, stride: number, out: Float64Array, first: number): number {
  let k = first;
  for (let at = start; at < CHUNK && k < out.length; at += stride) out[k++] = chunk[at];
  return k;
}
