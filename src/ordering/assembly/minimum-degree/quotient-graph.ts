/**
 * Symbolic elimination with approximate degrees: P. R. Amestoy, T. A. Davis and I. S. Duff, SIAM J. Matrix Anal. Appl.
 * 17 (1996) 886-905. The approximate fill is that of E. Rothberg and S. C. Eisenstat, ibid. 19 (1998) 682-695.
 */
import { array, record, Slice, zeros } from '../memory';
import { spend } from '../progress';
import { Node } from './node';
import { ScoreQueue } from './score-queue';

@unmanaged
export class QuotientGraph {
  nodes: Node;
  size: i32;
  /** The nodes from here on are the *halo*: they count in degrees, but are eliminated later, by someone else. */
  firstHalo: Node;
  /** Whether the score of a variable is the fill that it would cause, and not its degree. */
  scoresFill: bool;
  /** The weight of the variables. */
  remaining: i32;
  /** List entries read so far. */
  work: f64;
  /** The lists lie in `pool`, up to `used`. When it is full, the live ones move to `sparePool`. */
  pool: Slice<Node>;
  used: i32;
  private sparePool: Slice<Node>;
  private capacity: i32;
  private queue: ScoreQueue;
  private byHash: Slice<Node>;
  private hashMask: i32;
  private stamp: i32;

  /** The caller writes lists of at most `edges` entries in all to the pool, and then calls `start`. */
  static create(nodes: Node, size: i32, haloSize: i32, edges: i32): QuotientGraph {
    const graph = record<QuotientGraph>();
    graph.nodes = nodes;
    graph.size = size;
    graph.firstHalo = nodes.at(size - haloSize);
    graph.capacity = edges + edges / 2 + 2 * size;
    graph.queue = ScoreQueue.create();
    graph.hashMask = (1 << min(32 - clz(size), 12)) - 1;
    graph.byHash = zeros<Node>(graph.hashMask + 1);
    graph.pool = array<Node>(graph.capacity);
    graph.sparePool = array<Node>(graph.capacity);
    graph.remaining = graph.used = graph.stamp = 0;
    graph.work = 0;
    return graph;
  }

  start(scoresFill: bool): void {
    this.scoresFill = scoresFill;
    for (let i = this.size - 1; i >= 0; i--) {
      const node = this.nodes.at(i);
      this.remaining += node.weight;
      if (!this.isHalo(node)) this.queue.insert(node, this.score(node, node.degree, 0));
    }
  }

  /** Removes a variable of least score and returns it. */
  takePivot(): Node {
    const pivot = this.queue.takeLowest();
    this.remaining -= pivot.weight;
    pivot.weight = 0;
    return pivot;
  }

  /** Turns the variable just taken into an element, and brings the scores of its members up to date. */
  eliminate(pivot: Node): void {
    this.formElement(pivot);
    const members = pivot.list;
    const count = pivot.length;
    const stamp = ++this.stamp;
    let work = 0;
    for (let k = 0; k < count; k++) work += measureElements(members[k], stamp);
    for (let k = 0; k < count; k++) if (!members[k].isDense) this.prune(members[k], pivot);
    for (let k = 0; k < count; k++) if (members[k].weight !== 0) this.mergeTwins(members[k].bucket);
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const member = members[k];
      if (member.weight === 0) continue;
      members[kept++] = member;
      member.weight = -member.weight;
      member.degree = min(member.degree + pivot.degree, this.remaining) - member.weight;
      if (!this.isHalo(member))
        this.queue.insert(member, this.score(member, member.degree, pivot.degree - member.weight));
    }
    pivot.length = kept;
    this.used += kept;
    this.work += work;
    spend(work);
  }

  /** Of the `degree` neighbours, `clique` are joined already. The fill is divided by the weight to the power 3/4. */
  @inline
  private score(node: Node, degree: i32, clique: i32): f32 {
    const d = <f32>degree;
    const c = <f32>clique;
    const root = sqrt(<f32>node.weight);
    return this.scoresFill ? (d * (d - 1) - c * (c - 1)) / (2 * root * sqrt(root)) : d;
  }

  @inline
  private isHalo(node: Node): bool {
    return changetype<usize>(node) >= changetype<usize>(this.firstHalo);
  }

  /** The members of the pivot are its variables and the members of its elements, which it absorbs. */
  private formElement(pivot: Node): void {
    if (this.used + this.size > this.capacity) this.collectGarbage();
    const list = pivot.list;
    const length = pivot.length;
    pivot.list = this.pool.from(this.used);
    pivot.length = pivot.degree = 0;
    for (let k = 0; k < pivot.elementCount; k++) {
      const element = list[k];
      this.addMembers(pivot, element.list, element.length);
      element.length = element.degree = 0;
    }
    this.addMembers(pivot, list.from(pivot.elementCount), length - pivot.elementCount);
  }

  @inline
  private addMembers(pivot: Node, candidates: Slice<Node>, count: i32): void {
    for (let k = 0; k < count; k++) {
      const node = candidates[k];
      const weight = node.weight;
      if (weight <= 0) continue;
      node.weight = -weight;
      pivot.degree += weight;
      pivot.list[pivot.length++] = node;
      if (!this.isHalo(node)) this.queue.remove(node);
    }
  }

  /** Replaces all that the pivot covers in the list of a member by the pivot, weighs the rest, and files it by hash. */
  @inline
  private prune(member: Node, pivot: Node): void {
    const list = member.list;
    let kept = 0;
    let degree = 0;
    let hash = 0;
    for (let k = 0, end = member.elementCount; k < end; k++) {
      const element = list[k];
      // An element that is absorbed, or that lies within the pivot, has nothing outside.
      const outside = element.outside;
      if (outside <= 0) {
        element.length = element.degree = 0;
        continue;
      }
      list[kept++] = element;
      degree += outside;
      hash += element.vertex;
    }
    const firstVariable = kept;
    for (let k = member.elementCount, end = member.length; k < end; k++) {
      const variable = list[k];
      const weight = max(variable.weight, 0);
      list[kept] = variable;
      kept += i32(weight > 0);
      degree += weight;
      hash += select<i32>(variable.vertex, 0, weight > 0);
    }
    if (kept === 0 && !this.isHalo(member)) {
      // It has no neighbour beyond the clique, so it goes with the pivot at no cost in fill.
      pivot.degree += member.weight;
      this.remaining += member.weight;
      member.join(pivot);
    } else {
      // There is room: the pivot, or an element that it absorbed, has left the list.
      list[kept] = list[firstVariable];
      list[firstVariable] = pivot;
      member.elementCount = firstVariable + 1;
      member.length = kept + 1;
      member.degree = min(member.degree, degree);
      member.bucket = hash & this.hashMask;
      member.next = this.byHash[member.bucket];
      this.byHash[member.bucket] = member;
    }
  }

  /** Merges the variables with this hash that have equal lists, and empties their bucket. */
  @inline
  private mergeTwins(hash: i32): void {
    const first = this.byHash[hash];
    this.byHash[hash] = changetype<Node>(0);
    if (!first) return;
    for (let node = first; node.next; node = node.next) if (node.weight !== 0) this.gatherTwins(node);
  }

  private gatherTwins(leader: Node): void {
    const stamp = ++this.stamp;
    const length = leader.length;
    let work = length;
    for (let k = 0; k < length; k++) leader.list[k].stamp = stamp;
    for (let node = leader.next; node; node = node.next) {
      work++;
      if (node.length !== length || this.isHalo(node) !== this.isHalo(leader)) continue;
      let k = 0;
      while (k < length && node.list[k].stamp === stamp) k++;
      if (k < length) continue;
      leader.weight += node.weight;
      node.join(leader);
    }
    this.work += work;
    spend(work);
  }

  private collectGarbage(): void {
    const pool = this.sparePool;
    this.sparePool = this.pool;
    this.pool = pool;
    this.used = 0;
    for (let i = 0; i < this.size; i++) {
      const node = this.nodes.at(i);
      const list = pool.from(this.used);
      for (let k = 0; k < node.length; k++) list[k] = node.list[k];
      node.list = list;
      this.used += node.length;
      spend(node.length);
    }
  }
}

/** Takes the weight of a member of the pivot off `outside` of its elements. Returns the length of its list. */
function measureElements(member: Node, stamp: i32): i32 {
  const list = member.list;
  const negatedWeight = member.weight;
  for (let k = 0, end = member.elementCount; k < end; k++) {
    const element = list[k];
    element.outside = select<i32>(element.outside, element.degree, element.stamp === stamp) + negatedWeight;
    element.stamp = stamp;
  }
  return member.length;
}
