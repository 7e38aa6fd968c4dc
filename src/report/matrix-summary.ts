/** The facts of a matrix, in words. */

import type { DiagonalFacts } from '../space/simd/row-profile.js';
import { formatScientific } from '../text.js';
import type { MatrixFacts, Symmetry } from './matrix-facts.js';
import { countOf, formatCount } from './text.js';

const SYMMETRIES: Record<Symmetry, string> = {
  symmetric: 'symmetric',
  hermitian: 'Hermitian',
  'complex-symmetric': 'complex symmetric, not Hermitian',
  'skew-symmetric': 'skew-symmetric',
  'skew-hermitian': 'skew-Hermitian',
  general: 'nonsymmetric',
};

export function factLines(facts: MatrixFacts): [label: string, text: string][] {
  const { rows, columns, field, magnitudes, bandwidth, diagonal, emptyRows, emptyColumns } = facts;
  const lines: [string, string | null][] = [
    ['Size', `${formatCount(rows)} × ${formatCount(columns)}, ${field}`],
    ['Entries', describeEntries(facts)],
    ['Magnitudes', magnitudes && `${formatScientific(magnitudes.min)} to ${formatScientific(magnitudes.max)}`],
    [
      'Empty',
      emptyRows + emptyColumns > 0 ? `${countOf(emptyRows, 'row')} and ${countOf(emptyColumns, 'column')}` : null,
    ],
    ['Symmetry', describeSymmetry(facts)],
    ['Diagonal', diagonal && describeDiagonal(diagonal, rows)],
    ['Dominance', diagonal && describeDominance(diagonal, rows)],
    ['Bandwidth', `${formatCount(bandwidth.lower)} below the diagonal, ${formatCount(bandwidth.upper)} above`],
  ];
  return lines.filter((line): line is [string, string] => line[1] !== null);
}

function describeEntries({ rows, nnz, storedZeros, longestRow }: MatrixFacts): string {
  if (nnz === 0) return 'none';
  const zeros = storedZeros > 0 ? ` (${countOf(storedZeros, 'stored zero')})` : '';
  const mean = ((nnz - storedZeros) / rows).toFixed(1);
  return `${formatCount(nnz)}${zeros}; ${mean} nonzeros a row, at most ${formatCount(longestRow)}`;
}

function describeSymmetry({ symmetry, patternSymmetry }: MatrixFacts): string | null {
  if (patternSymmetry === null) return null;
  if (symmetry !== 'general') return SYMMETRIES[symmetry];
  // Rounded down, so that 100% is never said of a pattern that is not symmetric.
  const pattern =
    patternSymmetry === 1 ? 'a symmetric pattern' : `a pattern that is ${Math.floor(100 * patternSymmetry)}% symmetric`;
  return `${SYMMETRIES.general}, with ${pattern}`;
}

function describeDiagonal({ zeros, firstZero, positive, negative }: DiagonalFacts, rows: number): string {
  if (firstZero !== null)
    return `${countOf(zeros, 'zero')}, ${zeros > 1 ? 'the first ' : ''}in row ${formatCount(firstZero)}`;
  if (positive === rows) return 'no zeros, all positive';
  if (negative === rows) return 'no zeros, all negative';
  return positive + negative === rows ? 'no zeros, of both signs' : 'no zeros, not all real';
}

function describeDominance({ dominantRows, strictlyDominantRows }: DiagonalFacts, rows: number): string {
  if (strictlyDominantRows === rows) return 'every row is strictly diagonally dominant';
  if (dominantRows === 0) return 'no row is diagonally dominant';
  const which =
    dominantRows === rows
      ? 'every row is'
      : `${formatCount(dominantRows)} of ${formatCount(rows)} rows ${dominantRows === 1 ? 'is' : 'are'}`;
  return `${which} diagonally dominant, ${formatCount(strictlyDominantRows)} strictly`;
}
