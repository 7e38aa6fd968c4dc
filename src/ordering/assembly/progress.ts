/** Calls the checkpoint at intervals of work. */
import { checkpoint } from '../../wasm/kernels/assembly/env';

/** Some milliseconds' worth. */
const STEPS_BETWEEN_REPORTS = 1 << 19;

let stepsLeft = STEPS_BETWEEN_REPORTS;
let fraction: f64 = NaN;
let isCallingThread = false;

/** Workers never call this, so they never report. */
export function startReporting(): void {
  isCallingThread = true;
  fraction = NaN;
}

export function setFractionDone(value: f64): void {
  fraction = value;
}

/** A step is about one entry of a list read. */
export function spend(steps: i32): void {
  stepsLeft -= steps + 1;
  if (stepsLeft < 0) report();
}

function report(): void {
  stepsLeft = STEPS_BETWEEN_REPORTS;
  if (isCallingThread) checkpoint(fraction);
}
