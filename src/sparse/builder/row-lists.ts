/**
 * A growing matrix, with a sorted, linked list for each row. A duplicate is added as it comes, so the memory is that
 * of the distinct entries, often a third of all in a finite-element mesh. Indices are trusted.
 */
import { canonicalize } from '../assemble.js';
import type { Csr } from '../csr.js';
import { fromParts } from '../vector.js';

/** A row this long is no longer searched, which would take quadratic time. It is sorted and merged at the end. */
const LONGEST_SORTED = 128;
/** Pages cost nothing until they are touched, so capacity is generous and seldom has to grow. */
const [FIRST_PER_ROW, MOST_AT_FIRST] = [10, 2 ** 24];

export class RowLists {
  /** For each row: its first node, the node that it used last, and its length. Node 0 stands for none. */
  private readonly heads: Int32Array;
  /** For each node: its column, and the next node of its row. */
  private links: Int32Array;
  private re: Float64Array;
  private im: Float64Array | null = null;
  private nodes = 1;
  private hasUnsortedRows = false;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
  ) {
    const capacity = 16 + Math.min(FIRST_PER_ROW * rows, MOST_AT_FIRST);
    this.heads = new Int32Array(3 * rows).fill(0);
    this.links = new Int32Array(2 * capacity);
    this.re = new Float64Array(capacity);
  }

  addReal(i: number, j: number, value: number): void {
    const node = this.nodeAt(i, j);
    this.re[node] += value;
  }

  addComplex(i: number, j: number, re: number, im: number): void {
    const node = this.nodeAt(i, j);
    this.re[node] += re;
    this.makeComplex()[node] += im;
  }

  makeComplex(): Float64Array {
    this.im ??= new Float64Array(this.re.length);
    return this.im;
  }

  toCsr(): Csr {
    const { rows, columns, heads, links, re, im } = this;
    const entries = this.nodes - 1;
    const [rowPointers, columnIndices] = [new Int32Array(rows + 1), new Int32Array(entries)];
    const [orderedRe, orderedIm] = [new Float64Array(entries), im && new Float64Array(entries)];
    for (let i = 0, p = 0; i < rows; i++) {
      for (let node = heads[3 * i]; node !== 0; node = links[2 * node + 1], p++) {
        columnIndices[p] = links[2 * node];
        orderedRe[p] = re[node];
        if (im && orderedIm) orderedIm[p] = im[node];
      }
      rowPointers[i + 1] = p;
    }
    const matrix = { rows, columns, rowPointers, columnIndices, values: fromParts(orderedRe, orderedIm) };
    return this.hasUnsortedRows ? canonicalize(matrix) : matrix;
  }

  /** The node to which a value at (i, j) is added. The search starts from the row's last node if it can. */
  private nodeAt(i: number, j: number): number {
    const { heads, links } = this;
    let before = heads[3 * i + 1];
    if (heads[3 * i + 2] >= LONGEST_SORTED) return this.append(i, j, before);
    if (links[2 * before] >= j) before = 0;
    let node = before === 0 ? heads[3 * i] : links[2 * before + 1];
    while (node !== 0 && links[2 * node] < j) {
      before = node;
      node = links[2 * node + 1];
    }
    if (node === 0 || links[2 * node] !== j) return this.insert(i, j, before, node);
    heads[3 * i + 1] = node;
    return node;
  }

  private append(i: number, j: number, from: number): number {
    let last = from;
    while (this.links[2 * last + 1] !== 0) last = this.links[2 * last + 1];
    this.hasUnsortedRows = true;
    return this.insert(i, j, last, 0);
  }

  private insert(i: number, j: number, before: number, after: number): number {
    if (this.nodes === this.re.length) this.grow();
    const { heads, links } = this;
    const node = this.nodes++;
    // A new page that is read before it is written faults twice.
    this.re[node] = 0;
    links[2 * node] = j;
    links[2 * node + 1] = after;
    if (before === 0) heads[3 * i] = node;
    else links[2 * before + 1] = node;
    heads[3 * i + 1] = node;
    heads[3 * i + 2]++;
    return node;
  }

  private grow(): void {
    const capacity = (this.nodes < MOST_AT_FIRST ? 4 : 2) * this.nodes;
    const [links, re] = [new Int32Array(2 * capacity), new Float64Array(capacity)];
    const im = this.im && new Float64Array(capacity);
    links.set(this.links);
    re.set(this.re);
    if (this.im) im?.set(this.im);
    [this.links, this.re, this.im] = [links, re, im];
  }
}
