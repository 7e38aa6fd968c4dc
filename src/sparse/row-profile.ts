/** How the diagonal of a square matrix compares with the rest of its rows. */
import type { Csr } from './csr.js';
import { signedModuli } from './magnitudes.js';
import { imaginaryPart, realPart } from './vector.js';

export interface DiagonalFacts {
  readonly zeros: number;
  /** The row of the first zero, counting from 1. */
  readonly firstZero: number | null;
  /** The numbers of real entries of each sign. */
  readonly positive: number;
  readonly negative: number;
  /** Rows with |a_ii| ≥ Σ_{j≠i} |a_ij| and a_ii ≠ 0, and those with >, each up to rounding. */
  readonly dominantRows: number;
  readonly strictlyDominantRows: number;
}

export interface RowProfile {
  readonly diagonal: DiagonalFacts;
  /** The largest Σ_{j≠i} |a_ij| / |a_ii|: at most 1 for a diagonally dominant matrix, Infinity for a zero a_ii. */
  readonly dominance: number;
  /** The largest |a_ii| over the smallest. */
  readonly diagonalSpread: number;
  /** ‖A‖∞ */
  readonly norm: number;
}

/** It stops, with facts about only the rows so far, once the dominance is above `limit`. */
export function rowProfileOf(A: Csr, moduli = signedModuli(A.values), limit = Infinity): RowProfile {
  const { rows, rowPointers, columnIndices } = A;
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  const diagonal = {
    zeros: 0,
    firstZero: null as number | null,
    positive: 0,
    negative: 0,
    dominantRows: 0,
    strictlyDominantRows: 0,
  };
  let dominance = 0;
  let smallest = Infinity;
  let largest = 0;
  let norm = 0;
  for (let i = 0; i < rows && dominance <= limit; i++) {
    let position = -1;
    let others = 0;
    for (let p = rowPointers[i], end = rowPointers[i + 1]; p < end; p++) {
      if (columnIndices[p] === i) position = p;
      else others += Math.abs(moduli[p]);
    }
    const size = position < 0 ? 0 : Math.abs(moduli[position]);
    const ratio = size === 0 ? Infinity : others / size;
    const rounding = (rowPointers[i + 1] - rowPointers[i]) * Number.EPSILON;
    if (size === 0) {
      diagonal.zeros++;
      diagonal.firstZero ??= i + 1;
    } else if (!im?.[position]) {
      if (re[position] > 0) diagonal.positive++;
      else diagonal.negative++;
    }
    if (ratio <= 1 + rounding) diagonal.dominantRows++;
    if (ratio < 1 - rounding) diagonal.strictlyDominantRows++;
    if (ratio > dominance) dominance = ratio;
    if (size < smallest) smallest = size;
    if (size > largest) largest = size;
    if (others + size > norm) norm = others + size;
  }
  return { diagonal, dominance, diagonalSpread: largest / smallest, norm };
}
