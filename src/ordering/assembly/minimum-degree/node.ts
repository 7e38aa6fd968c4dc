import { Slice } from '../memory';

/**
 * A node of the quotient graph. It starts as a *variable*, which stands for one or more vertices with the same
 * neighbours. Once eliminated it is an *element*, which stands for the clique of its members.
 */
@unmanaged
export class Node {
  /** A variable lists `elementCount` elements and then variables; a dense one has -1. An element lists its members. */
  list: Slice<Node>;
  length: i32;
  elementCount: i32;
  /** The rows that a variable stands for, negated while it is a member of the pivot; 0 for any other node. */
  weight: i32;
  /** For a variable, a bound on the weight of its neighbours. For an element, that of its members; 0 once absorbed. */
  degree: i32;
  /** For an element, the weight of its members that are not the pivot's. */
  outside: i32;
  /** The last occasion on which the node was met. */
  stamp: i32;
  /** Of the graph. */
  vertex: i32;
  /** The list that holds a variable, by score or by hash, and its neighbours there. */
  bucket: i32;
  next: Node;
  previous: Node;
  /** Links the nodes that are eliminated together into a ring. */
  ring: Node;

  /** A dense variable is listed by others, but keeps no list of its own. */
  @inline
  get isDense(): bool {
    return this.elementCount < 0;
  }

  /** Node i of an array that starts with this one. */
  @inline
  at(i: i32): Node {
    return changetype<Node>(changetype<usize>(this) + <usize>i * offsetof<Node>());
  }

  /** Ends this variable: it will be eliminated along with `leader`. */
  @inline
  join(leader: Node): void {
    const following = leader.ring;
    leader.ring = this.ring;
    this.ring = following;
    this.weight = 0;
    this.length = 0;
  }
}
