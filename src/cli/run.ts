/** The command line as a function: arguments in, exit status out. */
import { Command, CommanderError } from 'commander';
import { KrylovError } from '../errors.js';
import { COMMANDS } from './commands.js';
import { Context, EXIT } from './context.js';
import { packageVersion } from './installation.js';
import { addExamples, oneOf } from './options.js';
import { addTableFlags } from './table-flags.js';
import type { Channel, Host } from './terminal/host.js';

/** The commands that read files, and so take the flags for tables. */
const READING_COMMANDS = ['solve', 'verify', 'extrapolate', 'info'];

export async function run(args: readonly string[], host: Host): Promise<number> {
  const context = new Context(host);
  const program = createProgram(context);
  try {
    // Rank 0 alone reads the arguments, so that it alone reports a mistake in them.
    if (args.includes('--mpi') && (await import('./solve/mpi/session.js')).serveUnlessFirst()) return EXIT.success;
    await program.parseAsync(args, { from: 'user' });
    return context.exitStatus;
  } catch (error) {
    const command = program.commands.find((candidate) => candidate.name() === args[0]);
    return reportError(context, error, command ? `krylov ${command.name()}` : 'krylov');
  } finally {
    context.progress.clear();
  }
}

export function createProgram(context: Context): Command {
  const { stdout, stderr } = context.host;
  const helpWidth = (channel: Channel) => (channel.isTerminal ? Math.min(channel.columns, 110) : 80);
  const program = new Command('krylov')
    .description('Solve sparse linear systems, extrapolate sequences, and verify that MPE is FOM and RRE is GMRES.')
    .version(packageVersion(), '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand(false)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      // `reportError` prints it, since it may quote the user's text.
      outputError: () => {},
      getOutHelpWidth: () => helpWidth(stdout),
      getErrHelpWidth: () => helpWidth(stderr),
    });
  for (const register of COMMANDS) register(program, context);
  for (const command of program.commands) if (READING_COMMANDS.includes(command.name())) addTableFlags(command);
  registerHelp(program);
  addExamples(program, [
    ['krylov solve A.mtx b.mtx -o x.mtx', 'Solve A x = b; the method and preconditioner are chosen for you'],
    ['krylov verify convection-diffusion-2d', 'Check the equivalence on a bundled matrix'],
    ['krylov solve --help', 'See the flags of a command'],
  ]);
  return program.addHelpText('after', '\nExit status: 0 converged or verified, 1 not, 2 bad input or usage.');
}

/** Commander's own would answer a mistyped name with the general help, and no word of the mistake. */
function registerHelp(program: Command): void {
  const names = program.commands.map((command) => command.name());
  program
    .command('help')
    .description('print the help of a command')
    .argument('[command]', names.join(', '), oneOf(names))
    .action((name?: string) => (name === undefined ? program : program.commands[names.indexOf(name)]).outputHelp());
}

function reportError(context: Context, error: unknown, commandName: string): number {
  const say = (message: string) => context.err.line({ style: 'bad', text: 'error:' }, ` ${message}`);
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.success;
    if (error.code !== 'commander.help') say(usageMessage(error, commandName));
  } else if (error instanceof KrylovError) {
    say(error.message);
  } else if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    say('There is not enough memory for this problem. Use a smaller one, or a machine with more.');
  } else {
    say('krylov has a fault of its own. Please report it, with the command and these lines:');
    for (const line of String(error instanceof Error ? error.stack : error).split('\n')) context.err.line(line);
    return EXIT.fault;
  }
  return EXIT.badInput;
}

/** Commander's message as one line of sentences. */
function usageMessage({ message, code }: CommanderError, commandName: string): string {
  const [, problem, suggestion] = /^(?:error: )?(.*?)\.?(?:\n\((Did you mean .*)\))?$/s.exec(message) ?? [];
  const sentence = `${problem[0].toUpperCase()}${problem.slice(1)}.`.replace(/^Command-argument value/, 'The value');
  return code === 'commander.invalidArgument'
    ? sentence
    : `${sentence} ${suggestion ?? `See "${commandName} --help".`}`;
}
