#!/usr/bin/env node
/**
 * The `krylov` executable. It sets no handler for Ctrl-C: one could not run until the synchronous solver
 * returned, whereas the default ends the process at once. Files are safe because each is written atomically.
 */
import { needsRestart, restart } from './address-space.js';
import { run } from './run.js';
import { processHost } from './terminal/host.js';

process.exitCode = await (needsRestart() ? restart() : run(process.argv.slice(2), processHost()));
