/** A check asserts on each rank, and returns what must be the same on all. */
import { extrapolation } from './extrapolation.js';
import { faults } from './faults.js';
import { methods } from './methods.js';
import { preconditioners } from './preconditioners.js';
import { solving } from './solving.js';

export const SUITES = { methods, extrapolation, faults, preconditioners, solving };
