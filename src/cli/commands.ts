import type { Command } from 'commander';
import type { Context } from './context.js';
import { registerExtrapolate } from './extrapolate.js';
import { registerFetch } from './fetch.js';
import { registerGenerate } from './generate.js';
import { registerInfo } from './info.js';
import { registerSolve } from './solve/command.js';
import { registerVerify } from './verify/command.js';

/** The commands, in the order of the help. */
export const COMMANDS: readonly ((program: Command, context: Context) => void)[] = [
  registerSolve,
  registerVerify,
  registerExtrapolate,
  registerInfo,
  registerGenerate,
  registerFetch,
];
