import { basename } from 'node:path';
import type { Command } from 'commander';
import { KrylovError } from '../errors.js';
import { readSystem, type SystemFile, writeText } from '../io/node/files.js';
import { matrixFacts } from '../report/matrix-facts.js';
import { factLines } from '../report/matrix-summary.js';
import { countOf, shorten } from '../report/text.js';
import type { Context } from './context.js';
import { Files, outputLabel } from './files.js';
import { solverHint } from './hint.js';
import { addExamples, svgPath } from './options.js';
import type { Printer } from './terminal/printer.js';

interface InfoFlags {
  plot?: string;
  json?: boolean;
}

const MOST_COMMENTS = 12;
const LONGEST_COMMENT = 200;

export function registerInfo(program: Command, context: Context): void {
  const command = program
    .command('info')
    .summary('describe a matrix')
    .description('Describe a matrix: size, symmetry, diagonal, dominance, bandwidth, and what is likely to solve it.')
    .argument('<matrix>', 'a matrix file, the name of a bundled matrix, or - for standard input')
    .option('--plot <file.svg>', 'draw where the entries are', svgPath)
    .option('--json', 'print the facts as one line of JSON')
    .action((matrix: string, flags: InfoFlags) => info(context, matrix, flags));
  addExamples(command, [['krylov info A.mtx --plot A.svg', 'The facts, and a sparsity plot']]);
}

async function info(context: Context, argument: string, flags: InfoFlags): Promise<void> {
  const files = new Files(context, flags);
  const input = files.input(argument);
  await files.outputs({ '--plot': flags.plot });

  const system = await files.read(input, readSystem);
  context.progress.update(() => `Examining ${input.label}`);
  const facts = matrixFacts(system.matrix);
  const hint = solverHint(system.matrix, facts);
  const rightHandSides = countRightHandSides(context, system);
  if (flags.json) {
    const { format, comments } = system;
    context.out.json({ file: argument, format, ...facts, rightHandSides, comments, hint });
  } else {
    files.summary.field('File', input.label);
    files.summary.field('Format', system.format);
    printComments(files.summary, system.comments);
    for (const [label, text] of factLines(facts)) files.summary.field(label, text);
    if (rightHandSides) files.summary.field('Comes with', countOf(rightHandSides, 'right-hand side'));
    files.summary.field('Hint', hint, 'strong');
  }
  if (flags.plot === undefined) return;

  const { sparsityPlot } = await import('../report/sparsity-plot.js');
  await files.write(flags.plot, (path) => writeText(path, sparsityPlot(system.matrix, basename(input.label))));
  if (!flags.json) files.summary.field('Plot', outputLabel(flags.plot));
}

/** Null if they cannot be read, which is no reason to withhold the facts of the matrix. */
function countRightHandSides(context: Context, system: SystemFile): number | null {
  try {
    return system.rightHandSides().length;
  } catch (error) {
    if (!(error instanceof KrylovError)) throw error;
    context.note(`The right-hand side in the file cannot be read. ${error.message}`);
    return null;
  }
}

/** The first comments that say something: rules of dashes are left out. */
function printComments(printer: Printer, comments: readonly string[]): void {
  const lines = comments.filter((line) => /[\p{L}\p{N}]/u.test(line));
  for (const [index, line] of lines.slice(0, MOST_COMMENTS).entries()) {
    printer.field(index === 0 ? 'Comments' : '', shorten(line.replaceAll('\t', ' ').trim(), LONGEST_COMMENT));
  }
  if (lines.length > MOST_COMMENTS) printer.field('', `… and ${countOf(lines.length - MOST_COMMENTS, 'more line')}`);
}
