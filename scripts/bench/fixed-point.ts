/** Evaluations that fixedPoint takes with its defaults on seeded families of maps, beside RRE and Anderson alone. */
import { fixedPoint } from '../../src/index.js';
import { besideHuge, CONTRACTIVE, list, STIFF } from '../../test/extrapolation/fixed-point/families.js';
import { randomSource } from '../../test/support/plain.js';

const MEMBERS = 30;
const LIMIT = { maxEvaluations: 2000 };

const RUNS = {
  rre: ({ f, x0 }) => fixedPoint(f, x0, { ...LIMIT, method: 'rre' }),
  anderson: ({ f, x0 }) => fixedPoint(f, x0, { ...LIMIT, method: 'anderson' }),
  default: ({ f, x0 }) => fixedPoint(f, x0, LIMIT),
  'from its answer': ({ f, x0 }) => fixedPoint(f, fixedPoint(f, x0, LIMIT).x, LIMIT),
  'beside 1e10': (member) => RUNS.default(besideHuge(member, 1e10)),
};

/** The median evaluations of the runs that converged, and their number unless all did. */
function summarize(results): string {
  const counts = results.filter(({ converged }) => converged).map(({ evaluations }) => evaluations);
  const median = counts.sort((a, b) => a - b)[counts.length >> 1] ?? 'none';
  return counts.length === results.length ? `${median}` : `${median} (${counts.length} solved)`;
}

console.log(`| Family | ${Object.keys(RUNS).join(' | ')} |`);
for (const [name, draw] of Object.entries({ ...STIFF, ...CONTRACTIVE })) {
  const members = list(MEMBERS, (seed) => draw(randomSource(seed).number));
  const cells = Object.values(RUNS).map((run) => summarize(members.map(run)));
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}
