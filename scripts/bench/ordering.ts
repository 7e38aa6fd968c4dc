/**
 * `orderForFactorization` beside AMD and METIS as CHOLMOD calls them, and `estimateFactorization` beside what it
 * foresees. Times are those of the processor, on one thread, with the tree and the column counts.
 *
 *   npm run bench:ordering -- FOLDER [PATTERN]
 *
 * FOLDER is one that scripts/bench/systems/generate.py has filled.
 */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { estimateFactorization } from '../../src/direct/symbolic/estimate.js';
import { orderForFactorization } from '../../src/direct/symbolic/order.js';
import type { OrderingContext } from '../../src/ordering/context.js';
import type { FactorSize } from '../../src/ordering/graph.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { findScipy, skip } from './peers.js';
import { median, row } from './solve/contender.js';
import { loadSystem, systemNames } from './systems/saved.js';

type Timed<Result> = Result & { seconds: number };

const [folder, pattern = ''] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder that generate.py has filled.');
const python = findScipy();

/** The median of three runs, or one run if that is long. */
function timed<Result>(work: (context: OrderingContext) => Result): Timed<Result> {
  const times: number[] = [];
  for (;;) {
    const start = process.cpuUsage();
    const result = withHeap({ isLarge: true }, (heap) => work({ heap, checkpoint: NO_CHECKPOINT }));
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1e6);
    if (times.length === 3 || times[0] > 2) return { ...result, seconds: median(times) };
  }
}

function peersOn(system: string): Timed<FactorSize>[] | null {
  if (!python) return null;
  const script = join(import.meta.dirname, 'ordering', 'peers.py');
  const { status, stdout } = spawnSync(python.program, [script, system], { env: python.env, encoding: 'utf8' });
  return status === 0 ? JSON.parse(stdout) : skip('CHOLMOD', 'apt-get install libsuitesparse-dev');
}

const ratios = (size: FactorSize, base: FactorSize) => [size.entries / base.entries, size.flops / base.flops];

console.log('Our entries and flops are over those of the better peer, and those of the estimate over ours.');
console.log(row('', 'method', 'ours s', 'AMD s', 'METIS s', 'entries', 'flops', 'estim. s', 'entries', 'flops'));
for (const name of systemNames(folder).filter((name) => new RegExp(pattern).test(name))) {
  const system = await loadSystem(folder, name);
  const ours = timed((context) => orderForFactorization(system.A, context));
  const estimate = timed((context) => estimateFactorization(system.A, context));
  const missing = { seconds: NaN, entries: NaN, flops: NaN };
  const [amd, metis] = peersOn(system.folder) ?? [missing, missing];
  const best = amd.entries < metis.entries ? amd : metis;
  const figures = [ours.seconds, amd.seconds, metis.seconds, ...ratios(ours, best)];
  figures.push(estimate.seconds, ...ratios(estimate, ours));
  console.log(row(name, ours.method.split('-')[1], ...figures.map((figure) => figure.toFixed(2))));
}
