import { expect, test } from 'vitest';
import { BLOCK, scatterLocally } from '../../src/sparse/local-scatter.js';

const length = 64 * BLOCK + 1001;

test.each([
  ['forward, with a few going round the end', (p) => (p + BLOCK + 77) % length, true],
  ['backward', (p) => (p + length - 2 * BLOCK - 5) % length, true],
  ['to their neighbours', (p) => (p === length - 1 ? p : p ^ 1), true],
  ['far away', (p) => length - 1 - p, false],
])('entries that move %s reach their positions, or are left as they are', (_, positionOf, isLocal) => {
  const columns = new Int32Array(length).map((_, p) => p);
  const positions = columns.map(positionOf);
  const entries = { columns, re: new Float64Array(columns), im: new Float64Array(columns).map((p) => -1 - p) };
  expect(scatterLocally(positions, entries)).toBe(isLocal);
  const isAt = (at, p) => columns[at] === p && entries.re[at] === p && entries.im[at] === -1 - p;
  expect(positions.findIndex((position, p) => !isAt(isLocal ? position : p, p))).toBe(-1);
});
