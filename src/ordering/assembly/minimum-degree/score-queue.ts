import { record, Slice, zeros } from '../memory';
import { Node } from './node';

/** Scores below 2^(BITS + 1) have a bucket each. Above that, 2^BITS buckets share each factor of two. */
const BITS = 5;
const EXACT_SCORES = 2 << BITS;
const BUCKET_COUNT = 64 << BITS;

function bucketOf(score: f32): i32 {
  if (score < <f32>EXACT_SCORES) return max(<i32>score, 0);
  return EXACT_SCORES + ((reinterpret<i32>(score) - reinterpret<i32>(<f32>EXACT_SCORES)) >> (23 - BITS));
}

/** Variables by score, with insertion and removal in constant time. Of equal scores, the latest comes first. */
@unmanaged
export class ScoreQueue {
  private first: Slice<Node>;
  private lowest: i32;

  static create(): ScoreQueue {
    const queue = record<ScoreQueue>();
    queue.first = zeros<Node>(BUCKET_COUNT);
    queue.lowest = 0;
    return queue;
  }

  @inline
  insert(node: Node, score: f32): void {
    const bucket = inline.always(bucketOf(score));
    const following = this.first[bucket];
    node.bucket = bucket;
    node.next = following;
    node.previous = changetype<Node>(0);
    if (following) following.previous = node;
    this.first[bucket] = node;
    this.lowest = min(this.lowest, bucket);
  }

  @inline
  remove(node: Node): void {
    const before = node.previous;
    const after = node.next;
    if (after) after.previous = before;
    if (before) before.next = after;
    else this.first[node.bucket] = after;
  }

  /** The queue must not be empty. */
  takeLowest(): Node {
    let bucket = this.lowest;
    while (!this.first[bucket]) bucket++;
    this.lowest = bucket;
    const node = this.first[bucket];
    this.remove(node);
    return node;
  }
}
