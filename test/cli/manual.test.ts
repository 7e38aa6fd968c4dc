import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Context } from '../../src/cli/context.js';
import { createProgram } from '../../src/cli/run.js';
import { krylov } from './harness.js';

const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
const { commands } = createProgram(new Context({ env: {}, stdout: {}, stderr: {} }));
const flagsIn = (text) => [...new Set(text.match(/--[a-z][a-z\d-]*/g))].sort();
const flagsOf = (options) => options.map(({ long }) => long).sort();
const isForTables = ({ helpGroupHeading }) => helpGroupHeading?.startsWith('Tables');

it.each(commands.map((command) => [command.name(), command]).filter(([name]) => name !== 'help'))(
  'the manual gives the flags of %s, and no others',
  (name, command) => {
    const section = manual.split(/^## /m).find((text) => text.startsWith(`${name}\n`));
    // Of a table, only the first column names the command's own flags.
    const own = section.replace(/^(\|[^|]*)\|.*$/gm, '$1');
    expect(flagsIn(own)).toEqual(flagsOf(command.options.filter((option) => !isForTables(option))));
  },
);

it.each(['solve', 'verify', 'extrapolate', 'info'])('the manual gives the flags that %s takes for tables', (name) => {
  const section = manual.split(/^## /m).find((text) => text.startsWith('Tables\n'));
  const { options } = commands.find((command) => command.name() === name);
  expect(flagsIn(section)).toEqual(flagsOf(options.filter(isForTables)));
});

it.each([
  ['solve grcar --method gmres --preconditioner none', ['--rtol', '--atol', '--restart', '--side']],
  ['solve grcar --method fom --preconditioner none --restart 3 --rtol 1e-13', ['--max-iterations']],
  ['solve poisson-2d --preconditioner ilut', ['--drop-tolerance', '--fill-factor']],
  ['verify grcar --precision double', ['--steps', '--tolerance']],
])("the defaults in the help are the library's: %s", async (line, flags) => {
  const { options } = commands.find((command) => line.startsWith(command.name()));
  const stated = (flag) => /\(default: (.*?)\)/.exec(options.find(({ long }) => long === flag).description)[1];
  const { stdout } = await krylov(`${line} --json ${flags.map((flag) => `${flag} ${stated(flag)}`).join(' ')}`);
  expect(JSON.parse(stdout)).toEqual(JSON.parse((await krylov(`${line} --json`)).stdout));
});
