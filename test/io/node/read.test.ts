import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  readColumn,
  readColumns,
  readIterates,
  readSystem,
  readWeight,
  writeColumns,
} from '../../../src/io/node/files.js';
import { dense, market, plain, scratchFolder, T, T_DENSE, T_RUA, t, tar } from '../support.js';

function fileWith(contents) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, contents);
  return path;
}

it('reads a system from an archive, with its comments and the hash of its bytes', async () => {
  const sides = market('matrix array real general', '2 2 / 4 / 6 / 1 / 0');
  const bytes = gzipSync(tar(['T/T.mtx', T.replace('\n', '\n% name: T\n')], ['T/T_b.mtx', sides]));
  const hash = createHash('sha256');
  const system = await readSystem(fileWith(bytes), { onBytes: (chunk) => hash.update(chunk) });
  expect(hash.digest('hex')).toBe(createHash('sha256').update(bytes).digest('hex'));
  expect(dense(system.matrix)).toEqual(T_DENSE);
  expect(system.rightHandSides().map(plain).join(';')).toBe('4,6;1,0');
  expect(system).toMatchObject({
    format: 'Matrix Market coordinate real general, in a tar archive',
    comments: ['name: T'],
  });
});

it('reads the title and the right-hand side of a Harwell-Boeing file', async () => {
  const system = await readSystem(fileWith(T_RUA));
  expect(system).toMatchObject({ format: 'Harwell-Boeing RUA', comments: ['A title KEY'] });
  expect(system.rightHandSides().map(plain)).toEqual([[4, 6]]);
});

it('finds no right-hand side in a plain matrix file', async () => {
  expect((await readSystem(fileWith(T))).rightHandSides()).toEqual([]);
  await expect(readColumns(fileWith(tar(['T/T.mtx', T])))).rejects.toThrow(/holds no right-hand side/);
});

it('reads a start and a weight of the right length', async () => {
  expect(plain(await readColumn(fileWith('4,6'), { length: 2 }))).toEqual([4, 6]);
  expect(plain(await readWeight(fileWith(t), { length: 2 }))).toEqual([4, 6]);
  await expect(readColumn(fileWith(t), { length: 3 })).rejects.toThrow(/has 2 entries, but the system has 3 rows/);
});

it('reads back the columns that it writes, as right-hand sides and as iterates', async () => {
  const path = join(scratchFolder(), 'x.mtx');
  await writeColumns(path, [Float64Array.of(1, 2), { re: Float64Array.of(3, 4), im: Float64Array.of(5, 6) }]);
  const expected = [
    { re: [1, 2], im: [0, 0] },
    { re: [3, 4], im: [5, 6] },
  ];
  expect((await readColumns(path)).map(plain)).toEqual(expected);
  const { iterates, description } = await readIterates(path);
  expect(iterates.map(plain)).toEqual(expected);
  expect(description).toBe('2 complex iterates of length 2: the columns of a 2 by 2 matrix');
});

it('takes off four layers of gzip, and refuses five', async () => {
  const packed = (layers) => Array.from({ length: layers }).reduce((bytes) => gzipSync(bytes), T);
  expect(dense((await readSystem(fileWith(packed(4)))).matrix)).toEqual(T_DENSE);
  await expect(readSystem(fileWith(packed(5)))).rejects.toThrow(/packed more than 4 times/);
});

it.each([1, 512, 3_000_000])('reads gzip that ends in an empty member and %i zeros', async (zeros) => {
  const bytes = Buffer.concat([gzipSync(T), gzipSync(''), Buffer.alloc(zeros)]);
  expect(dense((await readSystem(fileWith(bytes))).matrix)).toEqual(T_DENSE);
});
