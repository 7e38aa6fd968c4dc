/** Parsers of flag values, and help. A parser says what is expected; commander names the flag and the value. */
import { type Command, InvalidArgumentError, Option } from 'commander';

export type Parser<Value> = (text: string) => Value;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberParser(expected: string, accepts: (value: number) => boolean): Parser<number> {
  return (text) => {
    const value = Number(text);
    if (DECIMAL.test(text) && Number.isFinite(value) && accepts(value)) return value;
    const hint = /\d,\d/.test(text) ? ', with no comma' : '';
    throw new InvalidArgumentError(`It must be ${expected}${hint}.`);
  };
}

export const finiteNumber = numberParser('a number', () => true);
export const nonNegativeNumber = numberParser('a number, 0 or more', (value) => value >= 0);
export const positiveNumber = numberParser('a number above 0', (value) => value > 0);

/** A whole number, which may be written as 1e4. */
export function wholeNumber(least: number): Parser<number> {
  return numberParser(`a whole number, ${least} or more`, (value) => Number.isSafeInteger(value) && value >= least);
}

/** Also takes the keys of `words`, in any case, as in `orWords(wholeNumber(1), { auto: 'auto' })`. */
export function orWords<Value, const Word>(parse: Parser<Value>, words: Record<string, Word>): Parser<Value | Word> {
  return (text) => {
    const match = Object.entries(words).find(([word]) => word.toLowerCase() === text.toLowerCase());
    if (match) return match[1];
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(
        `${(error as Error).message.slice(0, -1)}, or ${Object.keys(words).join(' or ')}.`,
      );
    }
  };
}

/** Seconds, or a number with the unit ms, s, min or h. The value is in milliseconds. */
export function duration(text: string): number {
  const units: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, min: 6e4, h: 3.6e6 };
  const [, amount, unit = 's'] = /^(.*?)(ms|s|min|m|h)?$/s.exec(text) ?? [];
  return (
    numberParser('a time above 0, such as 30 (seconds), 500ms, 5min or 1h', (value) => value > 0)(amount) * units[unit]
  );
}

/** A path or `-`. Without this check, `-o --json` would write a file called "--json". */
export function filePath(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must be a file name.');
  if (/^-./.test(text))
    throw new InvalidArgumentError(`A file name is missing; for a file of that name, write ./${text}`);
  return text;
}

/** For a page, plot or table. `--plot *.mtx`, with its file name forgotten, must not write over the first matrix. */
export function documentPath(text: string): string {
  if (!/\.(mtx|mm|rb|[rcip][surhz]a|tar|tgz)(\.gz)?$/i.test(text)) return filePath(text);
  throw new InvalidArgumentError(
    'It is named like a matrix, which would be overwritten. Give the flag a file of its own.',
  );
}

/** As `documentPath`, but SVG is never saved under the name of another format. */
export function svgPath(text: string): string {
  if (!/\.(png|jpe?g|gif|webp|tiff?|pdf|eps)$/i.test(text)) return documentPath(text);
  throw new InvalidArgumentError('Plots are written as SVG only, so end the name in .svg.');
}

/** One of `choices`, in any case. */
export function oneOf<const Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice !== undefined) return choice;
    throw new InvalidArgumentError(`It must be one of: ${choices.join(', ')}.`);
  };
}

/** A flag that takes one of `choices`, which its help lists. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, `${description}: ${choices.join(', ')}`).argParser(oneOf(choices));
}

export function threadsOption(): Option {
  const parse = orWords(wholeNumber(1), { auto: 'auto' });
  return new Option('--threads <n>', 'the most threads to use (default: auto)').argParser(parse);
}

/** Ends the command's help with examples, each a command line and what it does. */
export function addExamples(command: Command, examples: readonly (readonly [string, string])[]): Command {
  const lines = examples.map(([line, purpose]) => `  # ${purpose}\n  ${line}`);
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n\n')}`);
}
