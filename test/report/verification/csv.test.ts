import { expect, it } from 'vitest';
import { runsCsv } from '../../../src/report/verification/csv.js';
import { AWKWARD_REPORTS, reportOf, runOf } from './support.js';

it('has a row for each step from 0, with every digit, and an empty cell for what does not exist', () => {
  const report = reportOf([{ fom: null, gmres: 0.1 + 0.2, rre: 0.3, gap: 1e-300 }]);
  expect(runsCsv([runOf(report)]).split('\n')).toEqual([
    'file,verdict,scheme,precision_bits,tolerance,k,residual_fom,residual_mpe,residual_gmres,residual_rre,' +
      'gap_fom_mpe,gap_gmres_rre,log10_condition,rounding_bound,defect_gmres_rre,' +
      'weight,scheme_settings,inputs,right_hand_side,control,cycle',
    'A.mtx,verified,jacobi,128,1e-12,0,1,1,1,1,,,,,,,,,,false,1',
    'A.mtx,verified,jacobi,128,1e-12,1,,,0.30000000000000004,0.3,,1e-300,0,1e-25,1e-300,,,,,false,1',
    '',
  ]);
});

it.each([
  ['a,b "c".mtx', '"a,b ""c"".mtx"'],
  ['=1+1', `"'=1+1"`],
  [' +1', `"' +1"`],
  ['-2+3', `"'-2+3"`],
  ['@SUM(A1)', `"'@SUM(A1)"`],
  ['a;=1+1', `"a;'=1+1"`],
  ['\t=1\r\n', '"\\u0009=1\\u000d\\u000a"'],
  ['poisson-2d.mtx', 'poisson-2d.mtx'],
])('the name %j stays one cell of text', (name, cell) => {
  const [, row] = runsCsv([runOf(AWKWARD_REPORTS['no step, as k0 = 0'], { name })]).split('\n');
  expect(row.slice(0, row.indexOf(',verified'))).toBe(cell);
});
