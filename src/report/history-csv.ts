/** Residual histories as one CSV table: a row for each right-hand side, from 1, and step, from 0. */

/** A step that has no iterate has an empty cell. */
export function historyCsv(results: readonly { readonly history: readonly number[] }[]): string {
  const rows = results.flatMap(({ history }, index) =>
    history.map((estimate, step) => `${index + 1},${step},${Number.isFinite(estimate) ? estimate : ''}\n`),
  );
  return `column,step,residual_estimate\n${rows.join('')}`;
}
