import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Progress } from '../../src/cli/terminal/progress.js';
import { SparseMatrix } from '../../src/sparse/sparse-matrix.js';
import { jsonLines, krylov, refusal, T, useScratchFolder } from './harness.js';

useScratchFolder({ 'T.mtx': T });

const ESCAPE = '\x1b';

describe('help', () => {
  it.each(['', 'solve', 'info', 'generate', 'fetch'])(
    'of "krylov %s" has examples and fits 80 columns',
    async (name) => {
      const { status, stdout, stderr } = await krylov(`${name} --help`);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect((await krylov(`help ${name}`)).stdout).toBe(stdout);
      expect(stdout).toMatch(new RegExp(`Examples:\\n  # .+\\n  krylov ${name}`));
      expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
    },
  );

  it('goes to standard error, with status 2, when no command is given', async () => {
    expect(await krylov('')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^Usage: krylov/) });
  });

  it('--version is that of the package', async () => {
    const { version } = JSON.parse(readFileSync(resolve(import.meta.dirname, '../../package.json'), 'utf8'));
    expect(await krylov('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  });
});

it.each([
  ['slove T.mtx', "Unknown command 'slove'. Did you mean solve?"],
  ['help slove', "'slove' is invalid for argument 'command'. It must be one of: solve"],
  ['solve T.mtx --metod gmres', "Unknown option '--metod'. Did you mean --method?"],
  ['solve T.mtx --maxIterations 5', 'Did you mean --max-iterations?'],
  ['solve T.mtx --method gmress', "'gmress' is invalid. It must be one of: gmres, fom"],
  ['solve', 'Missing required argument \'matrix\'. See "krylov solve --help".'],
  ['solve T.mtx T.mtx T.mtx', 'Too many arguments'],
  ['solve T.mtx --rtol', "Option '--rtol <number>' argument missing."],
  ['solve T.mtx --rtol 1e-8x', 'It must be a number, 0 or more.'],
  ['solve T.mtx --rtol=', 'It must be a number, 0 or more.'],
  ['solve T.mtx --rtol -1', 'It must be a number, 0 or more.'],
  ['solve T.mtx --rtol 1e999', 'It must be a number, 0 or more.'],
  ['solve T.mtx --rtol 0,001', 'with no comma'],
  ['solve T.mtx --restart 0x10', 'a whole number, 1 or more, or none'],
  ['solve T.mtx --restart 2.5', 'a whole number, 1 or more, or none'],
  ['solve T.mtx --threads 0', 'a whole number, 1 or more, or auto'],
  ['solve T.mtx --time-limit 3days', 'such as 30 (seconds), 500ms'],
  ['solve T.mtx -o --json', 'A file name is missing'],
  ['solve T.mtx --plot r.png', 'as SVG only'],
])('"krylov %s" is refused in one line', async (command, message) => {
  expect(await refusal(command)).toContain(message);
});

it('a fault of the program is told apart from bad input and from failure to converge', async () => {
  const multiply = vi.spyOn(SparseMatrix.prototype, 'multiply');
  onTestFinished(() => multiply.mockRestore());
  const failWith = (error) =>
    multiply.mockImplementation(() => {
      throw error;
    });
  failWith(new TypeError('injected'));
  expect(await krylov('solve T.mtx')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('TypeError: injected'),
  });
  failWith(new RangeError('Array buffer allocation failed'));
  expect(await refusal('solve T.mtx')).toContain('not enough memory');
});

describe('on a terminal', () => {
  it('the outcome has a colour, unless NO_COLOR is set', async () => {
    expect((await krylov('solve T.mtx', { terminal: 80 })).stdout).toContain(`${ESCAPE}[1;32mSolved`);
    expect((await krylov('solve T.mtx', { terminal: 80, env: { NO_COLOR: '1' } })).stdout).not.toContain(ESCAPE);
    expect((await krylov('solve no.mtx', { terminal: 80, env: { NO_COLOR: '1' } })).stderr).not.toContain(ESCAPE);
  });

  it('a dumb one gets no escapes at all', async () => {
    const { stdout, stderr } = await krylov('solve T.mtx', { terminal: 80, env: { TERM: 'dumb' } });
    expect(stdout + stderr).not.toContain(ESCAPE);
  });

  it('long lines wrap under themselves', async () => {
    const { stdout } = await krylov('info T.mtx', { terminal: 50, env: { NO_COLOR: '1' } });
    expect(stdout.split('\n').filter((line) => line.length >= 50)).toEqual([]);
    expect(stdout).toMatch(/^Hint .*\n {17}\S/m);
  });

  it('progress is redrawn ten times a second within the width, and erased at the end', () => {
    const now = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => now.mockRestore());
    const written = [];
    const progress = new Progress({ isTerminal: true, columns: 12, write: (text) => written.push(text) }, true);
    for (const time of [50, 100, 150, 200]) {
      now.mockReturnValue(time);
      progress.update(() => `a long line at ${time}`);
    }
    progress.clear();
    expect(written).toEqual(['a lo… 100', 'a lo… 200', ''].map((text) => `\r${ESCAPE}[K${text}`));
  });

  it('a solve reports its steps, and leaves the numbers and standard output as they are elsewhere', async () => {
    const command = 'solve grcar --method gmres --preconditioner none --json';
    const piped = await krylov(command);
    let time = 0;
    const now = vi.spyOn(performance, 'now').mockImplementation(() => (time += 60));
    onTestFinished(() => now.mockRestore());
    const { stdout, stderr } = await krylov(command, { terminal: 80 });
    expect(stderr).toMatch(/Step \d+: relative residual \d\.\d\de-\d/);
    expect(stderr.endsWith(`\r${ESCAPE}[K`)).toBe(true);
    expect(stdout).toBe(piped.stdout);
    expect((await krylov(command)).stderr).not.toContain('Step');
    const chosen = await krylov('solve poisson-2d --preconditioner jacobi', { terminal: 80 });
    expect(chosen.stderr).toMatch(/Step \d+: residual estimate/);
  });
});

describe.skipIf(process.platform === 'win32')('control characters', () => {
  const name = `a${ESCAPE}[2J\n\u009b.mtx`;
  const spelled = 'a\\u001b[2J\\u000a\\u009b.mtx';

  it('in names, comments and flags are spelled out', async () => {
    expect(await refusal(['info', name])).toContain(spelled);
    expect(await refusal(['info', 'T.mtx', `--${name}`])).toContain(spelled);
    writeFileSync(name, T.replace('\n', `\n% title${ESCAPE}]0;x\x07\n`));
    const { stdout } = await krylov(['info', name]);
    expect(stdout).toContain(spelled);
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  it('keep their value in JSON', async () => {
    writeFileSync(name, T);
    const { stdout } = await krylov(['solve', name, '--json']);
    expect(stdout.trimEnd()).not.toMatch(/\p{Cc}/u);
    expect(jsonLines(stdout)[0].file).toBe(name);
  });
});
