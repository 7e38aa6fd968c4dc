/**
 * Assembly of a long list of triplets that the caller keeps. They are grouped by row in a heap, whose pages have usually
 * been touched before, and only the distinct entries are copied out. Indices are trusted.
 */
import { withHeap } from '../wasm/heap/lifetime.js';
import { NoAddressSpace, OutOfMemory } from '../wasm/heap/memory.js';
import { assemble, canonicalize, findRowStarts, type Triplets } from './assemble.js';
import type { Csr } from './csr.js';
import type { Entries } from './local-scatter.js';
import { findNonFinite, fromParts, imaginaryPart, realPart } from './vector.js';

/** Fewer entries stay in the cache anyway, and more would crowd a heap. */
const [FEWEST, MOST] = [2 ** 14, 2 ** 26];
/** A row of up to this many distinct entries is sorted by insertion. */
const SHORT_ROW = 32;

/** The same matrix as `assemble` gives, bit for bit. */
export function mergeTriplets(triplets: Triplets): Csr {
  const count = triplets.rowIndices.length;
  try {
    if (count >= Math.max(FEWEST, triplets.columns / 2) && count <= MOST) return mergeInHeap(triplets);
  } catch (error) {
    if (!(error instanceof OutOfMemory || error instanceof NoAddressSpace)) throw error;
  }
  return assemble(triplets);
}

function mergeInHeap(triplets: Triplets): Csr {
  const { rows, columns, rowIndices, values } = triplets;
  const count = rowIndices.length;
  const rowPointers = new Int32Array(rows + 1);
  const { merged, isSorted } = withHeap({ isLarge: false }, (heap) => {
    const isComplex = imaginaryPart(values) !== null;
    const sizes = [4 * count, 8 * count, isComplex ? 8 * count : 0, 4 * columns];
    const [atColumns, atRe, atIm, atPlaces] = sizes.map((bytes) => heap.allocate(bytes));
    const doubles = (address: number) => heap.doubles.subarray(address / 8, address / 8 + count);
    const words = (address: number, length: number) => heap.words.subarray(address / 4, address / 4 + length);
    const entries = { columns: words(atColumns, count), re: doubles(atRe), im: isComplex ? doubles(atIm) : null };
    findRowStarts(rowIndices, rowPointers);
    groupByRow(triplets, rowPointers, entries);
    const longest = mergeRows(rowPointers, entries, words(atPlaces, columns).fill(-1));
    const kept = rowPointers[rows];
    const parts = fromParts(entries.re.slice(0, kept), entries.im?.slice(0, kept) ?? null);
    const columnIndices = entries.columns.slice(0, kept);
    return { merged: { rows, columns, rowPointers, columnIndices, values: parts }, isSorted: longest <= SHORT_ROW };
  });
  // Only `assemble` can tell at which duplicate a sum overflowed.
  const mayOverflow = merged.columnIndices.length < count;
  if (mayOverflow && [realPart, imaginaryPart].some((part) => findNonFinite(part(merged.values)) >= 0))
    return assemble(triplets);
  return isSorted ? merged : canonicalize(merged);
}

function groupByRow(
  { rowIndices, columnIndices, values }: Triplets,
  rowPointers: Int32Array,
  { columns, re, im }: Entries,
): void {
  const [givenRe, givenIm] = [realPart(values), imaginaryPart(values)];
  for (let p = 0; p < rowIndices.length; p++) {
    const q = rowPointers[rowIndices[p] + 1]++;
    columns[q] = columnIndices[p];
    re[q] = givenRe[p];
    if (im && givenIm) im[q] = givenIm[p];
  }
}

/** Adds duplicates in place, sorts the short rows, and returns the longest length. `places[j]` is where column j last went. */
function mergeRows(rowPointers: Int32Array, entries: Entries, places: Int32Array): number {
  const { columns, re, im } = entries;
  let longest = 0;
  for (let i = 1, p = 0, kept = 0; i < rowPointers.length; i++) {
    const start = kept;
    for (const end = rowPointers[i]; p < end; p++) {
      const j = columns[p];
      const place = places[j];
      if (place >= start) {
        re[place] += re[p];
        if (im) im[place] += im[p];
      } else {
        columns[kept] = j;
        re[kept] = re[p];
        if (im) im[kept] = im[p];
        places[j] = kept++;
      }
    }
    rowPointers[i] = kept;
    longest = Math.max(longest, kept - start);
    if (kept - start <= SHORT_ROW) sortByInsertion(entries, start, kept);
  }
  return longest;
}

function sortByInsertion({ columns, re, im }: Entries, start: number, end: number): void {
  for (let p = start + 1; p < end; p++) {
    const j = columns[p];
    if (columns[p - 1] < j) continue;
    const real = re[p];
    const imaginary = im ? im[p] : 0;
    let q = p;
    for (; q > start && columns[q - 1] > j; q--) {
      columns[q] = columns[q - 1];
      re[q] = re[q - 1];
      if (im) im[q] = im[q - 1];
    }
    columns[q] = j;
    re[q] = real;
    if (im) im[q] = imaginary;
  }
}
