/** main.js FOLDER SUITE...: runs the checks on this rank, and saves what each returned or threw in FOLDER/RANK.json. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { world } from 'krylov-ts/mpi';
import { SUITES } from './suites.js';

const [folder, ...suites] = process.argv.slice(2);
const outcomes = {};
for (const [name, check] of suites.flatMap((suite) => Object.entries(SUITES[suite]))) {
  const start = performance.now();
  try {
    outcomes[name] = { value: check() };
  } catch (error) {
    outcomes[name] = { failure: error.stack ?? String(error) };
  }
  outcomes[name].milliseconds = performance.now() - start;
  writeFileSync(join(folder, `${world().rank}.json`), JSON.stringify(outcomes));
  // A rank that has failed is out of step, and the later checks would fail for no reason of their own.
  if (world().sum(outcomes[name].failure ? 1 : 0) > 0) break;
}
