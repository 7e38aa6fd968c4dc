/** Stages as kernel calls on the addresses of vectors. Their numbers are read by `fromInput`. */
import { imaginaryPart, lengthOf, mapParts, realPart, type Vector } from '../../sparse/vector.js';
import { diagonalFactor } from '../multiprecision/stages.js';
import type { LinearMap } from '../space.js';
import { matrixOf, type ResidentStage, type Stage, type TriangularStage } from '../stage.js';
import type { Numbers } from './numbers.js';

export function prepareStage<S>(numbers: Numbers<S>, stage: Exclude<Stage, ResidentStage>): LinearMap<number> {
  const { kernels, arithmetic } = numbers;
  switch (stage.kind) {
    case 'product': {
      const matrix = matrixOf(stage);
      const operand = numbers.uploadMatrix(numbers.uploadInputs(matrix.values), matrix);
      const products = matrix.rows + matrix.columnIndices.length;
      return (x, out) => kernels.run('multiply', { out, x, operand, mayCancel: true }, products);
    }
    case 'multiply':
    case 'divide': {
      const operand = uploadDiagonal(numbers, diagonalFactor(arithmetic, stage), stage.kind, stage.diagonal);
      return (x, out) => kernels.run('multiply', { out, x, operand }, 2 * lengthOf(stage.diagonal));
    }
    case 'permute': {
      const operand = kernels.upload(stage.source);
      return (x, out) => kernels.run('gather', { out, x, operand }, stage.source.length);
    }
    default:
      return substitution(numbers, stage);
  }
}

/** The diagonal matrix of factor · d_i or factor / d_i. */
function uploadDiagonal<S>(numbers: Numbers<S>, factor: S, kind: 'multiply' | 'divide', diagonal: Vector): number {
  const { arithmetic, kernels } = numbers;
  const [re, im] = [realPart(diagonal), imaginaryPart(diagonal)];
  const entryAt = (i: number) => arithmetic[kind](factor, arithmetic.fromInput(re[i], im ? im[i] : 0));
  return numbers.uploadMatrix(numbers.uploadScalars(re.length, entryAt, im ? kernels.parts : 1));
}

/** y_i = (x_i - Σ t_ij y_j) · ω / d_i */
function substitution<S>(numbers: Numbers<S>, { kind, triangle, diagonal, omega = 1 }: TriangularStage) {
  const negated = mapParts(triangle.values, (part) => part.map((value) => -value));
  const operand = numbers.uploadMatrix(numbers.uploadInputs(negated), triangle);
  const pivots = diagonal ?? (omega === 1 ? null : new Float64Array(triangle.rows).fill(1));
  const extra = pivots ? uploadDiagonal(numbers, numbers.arithmetic.fromInput(omega), 'divide', pivots) : 0;
  return (x: number, out: number) =>
    numbers.kernels.runAlone({ out, x, operand, extra }, ({ substitute }, job) => substitute(job, kind === 'upper'));
}
