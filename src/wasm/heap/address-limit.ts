let limit: number | undefined;

/** The bytes that `ulimit -v` allows; NaN if there is no limit, or none can be seen. */
export function addressLimit(): number {
  try {
    limit ??= Number(
      /^Max address space +(\d+)/m.exec(
        process.getBuiltinModule('node:fs').readFileSync('/proc/self/limits', 'utf8'),
      )?.[1],
    );
  } catch {
    limit = Number.NaN;
  }
  return limit;
}
