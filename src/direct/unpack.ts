/** Factors as a chain of plain stages, for the spaces that cannot run their kernels, such as the verifier's. */
import { type Complex, complexDoubles } from '../scalar/doubles.js';
import type { Stage } from '../space/stage.js';
import { assembleInPlace } from '../sparse/assemble.js';
import { adjointOf, type Csr } from '../sparse/csr.js';
import { invertPermutation } from '../sparse/permutation.js';
import { type Field, fromParts, imaginaryPart, realPart } from '../sparse/vector.js';
import type { EntryVisitor, FactorReader } from './reader.js';

const { conjugate, from, multiply, subtract, zero } = complexDoubles;

class Entries {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly re: number[] = [];
  private readonly im: number[] = [];

  readonly add: EntryVisitor = (row, column, { re, im }) => {
    if (re === 0 && im === 0) return;
    this.rows.push(row);
    this.columns.push(column);
    this.re.push(re);
    this.im.push(im);
  };

  toMatrix(order: number, field: Field): Csr {
    const [rowIndices, columnIndices] = [Int32Array.from(this.rows), Int32Array.from(this.columns)];
    const values = fromParts(Float64Array.from(this.re), field === 'complex' ? Float64Array.from(this.im) : null);
    return assembleInPlace({ rows: order, columns: order, rowIndices, columnIndices, values });
  }
}

function entryOf({ values }: Csr, position: number): Complex {
  return from(realPart(values)[position], imaginaryPart(values)?.[position]);
}

/** With F the entries outside the diagonal blocks, L D U + F = (L + F U⁻¹ D⁻¹) D U. This adds the second term to L. */
function absorbOutsideBlocks(factors: FactorReader, upper: Csr, inversePivots: Csr, lower: Entries): void {
  const outside = new Entries();
  factors.forEachEntryOutsideBlocks(outside.add);
  const F = outside.toMatrix(factors.order, factors.analysis.field);
  const row = new Array<Complex | undefined>(factors.order);
  for (let i = 0; i < F.rows; i++) {
    let waiting = F.rowPointers[i + 1] - F.rowPointers[i];
    for (let p = F.rowPointers[i]; p < F.rowPointers[i + 1]; p++) row[F.columnIndices[p]] = entryOf(F, p);
    for (let j = F.columnIndices[F.rowPointers[i]]; waiting > 0; j++) {
      const known = row[j];
      if (!known) continue;
      row[j] = undefined;
      waiting--;
      lower.add(i, j, multiply(known, entryOf(inversePivots, j)));
      for (let p = upper.rowPointers[j]; p < upper.rowPointers[j + 1]; p++) {
        const column = upper.columnIndices[p];
        if (!row[column]) waiting++;
        row[column] = subtract(row[column] ?? zero, multiply(known, entryOf(upper, p)));
      }
    }
  }
}

export function unpack(factors: FactorReader, isAdjoint: boolean): Stage[] {
  const { order, type, rowOfPivot, columnOfPivot, columnScales } = factors;
  const { field, isHermitian } = factors.analysis;
  const mirror = (z: Complex) => (isHermitian ? conjugate(z) : z);
  // A symmetric chain has the same scales at both ends, so their constant ratio goes into D⁻¹.
  const rowScales = type === 'lu' ? factors.rowScales : columnScales;
  const ratio = from(type === 'lu' || order === 0 ? 1 : factors.rowScales[0] / columnScales[0]);

  const [lower, inverse, upper] = [new Entries(), new Entries(), new Entries()];
  factors.forEachInversePivot((k, a, pair) => {
    inverse.add(k, k, multiply(a, ratio));
    if (!pair) return;
    inverse.add(k + 1, k, multiply(pair.b, ratio));
    inverse.add(k, k + 1, multiply(mirror(pair.b), ratio));
    inverse.add(k + 1, k + 1, multiply(pair.c, ratio));
  });
  factors.forEachEntry(
    (i, k, value) => {
      lower.add(i, k, value);
      if (type !== 'lu') upper.add(k, i, mirror(value));
    },
    (j, k, value) => upper.add(k, j, value),
  );
  const [U, inversePivots] = [upper.toMatrix(order, field), inverse.toMatrix(order, field)];
  absorbOutsideBlocks(factors, U, inversePivots, lower);
  const L = lower.toMatrix(order, field);
  return [
    { kind: 'multiply', diagonal: isAdjoint ? columnScales : rowScales },
    { kind: 'permute', source: isAdjoint ? columnOfPivot : rowOfPivot },
    { kind: 'lower', triangle: isAdjoint ? adjointOf(U) : L, diagonal: null },
    { kind: 'product', matrix: inversePivots, isAdjoint },
    { kind: 'upper', triangle: isAdjoint ? adjointOf(L) : U, diagonal: null },
    { kind: 'permute', source: invertPermutation(isAdjoint ? rowOfPivot : columnOfPivot) },
    { kind: 'multiply', diagonal: isAdjoint ? rowScales : columnScales },
  ];
}
