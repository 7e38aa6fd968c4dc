/**
 * Symbolic elimination with approximate degrees. An eliminated node becomes an *element*, which stands for the clique
 * of its members; the other nodes are *variables*, and those with the same neighbours are merged into one.
 * P. R. Amestoy, T. A. Davis and I. S. Duff, SIAM J. Matrix Anal. Appl. 17 (1996) 886-905.
 */

import { identityPermutation } from '../sparse/permutation.js';
import { Buckets } from './buckets.js';
import type { Graph } from './graph.js';

export const NONE = -1;

export class QuotientGraph {
  /** The nodes not yet eliminated. */
  remaining = 0;
  /** List entries read so far. */
  work = 0;
  /** The element that absorbed each element, or NONE. */
  readonly parents: Int32Array;
  /** Links the nodes that are eliminated together into a ring. */
  readonly rings: Int32Array;
  /** The nodes that a variable stands for; 0 for anything else. */
  private readonly weights: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, the weight of its members. */
  private readonly degrees: Int32Array;
  private readonly byDegree: Buckets;
  private readonly byHash: Buckets;
  private readonly hashes: Int32Array;
  /** A variable lists `elementCounts[i]` elements and then variables. An element lists its members. */
  private lists: Int32Array;
  private listsEnd: number;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly elementCounts: Int32Array;
  /** The last pivot to have a variable as a member, or to share a member with an element. */
  private readonly touchedBy: Int32Array;
  /** For an element, the weight of its members that are not the pivot's. */
  private readonly outside: Int32Array;
  private readonly marks: Float64Array;
  private mark = 0;

  /** Takes over the arrays of `graph`. Nodes that are not `included` take no part. */
  constructor(graph: Graph, included: (node: number) => boolean) {
    const n = graph.degrees.length;
    this.lists = graph.neighbours;
    this.listsEnd = graph.neighbours.length;
    this.starts = graph.starts;
    this.lengths = graph.degrees;
    this.degrees = graph.degrees.slice();
    this.parents = new Int32Array(n).fill(NONE);
    this.touchedBy = new Int32Array(n).fill(NONE);
    this.rings = identityPermutation(n);
    this.weights = new Int32Array(n);
    this.hashes = new Int32Array(n);
    this.elementCounts = new Int32Array(n);
    this.outside = new Int32Array(n);
    this.marks = new Float64Array(n);
    this.byDegree = new Buckets(n);
    this.byHash = new Buckets(n);
    for (let i = n - 1; i >= 0; i--) {
      if (!included(i)) continue;
      this.weights[i] = 1;
      this.byDegree.insert(i, this.degrees[i]);
      this.remaining++;
    }
  }

  /** Removes a variable of least degree and returns it. */
  takePivot(): number {
    const pivot = this.byDegree.takeLowest();
    this.remaining -= this.weights[pivot];
    this.weights[pivot] = 0;
    return pivot;
  }

  /** Turns the variable just taken into an element, and brings the degrees of its members up to date. */
  eliminate(pivot: number): void {
    this.formElement(pivot);
    const { lists, weights, degrees } = this;
    const start = this.starts[pivot];
    const end = this.listsEnd;
    for (let p = start; p < end; p++) this.measureElements(lists[p], pivot);
    for (let p = start; p < end; p++) this.prune(lists[p], pivot);
    for (let p = start; p < end; p++) if (weights[lists[p]] > 0) this.mergeTwins(this.hashes[lists[p]]);
    this.listsEnd = start;
    for (let p = start; p < end; p++) {
      const i = lists[p];
      if (weights[i] === 0) continue;
      degrees[i] = Math.min(degrees[i] + degrees[pivot], this.remaining) - weights[i];
      this.byDegree.insert(i, degrees[i]);
      lists[this.listsEnd++] = i;
    }
    this.lengths[pivot] = this.listsEnd - start;
  }

  /** The members of the pivot are its variables and the members of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    this.reserve(this.remaining);
    const { lists, starts, lengths, parents } = this;
    const start = this.listsEnd;
    const firstVariable = starts[pivot] + this.elementCounts[pivot];
    this.degrees[pivot] = 0;
    for (let p = starts[pivot]; p < firstVariable; p++) {
      const e = lists[p];
      if (parents[e] !== NONE) continue;
      this.addMembers(pivot, starts[e], starts[e] + lengths[e]);
      this.absorb(e, pivot);
    }
    this.addMembers(pivot, firstVariable, starts[pivot] + lengths[pivot]);
    starts[pivot] = start;
  }

  private addMembers(pivot: number, start: number, end: number): void {
    const { lists, weights, degrees, touchedBy } = this;
    for (let p = start; p < end; p++) {
      const i = lists[p];
      if (weights[i] === 0 || touchedBy[i] === pivot) continue;
      touchedBy[i] = pivot;
      this.byDegree.remove(i, degrees[i]);
      degrees[pivot] += weights[i];
      lists[this.listsEnd++] = i;
    }
  }

  private measureElements(i: number, pivot: number): void {
    const { lists, outside, touchedBy } = this;
    for (let p = this.starts[i], end = p + this.elementCounts[i]; p < end; p++) {
      const e = lists[p];
      outside[e] = (touchedBy[e] === pivot ? outside[e] : this.degrees[e]) - this.weights[i];
      touchedBy[e] = pivot;
    }
  }

  /** Replaces all that the pivot covers in the list of member i by the pivot, and weighs the rest. */
  private prune(i: number, pivot: number): void {
    const { lists, weights, outside } = this;
    const start = this.starts[i];
    const oldFirstVariable = start + this.elementCounts[i];
    const end = start + this.lengths[i];
    let kept = start;
    let degree = 0;
    let hash = 0;
    for (let p = start; p < oldFirstVariable; p++) {
      const e = lists[p];
      if (this.parents[e] !== NONE) continue;
      if (outside[e] === 0) {
        this.absorb(e, pivot);
      } else {
        lists[kept++] = e;
        degree += outside[e];
        hash = (hash + e) | 0;
      }
    }
    const firstVariable = kept;
    for (let p = oldFirstVariable; p < end; p++) {
      const j = lists[p];
      if (weights[j] === 0 || this.touchedBy[j] === pivot) continue;
      lists[kept++] = j;
      degree += weights[j];
      hash = (hash + j) | 0;
    }
    this.work += end - start;
    if (degree === 0) {
      // It has no neighbour beyond the clique, so it goes with the pivot at no cost in fill.
      this.degrees[pivot] -= weights[i];
      this.remaining -= weights[i];
      this.join(i, pivot);
      return;
    }
    // There is room: the pivot, or an element that it absorbed, has left the list.
    lists[kept] = lists[firstVariable];
    lists[firstVariable] = pivot;
    this.elementCounts[i] = firstVariable - start + 1;
    this.lengths[i] = kept - start + 1;
    this.degrees[i] = Math.min(this.degrees[i], degree);
    this.hashes[i] = (hash >>> 0) % weights.length;
    this.byHash.insert(i, this.hashes[i]);
  }

  /** Merges the variables with this hash that have equal lists, and empties their bucket. */
  private mergeTwins(hash: number): void {
    const { first, next } = this.byHash;
    const { lists, starts, lengths, weights, marks } = this;
    for (let i = first[hash]; i !== NONE && next[i] !== NONE; i = next[i]) {
      if (weights[i] === 0) continue;
      const mark = ++this.mark;
      for (let p = starts[i]; p < starts[i] + lengths[i]; p++) marks[lists[p]] = mark;
      for (let j = next[i]; j !== NONE; j = next[j]) {
        this.work++;
        if (weights[j] === 0 || lengths[j] !== lengths[i]) continue;
        let p = starts[j] + lengths[j];
        while (p > starts[j] && marks[lists[p - 1]] === mark) p--;
        if (p > starts[j]) continue;
        weights[i] += weights[j];
        this.join(j, i);
      }
    }
    first[hash] = NONE;
  }

  private absorb(element: number, pivot: number): void {
    this.parents[element] = pivot;
    this.lengths[element] = 0;
  }

  private join(variable: number, leader: number): void {
    const following = this.rings[leader];
    this.rings[leader] = this.rings[variable];
    this.rings[variable] = following;
    this.weights[variable] = 0;
    this.lengths[variable] = 0;
  }

  /** Makes room after the last list, by moving the live ones to a new array. */
  private reserve(room: number): void {
    if (this.listsEnd + room <= this.lists.length) return;
    const { lists, starts, lengths } = this;
    const live = lengths.reduce((sum, length) => sum + length, 0);
    const packed = new Int32Array(Math.ceil(1.5 * live) + room + lengths.length);
    let end = 0;
    for (let i = 0; i < lengths.length; i++) {
      for (let p = 0; p < lengths[i]; p++) packed[end + p] = lists[starts[i] + p];
      starts[i] = end;
      end += lengths[i];
    }
    this.lists = packed;
    this.listsEnd = end;
  }
}
