let stop: usize = 0;

export function stopAt(at: usize): void {
  stop = at;
}

/** The start of the first line or cell that the last scan did not read. */
export function stoppedAt(): usize {
  return stop;
}
