/** Reads the problems of `krylov verify`, and keeps the hash of each file for the report. */
import { statSync } from 'node:fs';
import { KrylovError } from '../../errors.js';
import { readColumn, readColumns, readWeight, type SystemFile } from '../../io/node/files.js';
import type { VectorFileOptions } from '../../io/node/read.js';
import { checkWeight, type Weight } from '../../orthogonal/weight.js';
import { countOf, formatCount } from '../../report/text.js';
import type { Run } from '../../report/verification/run.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { lengthOf, type Vector } from '../../sparse/vector.js';
import type { Files, Input } from '../files.js';
import { describeMatrix, readRightHandSides, readSquareSystem } from '../system.js';
import { withFlagTerms } from '../wording.js';
import { type Hashed, hashed, withoutValue } from './hashed.js';

/** The files that go with every matrix of the command. */
export interface InputFlags {
  rhs?: string;
  x0?: string;
  weight?: string;
  nearNullSpace?: string;
}

interface Companions {
  readonly rhs?: Hashed<Vector>;
  readonly x0?: Hashed<Vector>;
  readonly weight?: Hashed<Vector | AnySparseMatrix>;
  readonly nearNullSpace?: Hashed<Vector[]>;
}

export interface Problem extends Pick<Run, 'name' | 'rightHandSide' | 'weightFile' | 'facts' | 'comments' | 'files'> {
  readonly A: AnySparseMatrix;
  readonly b: Vector;
  readonly x0?: Vector;
  readonly weight?: Weight;
  readonly nearNullSpace?: readonly Vector[];
}

const AFTER_RHS = 'a right-hand side goes after --rhs.';

export class Problems {
  /** A matrix that is not there is an error only when its turn comes. */
  private readonly matrices: (Input | KrylovError)[];
  /** For each matrix, the right-hand side that is bundled with it. */
  private readonly bundled: (Input | undefined)[];
  private readonly inputs: { [flag in keyof InputFlags]: Input };
  /** Those that were read before their turn. */
  private readonly readAhead = new Map<number, Promise<Hashed<SystemFile>>>();
  private shared: Companions | null = null;

  /** Names every input, so that no output can overwrite one. */
  constructor(
    private readonly files: Files,
    matrices: readonly string[],
    flags: InputFlags,
  ) {
    this.matrices = matrices.map((argument) => {
      try {
        return files.input(argument);
      } catch (error) {
        if (error instanceof KrylovError) return error;
        throw error;
      }
    });
    this.bundled = this.matrices.map((matrix) =>
      matrix instanceof KrylovError ? undefined : files.bundledRightHandSide(matrix),
    );
    const paths = [flags.rhs, flags.x0, flags.weight, flags.nearNullSpace];
    const [rhs, x0, weight, nearNullSpace] = paths.map((path) => (path ? files.input(path) : undefined));
    this.inputs = { rhs, x0, weight, nearNullSpace };
  }

  /** The number of matrices, which is known after `readShared`. */
  get count(): number {
    return this.matrices.length;
  }

  /** What several matrices share is read first: a pipe can be read only once, and a fault should be told once. */
  async readShared(): Promise<void> {
    if (this.count === 2 && !this.inputs.rhs) await this.takeSecondAsRightHandSide();
    if (this.count === 1) return;
    this.shared = await this.readCompanions();
    const weight = this.shared.weight?.value;
    if (weight) withFlagTerms(() => checkWeight(weight, rowsOf(weight)), 'scheme');
  }

  async read(index: number): Promise<Problem> {
    const main = await (this.readAhead.get(index) ?? this.readMatrix(index));
    this.readAhead.delete(index);
    const [matrix, system] = [this.matrixAt(index), main.value];
    const A = system.matrix;
    const companions = this.shared ?? (await this.readCompanions(A.rows));
    const { x0, weight, nearNullSpace } = companions;
    const rhsInput = this.inputs.rhs ?? this.bundled[index];
    const rhs =
      companions.rhs ?? (rhsInput && (await this.readVector('right-hand side', rhsInput, readColumn, A.rows)));
    const given = [rhs, x0, weight].filter((file) => file !== undefined);
    for (const file of given) checkFit(file, A.rows);
    const { columns, source, description } = rhs
      ? { columns: [rhs.value], source: rhsInput, description: rhs.name }
      : await readRightHandSides(this.files, system, { matrix, given: undefined });
    return {
      name: matrix.label,
      A,
      b: columns[0],
      x0: x0?.value,
      // A complex file may hold a real diagonal; the verifier checks that it does.
      weight: weight?.value as Weight | undefined,
      nearNullSpace: nearNullSpace?.value,
      rightHandSide: source?.argument ?? 'A * ones',
      weightFile: weight?.name,
      comments: system.comments,
      facts: [
        ['Matrix', describeMatrix(A)],
        ['Right-hand side', columns.length > 1 ? `${description}, of which the first is used` : description],
        ['Start', x0?.name ?? 'zero'],
        ['Weight', weight?.name ?? 'none: Euclidean norms'],
      ],
      files: [main, ...given, ...(nearNullSpace ? [nearNullSpace] : [])].map(withoutValue),
    };
  }

  /**
   * As `solve` does, if the second of two files is no square matrix but a vector. A pipe cannot be read a second time,
   * so it is always a matrix.
   */
  private async takeSecondAsRightHandSide(): Promise<void> {
    const second = this.matrices[1];
    if (second instanceof KrylovError || !statSync(second.path, { throwIfNoEntry: false })?.isFile()) return;
    const reading = this.readMatrix(1);
    this.readAhead.set(1, reading);
    const fault = await reading.then(
      () => null,
      (error: unknown) => error,
    );
    if (!(fault instanceof KrylovError)) return;
    if (!fault.message.endsWith(AFTER_RHS) && !(await this.fitsFirstMatrix(second))) return;
    this.matrices.pop();
    this.inputs.rhs = second;
  }

  /** Whether a file that is no matrix can be read as a vector of the right length. Faults are told in their turn. */
  private async fitsFirstMatrix(input: Input): Promise<boolean> {
    const reading = this.readMatrix(0);
    this.readAhead.set(0, reading);
    return reading
      .then(({ value }) => readColumn(input.path, { length: value.matrix.rows }))
      .then(
        () => true,
        () => false,
      );
  }

  private matrixAt(index: number): Input {
    const matrix = this.matrices[index];
    if (matrix instanceof KrylovError) throw matrix;
    return matrix;
  }

  private async readMatrix(index: number): Promise<Hashed<SystemFile>> {
    const matrix = this.matrixAt(index);
    return hashed('matrix', matrix, (options) => readSquareSystem(this.files, matrix, options).catch(pointToRhs));
  }

  private async readCompanions(length?: number): Promise<Companions> {
    const { rhs, x0, weight, nearNullSpace } = this.inputs;
    return {
      rhs: rhs && (await this.readVector('right-hand side', rhs, readColumn, length)),
      x0: x0 && (await this.readVector('start', x0, readColumn, length)),
      weight: weight && (await this.readVector('weight', weight, readWeight, length)),
      nearNullSpace: nearNullSpace && (await this.readVector('near-null space', nearNullSpace, readColumns, length)),
    };
  }

  /** `length`, where it is known, settles whether "4,6" is one number or two. */
  private readVector<Value>(
    role: string,
    input: Input,
    reader: Reader<Value>,
    length?: number,
  ): Promise<Hashed<Value>> {
    return hashed(role, input, (options) =>
      this.files.read(input, (path, reporting) => reader(path, { ...reporting, ...options, length })),
    );
  }
}

type Reader<Value> = (path: string, options: VectorFileOptions) => Promise<Value>;

/** A vector among several matrices, or in a pipe. */
function pointToRhs(error: unknown): never {
  if (error instanceof KrylovError) {
    error.message = error.message.replace(/(?<=This is a vector: )the matrix comes first\.$/, AFTER_RHS);
  }
  throw error;
}

const rowsOf = (value: Vector | AnySparseMatrix) => ('rows' in value ? value.rows : lengthOf(value));

function checkFit({ role, name, value }: Hashed<Vector | AnySparseMatrix>, rows: number): void {
  const length = rowsOf(value);
  if (length === rows) return;
  throw new KrylovError(
    `The matrix has ${countOf(rows, 'row')}, but the ${role} ${name} has ${formatCount(length)}. Verify it in a run of its own.`,
  );
}
