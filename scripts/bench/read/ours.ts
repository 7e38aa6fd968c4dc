/** Reads one file, as a matrix or as a `vector`, and prints the time, the memory and a checksum as JSON. */
import { readMatrix, readVector } from '../../../src/node.js';

const [path, kind] = process.argv.slice(2);
const readParts = async () => {
  if (kind === 'vector') return [await readVector(path, { field: 'real' })];
  const { values, columnIndices, rowPointers } = await readMatrix(path, { field: 'real' });
  return [values, columnIndices, rowPointers];
};

const before = process.memoryUsage.rss();
const start = performance.now();
const parts = await readParts();
const seconds = (performance.now() - start) / 1000;
const peakBytes = process.resourceUsage().maxRSS * 1024 - before;
const csrBytes = parts.reduce((sum, { byteLength }) => sum + byteLength, 0);

const [values] = parts;
const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
const folded = new Int32Array(2);
for (let i = 0; i < halves.length; i++) folded[i & 1] ^= halves[i];
console.log(JSON.stringify({ seconds, peakBytes, csrBytes, checksum: String(new BigUint64Array(folded.buffer)[0]) }));
