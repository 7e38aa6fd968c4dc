/** Collective operations on plain data: numbers, typed arrays, and objects of them. Each starts with a vote. */
import { deserialize, serialize } from 'node:v8';
import type { Ranks } from './ranks.js';

/** The sums over all ranks. */
export function sums(ranks: Ranks, values: ArrayLike<number>): Float64Array {
  const [own, result] = [Float64Array.from(values), new Float64Array(values.length)];
  ranks.vote(0, `sums of ${values.length}`);
  if (own.length > 0) ranks.communicator.reduce('SUM', own, result);
  return result;
}

export function sum(ranks: Ranks, value: number): number {
  return sums(ranks, [value])[0];
}

/** The number of each rank, in rank order. */
export function numbersOfAll(ranks: Ranks, value: number): Float64Array {
  const own = new Float64Array(ranks.size);
  own[ranks.rank] = value;
  return sums(ranks, own);
}

/** What `make` gives on `root`, which alone calls it. */
export function broadcast<Data>(ranks: Ranks, make: () => Data, root = 0): Data {
  const bytes = ranks.rank === root ? serialize(make()) : null;
  ranks.vote(0, 'broadcast');
  return deserialize(ranks.communicator.broadcast(bytes, root));
}

/** Sends data to some ranks, this one too, and returns what came by sender, in rank order. */
export function deliver<Data>(ranks: Ranks, parcels: Iterable<readonly [rank: number, data: Data]>): [number, Data][] {
  const kept: [number, Data][] = [];
  const sent: { rank: number; data: Uint8Array }[] = [];
  for (const [rank, data] of parcels) {
    if (rank === ranks.rank) kept.push([rank, data]);
    else sent.push({ rank, data: serialize(data) });
  }
  ranks.vote(0, 'deliver');
  const received = ranks.communicator.allToAll(sent).map(({ rank, data }): [number, Data] => [rank, deserialize(data)]);
  return [...kept, ...received].sort(([first], [second]) => first - second);
}

/** The data of all ranks on rank 0, and none on the others. */
export function gather<Data>(ranks: Ranks, data: Data): Data[] {
  return deliver(ranks, [[0, data]]).map(([, part]) => part);
}
