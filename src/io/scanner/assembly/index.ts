/** The fast path of the readers. It reports no faults: it stops, and the TypeScript side looks closer. */
export { lastRowEnd, metComplex, scanCells } from './cells';
export { scanEntries } from './entries';
export { stoppedAt } from './position';
