import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { KrylovError } from '../../src/errors.js';
import { gunzip } from '../../src/io/bytes/gzip.js';
import { openMatrixOrTable } from '../../src/io/detect.js';
import { columnsIn, iteratesIn, matrixIn } from '../../src/io/interpret.js';
import { parseMatrixMarket, parseVector } from '../../src/io/parse.js';
import { dense, H, lines, market, plain, T, T_DENSE, T_RUA, t, tar, tarHeader } from './support.js';

const read = (input) => dense(parseMatrixMarket(input));
const latin1 = (text) => Buffer.from(text, 'latin1');
const collection = tar(
  ['T/', '', '5'],
  ['T/T_b.mtx', t],
  ['T/T_coord.mtx', 'not read'],
  ['T/T.mtx', T],
  ['T/T.txt', 'Notes'],
);

describe('gzip', () => {
  it.each([
    ['once', gzipSync(T)],
    ['twice, as some browsers save it', gzipSync(gzipSync(T))],
    ['in several members', Buffer.concat([gzipSync(T.slice(0, 50)), gzipSync(T.slice(50)), gzipSync('')])],
    ['with zeros after it', Buffer.concat([gzipSync(T), Buffer.alloc(40_000)])],
    ...[1, 3, 4, 40_000].map((zeros) => [
      `with an empty member and ${zeros} zeros after it`,
      Buffer.concat([gzipSync(T), gzipSync(''), Buffer.alloc(zeros)]),
    ]),
    ['around Harwell-Boeing', gzipSync(T_RUA)],
    ['around UTF-16', gzipSync(Buffer.from(`\ufeff${T}`, 'utf16le'))],
  ])('is unpacked %s', (_, bytes) => expect(read(bytes)).toEqual(T_DENSE));

  it('is refused wherever it is cut', () => {
    const packed = gzipSync(T);
    for (let length = 2; length < packed.length; length++) {
      expect(() => read(packed.subarray(0, length))).toThrow(/damaged or cut short/);
    }
  });

  it('is refused when zeros stand for the data of a later member', () => {
    const header = gzipSync('more').subarray(0, 10);
    expect(() => read(Buffer.concat([gzipSync(T), header, Buffer.alloc(100)]))).toThrow(/damaged or cut short/);
  });

  it('is refused when a digit has changed, in any member', () => {
    const changed = gzipSync(T, { level: 0 });
    changed[changed.indexOf('2 2 3\n', 60) + 4] = '9'.charCodeAt(0);
    expect(() => read(changed)).toThrow(/wrong checksum/);
    expect(() => read(Buffer.concat([changed, gzipSync('\n')]))).toThrow(/wrong checksum/);
  });

  it('is refused past the limits on size and nesting', () => {
    const sink = gunzip('A.gz', { write() {}, end() {} }, 2 ** 20);
    expect(() => sink.write(gzipSync(Buffer.alloc(2 ** 21)))).toThrow(/A.gz: unpacked, it is past the limit of 1 MiB/);
    expect(() => read([1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), T))).toThrow(/packed more than 4 times/);
  });
});

describe('tar', () => {
  const longName = 'x'.repeat(120);

  it.each([
    ['the layout of the collection', gzipSync(collection)],
    ['an archive that is not compressed', collection],
    ['a flat archive', tar(['./A_b.mtx', t], ['./._A.mtx', 'resource fork'], ['./A.mtx', T])],
    ['Rutherford-Boeing', tar(['T/T.rb', T_RUA])],
    ['packed members', tar(['T/T.mtx.gz', gzipSync(T)], ['T/T_b.mtx.gz', gzipSync(t)])],
    ['GNU long names', tar(['@', `${longName}.mtx\0`, 'L'], ['x', T], ['@', `${longName}_b.mtx\0`, 'L'], ['x', t])],
    ['pax names', tar(['@', '16 path=T/T.mtx\n', 'x'], ['x', T], ['T/T_b.mtx', t])],
  ])('gives the matrix and its right-hand side from %s', (_, bytes) => {
    expect(read(bytes)).toEqual(T_DENSE);
    expect(plain(parseVector(bytes))).toEqual([4, 6]);
  });

  it.each([
    ['T/T.mtx', 'T/T.mtx'],
    ['./A.mtx', 'A.mtx'],
    ['A.mtx', './A.mtx'],
  ])('gives the newer member when %s is followed by %s', (older, newer) => {
    const sideOf = (path) => path.replace('.mtx', '_b.mtx');
    const stale = [
      [older, 'broken'],
      [sideOf(older), t.replace('6', '7')],
    ];
    const bytes = tar(...stale, [newer, T], [sideOf(newer), t]);
    expect([read(bytes), plain(parseVector(bytes))]).toEqual([T_DENSE, [4, 6]]);
  });

  it.each([
    ['with a fault in its text', tar(['T/T.mtx', T.slice(0, -3)])],
    ['with a long path', tar([`${'folder/'.repeat(12)}T/T.mtx`, 'broken'])],
    ['of damaged gzip', tar(['T/T.mtx.gz', gzipSync(T).subarray(0, 40)])],
    ['that is empty', tar(['T/T.mtx', ''])],
    ['in which the archive ends', tar(['T/T.mtx', T]).subarray(0, 540)],
    ['beside a sound right-hand side', tar(['T/T.mtx', 'broken'], ['T/T_b.mtx', t])],
  ])('names a broken member %s', (_, bytes) => expect(() => read(bytes)).toThrow('T/T.mtx'));

  it('reports a fault in the right-hand side only to who asks for it', () => {
    const bytes = tar(['T/T.mtx', T], ['T/T_b.mtx', t.replace('6', 'six')]);
    expect(read(bytes)).toEqual(T_DENSE);
    expect(() => parseVector(bytes, { name: 'T.tar' })).toThrow('T.tar ("T/T_b.mtx"), line 4: "six"');
  });

  it.each([
    [tar(['A.mtx', T], ['B.mtx', T]), /several matrices \("A.mtx", "B.mtx"\)/],
    [tar(['README', 'Hello'], ['T/T.mtx', '', '2']), /holds no .mtx or .rb file/],
    [tar(['T/T.mtx', T]).subarray(0, 540), /cut short/],
    [collection.subarray(0, -2048), /cut short/],
    [Buffer.concat([collection.subarray(0, 512), Buffer.alloc(512, 'x')]), /tar archive is damaged/],
    [tarHeader('T/T.mtx', 2 ** 32), /cut short/],
  ])('is refused in case %#', (bytes, message) => expect(() => read(bytes)).toThrow(message));

  it('refuses a member that claims more than the limit', () => {
    expect(() => read(tar(['@', '22 size=9000000000000\n', 'x'], ['T/T.mtx', T]))).toThrow(/past the limit of 64 GiB/);
  });
});

describe('a file of another kind is named, with what to do', () => {
  it.each([
    ['MATLAB 5.0 MAT-file, Platform: GLNXA64', /MATLAB \.mat file.*mmwrite/],
    ['MATLAB 7.3 MAT-file', /MATLAB \.mat file/],
    ['PK\x03\x04\x14\0indices.npy', /NumPy \.npz file.*load_npz/],
    ['\x93NUMPY\x01\0', /NumPy \.npy file/],
    ['PK\x03\x04\x14\0[Content_Types].xml', /spreadsheet.*CSV/],
    ['PK\x03\x04\x14\0A.mtx', /\.zip archive.*unzip/],
    ['\0\x12\x7b\x50\0\0\0\x02', /PETSc binary file.*PETSc\.Mat\(\)\.load/],
    ['\0\x12\x7b\x4e\0\0\0\x02', /PETSc binary file.*PETSc\.Vec\(\)\.load/],
    [`${'PK\x03\x04'.padEnd(30, '\0')}arr_0.npy`, /NumPy \.npz file.*numpy\.load\('A\.npz'\)\['arr_0'\]/],
    ['  (0, 0)\t1.0\n  (1, 1)\t2.0\n', /SciPy matrix as it is printed/],
    ['\0\0\0\0\0\x12\x7b\x50', /PETSc binary file/],
    ['BZh91AY&SY', /\.bz2.*bunzip2/],
    ['\xfd7zXZ\0', /\.xz/],
    ['\n<!DOCTYPE html>\n<title>404</title>', /HTML.*Download/],
    [`<html><body><pre>\n${T}</pre>`, /HTML/],
    ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
    ['\x01\x02\0\0\x80\x90', /binary data/],
  ])('%j', (start, message) => {
    expect(() => parseMatrixMarket(latin1(start))).toThrow(message);
    expect(() => parseVector(gzipSync(latin1(start)))).toThrow(message);
  });

  it('even when it was read as a string', () => {
    expect(() => parseMatrixMarket(gzipSync(T).toString())).toThrow(/gzip data that was read as text.*bytes/);
  });
});

describe('properties', () => {
  const texts = [
    T,
    T_RUA,
    market('matrix coordinate complex hermitian', '% é / 3 3 3 / 1 1 1.5e-3 0 / 3 1 -.25 1D2 / 3 2 7 8').replaceAll(
      '\n',
      '\r\n',
    ),
    market('matrix array integer skew-symmetric', '3 3 / 1 / 2 / 3'),
    market('vector coordinate real general', '3 2 / 1 0.1234567890123456789012 / 3 4'),
    'x;y\r1,5;"2"\r3;4,25\r',
    ',0,1\n0,(1+2j),3.5\n1,4,5\n',
  ];
  const samples = [
    ...texts.map((text) => Buffer.from(text)),
    Buffer.from(`\ufeff${T}`, 'utf16le'),
    collection,
    gzipSync(collection),
  ];

  /** What the file holds, or the message that refuses it. Any other error is a failure. */
  function outcome(chunks) {
    try {
      const sink = openMatrixOrTable('A');
      for (const chunk of chunks) {
        const reused = Buffer.from(chunk);
        sink.write(reused);
        reused.fill(0);
      }
      const contents = sink.end();
      if (contents.kind === 'table') return iteratesIn(contents);
      return [matrixIn(contents), contents.comments, contents.rightHandSides && columnsIn(contents)];
    } catch (error) {
      if (error instanceof KrylovError) return error.message;
      throw error;
    }
  }

  it('the result is the same wherever the chunks are cut', () => {
    // Longer than the start that is held back to tell the format, so that cuts reach the line splitter.
    const entries = Array.from(
      { length: 700 },
      (_, p) => `${(p % 9) + 1} ${(p % 7) + 1} ${p / 7}${p % 50 ? '' : ' / % é😀'}`,
    );
    const long = lines(`${H} / 9 9 700 / ${entries.join(' / ')}`).replaceAll('\n', '\r\n');
    const packed = Buffer.concat([gzipSync(long.slice(0, 9000)), gzipSync(long.slice(9000))]);
    const files = [
      ...samples,
      packed,
      Buffer.from(long),
      Buffer.from(`${long}1 1 x`),
      Buffer.from(`\ufeff${long}`, 'utf16le'),
    ];
    for (const bytes of files) {
      const whole = outcome([bytes]);
      const cutting = fc.property(fc.array(fc.nat(40), { minLength: 1 }), (sizes) => {
        const chunks = [];
        for (let at = 0, k = 0; at < bytes.length; k++) {
          chunks.push(bytes.subarray(at, at + sizes[k % sizes.length] + (k % 2)));
          at += chunks[k].length;
        }
        expect(outcome(chunks)).toEqual(whole);
      });
      fc.assert(cutting, { seed: 3, numRuns: 12 });
    }
    expect(files.map((bytes) => outcome([bytes])).filter((result) => typeof result === 'string')).toEqual([
      expect.stringMatching(/line 717: "x"/),
    ]);
  });

  it('a mutated file ends in a valid matrix or in our own error', () => {
    const insertion = fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc
        .constantFrom(...'0 9 - . , ; e % " ( ) P 1e9 99999 \n \r \t'.split(' '), ' ', '')
        .map((text) => Buffer.from(text)),
    );
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(4), insertion), { minLength: 1, maxLength: 3 });
    const seen = { read: 0, refused: 0 };
    const mutation = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
      const bytes = changes.reduce((old, [place, removed, inserted]) => {
        const at = place % old.length;
        return Buffer.concat([old.subarray(0, at), inserted, old.subarray(at + removed)]);
      }, sample);
      const result = outcome([bytes]);
      seen[typeof result === 'string' ? 'refused' : 'read']++;
      if (!Array.isArray(result)) return;
      const [A] = result;
      expect(A.rowPointers[A.rows]).toBe(A.nnz);
      expect(A.columnIndices.every((column) => column >= 0 && column < A.columns)).toBe(true);
      expect((A.isComplex ? [...A.values.re, ...A.values.im] : A.values).every(Number.isFinite)).toBe(true);
    });
    fc.assert(mutation, { seed: 4, numRuns: 4000 });
    expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(200);
  });
});
