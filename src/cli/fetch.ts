import { type Command, Option } from 'commander';
import { KrylovError } from '../errors.js';
import { COLLECTION_CREDIT, COLLECTION_URL, download } from '../io/node/files.js';
import { isStandardOutput } from '../io/node/output.js';
import { formatBytes } from '../text.js';
import type { Context } from './context.js';
import { Files, outputLabel } from './files.js';
import { addExamples, duration, filePath } from './options.js';

interface FetchFlags {
  output?: string;
  baseUrl?: string;
  timeout?: number;
}

export function registerFetch(program: Command, context: Context): void {
  const command = program
    .command('fetch')
    .summary('download a matrix of the SuiteSparse collection')
    .description(
      'Download a matrix of the SuiteSparse Matrix Collection as NAME.tar.gz, which the other commands read as it is.',
    )
    .argument('<group/name>', 'the matrix, as the collection spells it')
    .option('-o, --output <file>', 'write the archive here (default: NAME.tar.gz)', filePath)
    .option(
      '--base-url <url>',
      `where GROUP/NAME.tar.gz lies (default: $KRYLOV_COLLECTION_URL, else ${COLLECTION_URL})`,
    )
    .addOption(
      new Option('--timeout <time>', 'give up when the server is silent this long (default: 30s)').argParser(duration),
    )
    .action((id: string, flags: FetchFlags) => fetchMatrix(context, id, flags));
  addExamples(command, [
    ['krylov fetch HB/orsirr_1 && krylov solve orsirr_1.tar.gz', 'Download a system and solve it'],
  ]);
}

async function fetchMatrix(context: Context, id: string, { output, timeout, ...flags }: FetchFlags): Promise<void> {
  const { env, stdout } = context.host;
  if (output !== undefined && isStandardOutput(output) && stdout.isTerminal) {
    throw new KrylovError('The archive is binary, and standard output is a terminal. Pipe it on, or give -o a file.');
  }
  const baseUrl = flags.baseUrl ?? (env.KRYLOV_COLLECTION_URL || COLLECTION_URL);
  const files = new Files(context);
  await files.outputs({ '-o': output });

  context.progress.show(`Asking for ${id}`);
  await files.write(output ?? id, async () => {
    const { path, url, bytes } = await download(id, {
      baseUrl,
      output,
      timeout,
      env,
      ...files.reporting(`Downloading ${id}`),
    });
    files.summary.field('Saved', `${outputLabel(path)}, ${formatBytes(bytes)}`);
    files.summary.field('Address', url);
    files.summary.field('Credit', COLLECTION_CREDIT);
  });
}
