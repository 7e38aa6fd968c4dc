/** Where a reader puts entries. Memory grows with the entries that come, never with those that a header claims. */
import { KrylovError } from '../errors.js';
import { assembleInPlace, type Triplets } from '../sparse/assemble.js';
import type { Csr } from '../sparse/csr.js';
import { fromParts, imaginaryPart, mapParts, realPart } from '../sparse/vector.js';
import type { Grid } from './contents.js';
import { faultOr, fileError, type Place } from './error.js';
import { checkSize, MAX_ENTRIES } from './limits.js';

export const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

/** How a file stores a matrix: in full, or as one triangle. */
export type Symmetry = (typeof SYMMETRIES)[number];

export interface Shape {
  readonly rows: number;
  readonly columns: number;
  /** How many entries the header announces. */
  readonly entries: number;
  readonly isComplex: boolean;
  readonly symmetry: Symmetry;
}

export interface EntryStore {
  /** Adds `value`, its real and imaginary parts, at a 0-based position. */
  add(row: number, column: number, value: Float64Array): void;
  finish(): Csr | Grid;
}

/** Takes the entries of a sparse file in batches, mirror images included, so that it need not fit in memory. */
export type Outlet = (batch: Triplets) => void;

/** Gives an outlet for a matrix of this shape, or null to keep it. With an outlet, the matrix that is read has no entries. */
export type Diversion = (shape: Shape) => Outlet | null;

type EntryArrays = Record<'rowIndices' | 'columnIndices', Int32Array> & Record<'re' | 'im', Float64Array>;

const FIRST_CAPACITY = 4096;
const GROWTH = 16;
const BATCH = 2 ** 18;

/**
 * A longer copy of `array`. Lengths run through most / 16^k, so that a true claim of `most` items costs little
 * copying, and a false one no more than 16 times what came.
 */
export function grown<Items extends Int32Array | Float64Array>(array: Items, most: number): Items {
  let length = most;
  while (length > FIRST_CAPACITY && Math.ceil(length / GROWTH) > array.length) length = Math.ceil(length / GROWTH);
  const longer = new (array.constructor as new (length: number) => Items)(length);
  longer.set(array);
  return longer;
}

export function checkSquare(place: Place, { rows, columns, symmetry }: Shape): void {
  if (symmetry === 'general' || rows === columns) return;
  throw fileError(place, `a ${symmetry} matrix must be square, but this is ${rows} by ${columns}. Correct the header.`);
}

/** Takes over the arrays of `triplets`, which come from the input so named. */
export function assembleFile(name: string, triplets: Triplets): Csr {
  const matrix = faultOr(() => assembleInPlace(triplets));
  if (matrix instanceof KrylovError) throw fileError(name, matrix.message);
  return matrix;
}

/** Entries in any order. Unless the matrix is general they are mirrored, and checked against the symmetry. */
export class SparseStore implements EntryStore {
  private rowIndices = new Int32Array(0);
  private columnIndices = new Int32Array(0);
  private re = new Float64Array(0);
  private im: Float64Array | null;
  private filled = 0;
  private readonly isGeneral: boolean;
  /** The lines of the first entries above and below the diagonal, or 0. */
  private readonly firstLines = [0, 0];

  constructor(
    private readonly place: Place,
    private readonly shape: Shape,
    private readonly outlet: Outlet | null = null,
  ) {
    this.im = shape.isComplex ? new Float64Array(0) : null;
    this.isGeneral = shape.symmetry === 'general';
  }

  add(row: number, column: number, value: Float64Array): void {
    this.push(row, column, value, 1, 1);
    if (!this.isGeneral) this.mirror(row, column, value);
  }

  /** Adds the first `count` of `entries` as they are, unmirrored. */
  addAll(entries: EntryArrays, count: number): void {
    while (this.filled + count > this.re.length) this.grow();
    this.rowIndices.set(entries.rowIndices.subarray(0, count), this.filled);
    this.columnIndices.set(entries.columnIndices.subarray(0, count), this.filled);
    this.re.set(entries.re.subarray(0, count), this.filled);
    this.im?.set(entries.im.subarray(0, count), this.filled);
    this.filled += count;
  }

  finish(): Csr {
    if (this.outlet) this.drain(this.outlet);
    else if (this.firstLines.every(Boolean)) this.refusePairs();
    // A triangle leaves room unused, as its diagonal is not mirrored. Untouched, a little of it costs no memory.
    return assembleFile(this.place.name, this.triplets(this.filled < this.re.length / 2 ? 'slice' : 'subarray'));
  }

  private triplets(trim: 'slice' | 'subarray'): Triplets {
    const { filled } = this;
    return {
      rows: this.shape.rows,
      columns: this.shape.columns,
      rowIndices: this.rowIndices.subarray(0, filled),
      columnIndices: this.columnIndices[trim](0, filled),
      values: mapParts(fromParts(this.re, this.im), (part) => part[trim](0, filled)),
    };
  }

  private drain(outlet: Outlet): void {
    outlet(this.triplets('subarray'));
    this.filled = 0;
  }

  private push(row: number, column: number, value: Float64Array, reSign: number, imSign: number): void {
    if (this.filled === this.re.length) this.grow();
    const at = this.filled++;
    this.rowIndices[at] = row;
    this.columnIndices[at] = column;
    this.re[at] = reSign * value[0];
    if (this.im !== null) this.im[at] = imSign * value[1];
  }

  private mirror(row: number, column: number, value: Float64Array): void {
    const { symmetry } = this.shape;
    if (row === column) {
      if (symmetry !== 'symmetric') this.checkDiagonal(row, value);
      return;
    }
    this.firstLines[row > column ? 1 : 0] ||= this.place.line;
    // A zero part keeps its sign, so that the triangle gives the same bits as the matrix written out in full.
    const reSign = symmetry === 'skew-symmetric' && value[0] !== 0 ? -1 : 1;
    this.push(column, row, value, reSign, symmetry !== 'symmetric' && value[1] !== 0 ? -1 : 1);
  }

  private checkDiagonal(row: number, value: Float64Array): void {
    const { symmetry } = this.shape;
    const isSkew = symmetry === 'skew-symmetric';
    if (value[1] === 0 && (!isSkew || value[0] === 0)) return;
    const found = isSkew ? 'is not 0' : `has the imaginary part ${value[1]}`;
    const cause = `the diagonal of a ${symmetry} matrix is ${isSkew ? 'zero' : 'real'}, but entry (${row + 1}, ${row + 1}) ${found}.`;
    throw fileError(this.place, `${cause} Correct it, or store the whole matrix as general.`);
  }

  /** An entry may lie in either triangle, as after a permutation, but one that is given in both would be doubled. */
  private refusePairs(): void {
    const { rows, columns, symmetry } = this.shape;
    const pair = findPair(rows, columns, this.rowIndices.subarray(0, this.filled), this.columnIndices);
    if (pair === null) return;
    const [i, j] = pair;
    const [above, below] = this.firstLines;
    throw fileError(
      { name: this.place.name, line: Math.max(above, below) },
      `both triangles are given, from here and from line ${Math.min(above, below)}, though a ${symmetry} file stores one: ` +
        `it has both (${i + 1}, ${j + 1}) and (${j + 1}, ${i + 1}). Keep one triangle, or declare the matrix general.`,
    );
  }

  private grow(): void {
    if (this.outlet && this.re.length >= BATCH) {
      this.drain(this.outlet);
      return;
    }
    const { rows, columns, entries } = this.shape;
    checkSize(this.place, rows, columns, this.re.length + 1);
    const most = Math.min(this.outlet ? BATCH : MAX_ENTRIES, this.isGeneral ? entries : 2 * entries);
    this.rowIndices = grown(this.rowIndices, most);
    this.columnIndices = grown(this.columnIndices, most);
    this.re = grown(this.re, most);
    this.im &&= grown(this.im, most);
  }
}

/** A position that is given in both triangles, among entries of which each off the diagonal is followed by its image. */
function findPair(rows: number, columns: number, is: Int32Array, js: Int32Array): [number, number] | null {
  const isImage = new Uint8Array(is.length);
  for (let p = 0; p < is.length; p++) if (is[p] !== js[p]) isImage[++p] = 1;
  return findGivenAndMirrored(rows, columns, is, js, (p) => isImage[p] === 1);
}

/** A position at which one entry is given, and another is a mirror image. */
export function findGivenAndMirrored(
  rows: number,
  columns: number,
  is: Int32Array,
  js: Int32Array,
  isImage: (position: number) => boolean,
): [number, number] | null {
  // Assembly adds duplicates, so it counts how often each position was given, and how often it is an image.
  const [given, images] = [new Float64Array(is.length), new Float64Array(is.length)];
  for (let p = 0; p < is.length; p++) (isImage(p) ? images : given)[p] = 1;
  const triplets = { rowIndices: is.slice(), columnIndices: js.slice(0, is.length), values: { re: given, im: images } };
  const { rowPointers, columnIndices, values } = assembleInPlace({ rows, columns, ...triplets });
  const imageCounts = imaginaryPart(values) ?? [];
  const at = realPart(values).findIndex((count, p) => count > 0 && imageCounts[p] > 0);
  return at < 0 ? null : [rowPointers.findIndex((start) => start > at) - 1, columnIndices[at]];
}

/** Every value of a general matrix, column by column. */
export class DenseStore implements EntryStore {
  private re: Float64Array = new Float64Array(0);
  private im: Float64Array | null;

  constructor(private readonly shape: Shape) {
    this.im = shape.isComplex ? new Float64Array(0) : null;
  }

  add(row: number, column: number, value: Float64Array): void {
    const at = column * this.shape.rows + row;
    if (at === this.re.length) this.grow();
    this.re[at] = value[0];
    if (this.im !== null) this.im[at] = value[1];
  }

  finish(): Grid {
    return { rows: this.shape.rows, columns: this.shape.columns, values: fromParts(this.re, this.im) };
  }

  private grow(): void {
    this.re = grown(this.re, this.shape.entries);
    this.im &&= grown(this.im, this.shape.entries);
  }
}
