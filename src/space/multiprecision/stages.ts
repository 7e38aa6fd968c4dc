/** Stages applied at the working precision. Their numbers are read by `fromInput`. */

import type { Arithmetic, Sum } from '../../scalar/arithmetic.js';
import type { BigArithmetic } from '../../scalar/multiprecision/scalars.js';
import type { Csr } from '../../sparse/csr.js';
import { imaginaryPart, realPart, type Vector } from '../../sparse/vector.js';
import type { LinearMap } from '../space.js';
import { type DiagonalStage, matrixOf, type ResidentStage, type Stage, type TriangularStage } from '../stage.js';

/** The entries of a vector of doubles, as `fromInput` reads them. */
export function scalarsOf<S>(arithmetic: Arithmetic<S>, values: Vector): S[] {
  const im = imaginaryPart(values);
  return Array.from(realPart(values), (re, i) => arithmetic.fromInput(re, im ? im[i] : 0));
}

export function prepareStage<S>(arithmetic: BigArithmetic<S>, stage: Exclude<Stage, ResidentStage>): LinearMap<S[]> {
  switch (stage.kind) {
    case 'product':
      return product(arithmetic, matrixOf(stage));
    case 'multiply':
    case 'divide':
      return scaling(arithmetic, stage);
    case 'permute':
      return (x, out) => {
        for (let i = 0; i < out.length; i++) out[i] = x[stage.source[i]];
      };
    default:
      return substitution(arithmetic, stage);
  }
}

function addRow<S>(sum: Sum<S>, { rowPointers, columnIndices }: Csr, values: S[], i: number, x: S[]): void {
  for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) sum.addProduct(values[p], x[columnIndices[p]]);
}

function product<S>(arithmetic: BigArithmetic<S>, matrix: Csr): LinearMap<S[]> {
  const [sum, values] = [arithmetic.createSum(), scalarsOf(arithmetic, matrix.values)];
  return (x, out) => {
    for (let i = 0; i < matrix.rows; i++) {
      addRow(sum, matrix, values, i, x);
      out[i] = sum.take();
    }
  };
}

/** The factor of a diagonal stage, at the working precision. */
export function diagonalFactor<S>(arithmetic: Arithmetic<S>, { factor = 1, omega }: DiagonalStage): S {
  const { from, fromInput, subtract, divide } = arithmetic;
  return omega === undefined ? fromInput(factor) : divide(subtract(from(2), fromInput(omega)), fromInput(omega));
}

function scaling<S>(arithmetic: BigArithmetic<S>, stage: DiagonalStage): LinearMap<S[]> {
  const factor = diagonalFactor(arithmetic, stage);
  const factors = scalarsOf(arithmetic, stage.diagonal).map((entry) => arithmetic[stage.kind](factor, entry));
  return (x, out) => {
    for (let i = 0; i < out.length; i++) out[i] = arithmetic.multiply(factors[i], x[i]);
  };
}

/** y_i = (x_i - Σ t_ij y_j) · ω / d_i */
function substitution<S>(arithmetic: BigArithmetic<S>, stage: TriangularStage): LinearMap<S[]> {
  const { kind, triangle, diagonal, omega = 1 } = stage;
  const { rows } = triangle;
  const sum = arithmetic.createSum();
  const negated = scalarsOf(arithmetic, triangle.values).map(arithmetic.negate);
  const pivots = diagonal ? scalarsOf(arithmetic, diagonal) : new Array<S>(rows).fill(arithmetic.one);
  const factors = diagonal || omega !== 1 ? pivots.map((d) => arithmetic.divide(arithmetic.fromInput(omega), d)) : null;
  return (x, out) => {
    for (let done = 0; done < rows; done++) {
      const i = kind === 'lower' ? done : rows - 1 - done;
      sum.add(x[i]);
      addRow(sum, triangle, negated, i, out);
      out[i] = factors ? arithmetic.multiply(factors[i], sum.take()) : sum.take();
    }
  };
}
