/** How a run was set up, in words. Whatever is shown apart from its command must say this to be of use. */
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import { shorten } from '../text.js';
import { type Fact, isControl, isOfSystem, type Run } from './run.js';
import { precisionName } from './wording.js';

const WEIGHTS = { identity: 'identity', diagonal: 'a diagonal', matrix: 'a matrix', function: 'a function' };
const LONGEST_NAME = 48;

/** The numbers among the settings, as "omega=1.25". */
export function schemeSettings(scheme: SplittingSettings): string[] {
  return Object.entries(scheme).flatMap(([key, value]) => (typeof value === 'number' ? `${key}=${value}` : []));
}

/** The scheme and the weight, as far as the report knows them. */
export function settingFacts({ report, weightFile }: Pick<Run, 'report' | 'weightFile'>): Fact[] {
  const facts: Fact[] = [];
  if (isOfSystem(report)) facts.push(['Scheme', [report.scheme.type, ...schemeSettings(report.scheme)].join(', ')]);
  const weight = weightFile ? shorten(weightFile, LONGEST_NAME) : report.weight && WEIGHTS[report.weight];
  if (weight) facts.push(['Weight', weight]);
  return facts;
}

/** As in "Scheme: sor, omega=1.25. Weight: M.mtx. Precision: 160 bits." */
export function settingsLine(run: Pick<Run, 'report' | 'weightFile'>): string {
  const { precisionBits, inputs } = run.report;
  return [
    ...settingFacts(run).map(([label, text]) => `${label}: ${text}.`),
    `Precision: ${precisionName(precisionBits)}.`,
    ...(inputs === 'decimal' ? ['Inputs read as decimals.'] : []),
    ...(isControl(run.report) ? ['Control run: MPE and RRE had another weight.'] : []),
  ].join(' ');
}
