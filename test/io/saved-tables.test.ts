/** The files under fixtures/tables were saved by NumPy, pandas, R and Octave themselves; see the scripts there. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseMatrix, parseVector } from '../../src/index.js';
import { openMatrixOrTable } from '../../src/io/detect.js';
import { columnsIn, iteratesIn } from '../../src/io/interpret.js';
import { API_TERMS } from '../../src/terms.js';
import { dense, plain } from './support.js';

const folder = new URL('../fixtures/tables/', import.meta.url);
const saved = (name) => readFileSync(new URL(name, folder));

function contentsOf(bytes, hints = {}) {
  const sink = openMatrixOrTable('table', hints);
  sink.write(Buffer.from(bytes));
  return sink.end();
}

const rowsOf = (text) => text.split(';').map((row) => row.trim().split(' ').map(Number));

/** By the first letter of a file's name: what was saved, and how it is read. */
const ARRAYS = {
  X: {
    expected: rowsOf('0 0 0; 1 2 3; 1.7 3.1 4.4; 2.16 3.71 5.07; 2.451 4.052 5.399'),
    read: (bytes, hints) => iteratesIn(contentsOf(bytes, hints)).iterates.map(plain),
  },
  A: {
    expected: rowsOf('4 -1 0 0; -2 5 0.5 0; 0 0 3 1; 1.25 0 0 2'),
    read: (bytes, { warn, ...options }) => dense(parseMatrix(bytes, { ...options, onWarning: warn })),
  },
  b: {
    expected: [1.5, -2, 300, 0.25],
    read: (bytes, { warn, ...options }) => plain(parseVector(bytes, { ...options, onWarning: warn })),
  },
  z: { expected: { re: [1, 3.5], im: [2, -1] }, read: (bytes, hints) => ARRAYS.b.read(bytes, hints) },
};

const REFUSED = {
  'numpy/A-print-sparse.txt': /SciPy matrix as it is printed.*mmwrite/,
  'numpy/A.npy': /\.npy file.*savetxt/,
  'numpy/A.npz': /\.npz file.*mmwrite\('A.mtx', scipy.sparse.load_npz/,
  'octave/A.bin': /Octave's binary format.*save -text/,
  'octave/three-dimensions.txt': /"M" has 3 dimensions/,
  'octave/two-vectors.txt': /several Octave variables \("u", "v"\)/,
  'octave/workspace.txt': /several Octave variables \("K", "f"\)/,
  'pandas/b-print.txt': /pandas series as it is printed.*to_csv/,
  'pandas/z-print.txt': /pandas series as it is printed/,
  'r/A.rds': /R data file.*writeMM/,
  ...Object.fromEntries([...'XAbz'].map((array) => [`r/${array}-print.txt`, /R array as it is printed.*write.csv/])),
};

/** The files that can be read in two ways, each with the option that settles it. */
const DOUBTFUL = {
  'pandas/A-triplets-unnamed-no-index.csv': { header: true },
  'pandas/X-no-header.csv': { rowLabels: true },
  'pandas/X-no-index.csv': { header: true },
  'pandas/X-spaces-no-index.txt': { header: true },
  'pandas/b-no-index.csv': { header: true },
  'pandas/z-no-index.csv': { header: true },
};

const arrayOf = (name) => ARRAYS[name.split('/')[1][0]];
const names = readdirSync(folder, { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => /\/[XAbz]-/.test(name) && !(name in REFUSED));

const isList = (text) => /^(?:array\()?\[/.test(text);
const withSeparator = (separator) => (text) =>
  isList(text) || /;|^# name/m.test(text) ? text : text.replaceAll(',', separator);
const VARIANTS = {
  'as it was saved': (text) => text,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR and no last line break': (text) => text.trimEnd().replaceAll('\n', '\r'),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with empty rows': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'under a title': (text) => `Results of the second run\n\n${text}`,
  'with semicolons': withSeparator(';'),
  'with tabs': withSeparator('\t'),
};

describe.each(Object.entries(VARIANTS))('%s', (_, vary) => {
  it.each(names)('%s gives what was saved', (name) => {
    const { read, expected } = arrayOf(name);
    expect(read(vary(saved(name).toString()), { ...DOUBTFUL[name], warn: expect.unreachable })).toEqual(expected);
  });
});

it.each(Object.entries(DOUBTFUL))('%s draws a warning that names %j', (name, option) => {
  const warnings = [];
  const warn = (warning) => warnings.push(typeof warning === 'string' ? warning : warning(API_TERMS));
  arrayOf(name).read(saved(name), { warn });
  expect(warnings).toEqual([expect.stringContaining(`${Object.keys(option)}: true`)]);
});

it.each(['pandas/X-no-header.csv', 'pandas/X-no-index.csv', 'pandas/X-spaces-no-index.txt'])(
  'in %s, whole numbers beside "1.0" are not taken for data unless the caller says so',
  (name) => {
    const { read, expected } = ARRAYS.X;
    expect(read(saved(name), {})).toEqual(expected);
    expect(read(saved(name), { header: false, rowLabels: false }).flat().length).toBeGreaterThan(15);
  },
);

it.each(Object.entries(REFUSED))('%s is refused with its cause', (name, cause) => {
  expect(() => parseMatrix(saved(name))).toThrow(cause);
  expect(() => parseVector(saved(name))).toThrow(cause);
});

describe("Octave's text format", () => {
  it.each([
    ['int32', '1 2 3; 4 5 6'],
    ['single', '1 2 3; 4 5 6'],
    ['bool', '1 0 1; 0 1 0'],
    ['sparse-bool', '1 0 1; 0 1 0'],
    ['diagonal', '1 0 0; 0 2 0; 0 0 3'],
    ['complex-diagonal', '0 0; 0 2'],
    ['column-permutation', '0 0 1; 1 0 0; 0 1 0'],
    ['row-permutation', '0 1 0; 0 0 1; 1 0 0'],
    ['range', '1 1.5 2 2.5 3'],
    ['scalar', '7'],
  ])('holds the type %s', (type, rows) =>
    expect(dense(parseMatrix(saved(`octave/${type}.txt`)))).toEqual(rowsOf(rows)),
  );

  it.each(['octave/system.txt', 'octave/containers.txt'])('%s gives A and b as such, and no iterates', (name) => {
    expect(dense(parseMatrix(saved(name)))).toEqual(ARRAYS.A.expected);
    expect(columnsIn(contentsOf(saved(name)), 4).map(plain)).toEqual([ARRAYS.b.expected]);
    expect(() => iteratesIn(contentsOf(saved(name)))).toThrow(/several Octave variables \("A", "b"\)/);
  });

  it.each([
    ['A-save', (text) => text.replace(' 0 0 3 1\n', ''), /3 lines of values, but its sizes call for 4/],
    ['A-save', (text) => text.replace('0.5', 'NaN'), /line 7: "NaN" is not a finite number/],
    ['A-sparse', (text) => text.replace('4 4 2', '5 4 2'), /index that is not a whole number from 1 to 4/],
  ])('is refused when %s is damaged (%#)', (name, damage, cause) => {
    expect(() => parseMatrix(damage(saved(`octave/${name}.txt`).toString()))).toThrow(cause);
  });
});
