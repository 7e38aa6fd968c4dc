/** Draws the figures in docs/, or in the folder given: npx tsx scripts/generate-figures.ts [FOLDER] */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { firstUnitVector, peakPlateau } from '../src/gallery/model-problems.js';
import { HALF, sheet } from '../src/report/verification/figure.js';
import { residualChart } from '../src/report/verification/residual-chart.js';
import { roundingCharts } from '../src/report/verification/rounding-charts.js';
import { verifyEquivalence } from '../src/verify/equivalence.js';

const folder = process.argv[2] ?? fileURLToPath(new URL('../docs', import.meta.url));

const [A, b] = [peakPlateau(64), firstUnitVector(64)];
const options = { steps: 48, scheme: 'jacobi' } as const;
const report = verifyEquivalence(A, b, options);
if (report.verdict !== 'verified') throw new Error(`The figures must show a verified run. ${report.reason}`);
const doubles = verifyEquivalence(A, b, { ...options, precision: 'double' });

const heading = {
  title: 'MPE is FOM, and RRE is GMRES',
  subtitle:
    'Residual norms on matrices/peak-plateau.mtx. Each peak of FOM and MPE stands over a plateau of GMRES and RRE.',
};
writeFileSync(join(folder, 'peaks.svg'), residualChart({ report }, { width: 840, height: 340 }, heading));
writeFileSync(
  join(folder, 'gaps.svg'),
  sheet('Gaps and the condition of Uₖ', [roundingCharts({ report, doubles }, HALF)]),
);
