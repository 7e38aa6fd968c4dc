/** The files that a verification writes: the page, the figure and the CSV table. */
import { writeText } from '../../io/node/files.js';
import { runsCsv } from '../../report/verification/csv.js';
import type { Panel } from '../../report/verification/panels.js';
import { isRun, type Outcome } from '../../report/verification/run.js';
import { shellCommand } from '../../report/verification/shell.js';
import { type Files, outputLabel } from '../files.js';
import { packageVersion } from '../installation.js';
import { flagOf } from '../wording.js';

export interface DocumentFlags {
  report?: string;
  plot?: string;
  panel?: Panel;
  csv?: string;
  json?: boolean;
}

/** The command and its arguments. */
type Invocation = readonly [command: 'verify' | 'extrapolate', operands: readonly string[]];

export async function writeDocuments(
  files: Files,
  outcomes: readonly Outcome[],
  invocation: Invocation,
  flags: DocumentFlags,
): Promise<void> {
  const runs = outcomes.filter(isRun);
  async function write(label: string, path: string | undefined, make: () => string | Promise<string>): Promise<void> {
    // With nothing to show, an earlier run's file is worth more than an empty one.
    if (path === undefined || runs.length === 0) return;
    await files.write(path, async () => writeText(path, await make()));
    if (!flags.json) files.summary.field(label, outputLabel(path));
  }
  await write('CSV', flags.csv, () => runsCsv(runs));
  await write('Plot', flags.plot, async () => {
    const { verificationFigure } = await import('../../report/verification/figure.js');
    return verificationFigure(runs, flags.panel);
  });
  await write('Report', flags.report, async () => {
    const { verificationPage } = await import('../../report/verification/page.js');
    return verificationPage(outcomes, {
      command: shellCommand(commandWords(invocation, flags)),
      version: packageVersion(),
      runtime: `Node.js ${process.versions.node} (V8 ${process.versions.v8}) on ${process.platform} ${process.arch}`,
    });
  });
}

function commandWords([command, operands]: Invocation, flags: object): string[] {
  const options = Object.entries(flags)
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) =>
      typeof value === 'boolean' ? [flagOf(value ? name : `no-${name}`)] : [flagOf(name), String(value)],
    );
  const looksLikeFlag = operands.some((operand) => /^-./s.test(operand));
  return ['krylov', command, ...(looksLikeFlag ? [...options, '--', ...operands] : [...operands, ...options])];
}
