import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { launch, launchers, temporaryFolder } from './launch.js';
import { SUITES } from './ranks/suites.js';

const folder = temporaryFolder();
const ALL = Object.keys(SUITES);

/** What each rank saved. */
function run(launcher, ranks, suites) {
  const saved = mkdtempSync(join(folder, 'job-'));
  const { status, stderr } = launch(launcher, ranks, ['test/mpi/ranks/main.js', saved, ...suites]);
  const outcomes = Array.from({ length: ranks }, (_, rank) =>
    JSON.parse(readFileSync(join(saved, `${rank}.json`), 'utf8')),
  );
  return { status, stderr, outcomes };
}

const valuesOf = ({ outcomes }, suite) => Object.keys(SUITES[suite]).map((name) => outcomes[0][name].value);

describe.each(launchers)('under $name', (launcher) => {
  describe.each([1, 2, 3, 4])('on %i ranks', (ranks) => {
    let job: ReturnType<typeof run>;
    beforeAll(() => {
      job = run(launcher, ranks, ALL);
    });

    test.for(ALL.flatMap((suite) => Object.keys(SUITES[suite])))('%s', (name, { skip }) => {
      const outcomes = job.outcomes.map((saved) => saved[name]);
      if (outcomes.every((outcome) => !outcome)) skip('an earlier check has failed');
      expect(outcomes.flatMap((outcome) => outcome?.failure ?? []).join('\n')).toBe('');
      for (const { value } of outcomes) expect(value).toEqual(outcomes[0].value);
    });

    test('the job ends well, and says nothing', () => expect(job).toMatchObject({ status: 0, stderr: '' }));

    test('a second run gives the same bits', () => {
      const again = run(launcher, ranks, ['methods', 'preconditioners']);
      for (const suite of ['methods', 'preconditioners']) expect(valuesOf(again, suite)).toEqual(valuesOf(job, suite));
    });
  });
});
