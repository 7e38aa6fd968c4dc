/** Takes a table as a matrix, as vectors, as a weight or as iterates. The shape that each must have settles many doubts. */
import type { Csr } from '../../sparse/csr.js';
import type { Grid } from '../contents.js';
import { type Doubt, doubtError, type Need, takeAtFaceValue } from './doubt.js';
import { dataOf } from './labels.js';
import { Frame, type Table } from './table.js';
import {
  hasTripletNames,
  indicesIn,
  namesParts,
  readTriplets,
  refusePositionsAlone,
  resemblesMatrixTriplets,
  resemblesVectorTriplets,
} from './triplets.js';

export type Purpose = 'matrix' | 'vector' | 'columns' | 'weight' | 'iterates';

export interface TableData {
  readonly data: Csr | Grid;
  readonly layout: 'dense' | 'triplets';
  /** What was skipped or decided on the way, for people. */
  readonly notes: readonly string[];
}

const TRIPLETS: Doubt = {
  subject: 'the table',
  alternative: 'triplets "row column value"',
  faceValue: 'dense rows',
  option: (terms, isAlternative) => terms.choice('layout', isAlternative ? 'triplets' : 'dense'),
};

export function tableAs(purpose: Purpose, table: Table): TableData {
  const need = needOf(purpose, table);
  const frame = dataOf(table, need);
  if (purpose === 'matrix' && table.hints.layout !== 'dense') [new Frame(table), frame].forEach(refusePositionsAlone);
  const isTriplets = holdsTriplets(frame, need, purpose);
  const complex = isTriplets ? null : joinParts(frame);
  const notes = [
    (table.top?.heading !== undefined || frame.skippedRows > 0) && 'header skipped',
    frame.skippedColumns === 1 && 'first column taken as row numbers',
    frame.skippedColumns > 1 && `first ${frame.skippedColumns} columns taken as row numbers`,
    table.top?.decimal === ',' && 'decimal commas',
    complex && 'columns taken as real and imaginary parts',
    isTriplets && purpose !== 'matrix' && 'from triplets',
  ];
  return {
    data: isTriplets ? readTriplets(frame) : (complex ?? frame.toGrid()),
    layout: isTriplets ? 'triplets' : 'dense',
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function needOf(purpose: Purpose, { hints: { length, layout } }: Table): Need {
  const isVector: Need['fits'] = ({ rows, columns }) =>
    length === undefined ? columns === 1 : Math.min(rows, columns) === 1 && rows * columns === length;
  const isSquare: Need['fits'] = ({ rows, columns }) => rows === columns && rows === (length ?? rows);
  const isMatrix = (frame: Frame) =>
    hasTripletNames(frame) || resemblesMatrixTriplets(frame) || (layout === 'triplets' && indicesIn(frame) !== null);
  const needs: Record<Purpose, Pick<Need, 'fits' | 'takesTriplets'>> = {
    matrix: { fits: (shape) => layout !== 'triplets' && isSquare(shape), takesTriplets: isMatrix },
    vector: { fits: isVector, takesTriplets: resemblesVectorTriplets },
    columns: {
      fits: (shape) => isVector(shape) || shape.rows === (length ?? shape.rows),
      takesTriplets: (frame) => resemblesVectorTriplets(frame) || (hasTripletNames(frame) && indicesIn(frame) !== null),
    },
    weight: {
      fits: (shape) => isVector(shape) || isSquare(shape),
      takesTriplets: (frame) => resemblesVectorTriplets(frame) || isMatrix(frame),
    },
    iterates: { fits: () => true, takesTriplets: resemblesVectorTriplets },
  };
  const { fits, takesTriplets } = needs[purpose];
  return { fits, takesTriplets: layout === 'dense' ? () => false : takesTriplets, refusesDoubt: purpose === 'matrix' };
}

function holdsTriplets(frame: Frame, need: Need, purpose: Purpose): boolean {
  const { layout } = frame.table.hints;
  if (purpose === 'matrix' && layout !== undefined) return layout === 'triplets';
  if (!need.takesTriplets(frame)) {
    if (purpose === 'matrix' && !need.fits(frame) && indicesIn(frame)) throw doubtError(frame, TRIPLETS);
    return false;
  }
  if (layout === 'triplets' || hasTripletNames(frame) || !need.fits(frame)) return true;
  takeAtFaceValue(frame, need, TRIPLETS);
  return false;
}

/** Two real columns headed "re" and "im" as one complex column. */
function joinParts(frame: Frame): Grid | null {
  if (frame.columns !== 2 || frame.table.cells.isComplex || !namesParts(frame.names)) return null;
  return { rows: frame.rows, columns: 1, values: frame.complexColumn(0, 1) };
}
