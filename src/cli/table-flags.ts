/** The flags that say how to read a plain or CSV table. `Files` hands them to the readers. */
import { type Command, Option } from 'commander';
import { LAYOUTS, type TableOptions } from '../io/table/hints.js';
import { choiceOption, oneOf } from './options.js';

export type TableFlags = Omit<TableOptions, 'decimal'>;

export function addTableFlags(command: Command): Command {
  const parseBase = (text: string) => Number(oneOf(['0', '1'])(text));
  return command
    .optionsGroup('Tables (found from the content unless given):')
    .option('--header', 'the first row is a header, even if it holds numbers')
    .option('--no-header', 'a first row of numbers is data')
    .option('--row-labels', 'the first column numbers or names the rows')
    .option('--no-row-labels', 'the first column is data')
    .addOption(choiceOption('--layout <layout>', 'a line is a row, or "row column value"', LAYOUTS))
    .addOption(new Option('--base <index>', 'the first index in triplets: 0, 1').argParser(parseBase))
    .optionsGroup('Options:');
}
