/** The numbers that the option `values` adds to a report. */
import type { Field } from '../../sparse/vector.js';
import type { StepRecord } from '../methods/records.js';
import type { DecimalMatrix, SequenceStepValues, VerifyStepValues } from '../types.js';
import type { Findings } from './passes.js';

export function sequenceValues({ latest }: StepRecord): SequenceStepValues {
  const [mpe, rre] = [latest.galerkin.values?.galerkin, latest.minimal.values?.minimal];
  return {
    mpe: mpe?.iterates[0] ?? null,
    rre: rre?.iterates[0] ?? [],
    gamma: { mpe: mpe?.gamma ?? null, rre: rre?.gamma ?? [] },
  };
}

export function verifyValues(record: StepRecord): VerifyStepValues {
  const { galerkin, minimal } = record.latest;
  return {
    fom: galerkin.values?.galerkin?.iterates[1] ?? null,
    gmres: minimal.values?.minimal?.iterates[1] ?? [],
    ...sequenceValues(record),
  };
}

/** The R of the first cycle. At an established k0 its last diagonal entry is zero, and not the rounding left of it. */
export function factorR({ pass, dependent }: Findings, field: Field): DecimalMatrix {
  const columns = pass.records.flatMap(({ cycle, branches }) => {
    const column = cycle === 1 ? branches[0].values?.column : undefined;
    return column ? [column] : [];
  });
  const rank = dependent?.cycle === 1 ? dependent.k : columns.length;
  const part = (key: 're' | 'im') =>
    columns.map((_, i) =>
      columns.map((column, j) => (i > j || i === rank ? '0' : (Array.isArray(column) ? column : column[key])[i])),
    );
  return field === 'complex' ? { re: part('re'), im: part('im') } : part('re');
}
