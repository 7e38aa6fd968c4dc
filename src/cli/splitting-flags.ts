/** `--preconditioner` or `--scheme`, with the flags for its settings. */
import type { Command } from 'commander';
import { KrylovError } from '../errors.js';
import { checkSplitting, SPLITTING_TYPES, SPLITTINGS } from '../preconditioners/registry.js';
import type { SplittingSettings, SplittingType } from '../preconditioners/splitting.js';
import type { Vector } from '../sparse/vector.js';
import { choiceOption, filePath, finiteNumber, oneOf, orWords, wholeNumber } from './options.js';
import { flagOf, type SplittingRole, withFlagTerms } from './wording.js';

/** A splitting as the command line shows it, with the name of a file in place of its vectors. */
export type ShownSplitting = Omit<SplittingSettings, 'nearNullSpace'> & { nearNullSpace?: string; overlap?: number };

export type SplittingFlags = Omit<ShownSplitting, 'type'> & { [name in SplittingRole]?: SplittingType };

const SETTINGS = ['omega', 'shift', 'dropTolerance', 'fillFactor', 'blockSize', 'nearNullSpace'] as const;

export function addSplittingFlags(command: Command, role: SplittingRole, description: string): Command {
  const synonym = role === 'scheme' ? 'preconditioner' : 'scheme';
  return command
    .addOption(choiceOption(`--${role} <name>`, description, SPLITTING_TYPES))
    .option(`--${synonym} <name>`, `another name for --${role}`, oneOf(SPLITTING_TYPES))
    .hook('preAction', () => mergeSynonym(command, role, synonym))
    .option(
      '--omega <number>',
      'relaxation factor (default: 1); for ilu0 and ic0, the share of dropped fill put on the diagonal (default: 0)',
      finiteNumber,
    )
    .option(
      '--shift <number>',
      'ic0 factors A + shift · diag(A); auto finds one that works (default: 0)',
      orWords(finiteNumber, { auto: 'auto' }),
    )
    .option('--drop-tolerance <number>', 'ilut drops smaller entries (default: 1e-4)', finiteNumber)
    .option('--fill-factor <number>', 'ilut keeps at most this many times the entries of A (default: 20)', finiteNumber)
    .option('--block-size <n>', 'for amg, the unknowns of a node (default: found from A)', wholeNumber(1))
    .option('--near-null-space <file>', 'for amg, vectors that A nearly maps to zero, a column for each', filePath);
}

/** Both flags name the matrix P, so the command need read only its own. */
function mergeSynonym(command: Command, role: SplittingRole, synonym: SplittingRole): void {
  const { [role]: own, [synonym]: other } = command.opts<SplittingFlags>();
  if (other === undefined) return;
  if (own !== undefined && own !== other) {
    throw new KrylovError(`--${role} ${own} and --${synonym} ${other} both name the matrix P. Give only one.`);
  }
  command.setOptionValue(role, other).setOptionValue(synonym, undefined);
}

/** The splitting that the flags ask for, if any. It is checked here, before any file is read, and so lacks `nearNullSpace`. */
export function splittingFromFlags(flags: SplittingFlags, role: SplittingRole): SplittingSettings | undefined {
  const type = flags[role];
  const given = SETTINGS.filter((setting) => flags[setting] !== undefined);
  if (type === undefined) {
    if (given.length === 0) return undefined;
    throw new KrylovError(`${flagOf(given[0])} is a setting of the ${role}, so it needs --${role} as well.`);
  }
  const unwanted = given.find((setting) => !SPLITTINGS[type].settings.some(({ key }) => key === setting));
  if (unwanted) throw new KrylovError(`--${role} ${type} takes no ${flagOf(unwanted)}. Leave it out.`);
  const settings = Object.fromEntries(given.map((setting) => [setting, flags[setting]]));
  return withFlagTerms(() => checkSplitting(role, { type, ...settings, nearNullSpace: undefined }), role);
}

export function withNearNullSpace(
  splitting: SplittingSettings | undefined,
  nearNullSpace: readonly Vector[] | undefined,
): SplittingSettings | undefined {
  return splitting && nearNullSpace ? { ...splitting, nearNullSpace } : splitting;
}

export function shownSplitting(
  { nearNullSpace, ...others }: SplittingSettings,
  flags: Pick<SplittingFlags, 'nearNullSpace'>,
): ShownSplitting {
  return nearNullSpace ? { ...others, nearNullSpace: flags.nearNullSpace } : others;
}

/** The flags that ask for `splitting` again. */
export function flagsOfSplitting(splitting: ShownSplitting, role: SplittingRole): string {
  const given = [...SETTINGS, 'overlap' as const].filter((setting) => splitting[setting] !== undefined);
  return [`--${role} ${splitting.type}`, ...given.map((setting) => `${flagOf(setting)} ${splitting[setting]}`)].join(
    ' ',
  );
}
