/** Reads the problems of `krylov verify`, and keeps the hash of each file for the report. */
import { createHash } from 'node:crypto';
import { KrylovError } from '../../errors.js';
import { readColumn, readWeight } from '../../io/node/files.js';
import type { InputOptions } from '../../io/node/input.js';
import type { VectorFileOptions } from '../../io/node/read.js';
import { checkWeight, type Weight } from '../../orthogonal/weight.js';
import { countOf, formatCount } from '../../report/text.js';
import type { InputFile, Run } from '../../report/verification/run.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { lengthOf, type Vector } from '../../sparse/vector.js';
import type { Files, Input } from '../files.js';
import { describeMatrix, readRightHandSides, readSquareSystem } from '../system.js';
import { withFlagTerms } from '../wording.js';

/** The files that go with every matrix of the command. */
export interface InputFlags {
  rhs?: string;
  x0?: string;
  weight?: string;
}

interface Hashed<Value> extends InputFile {
  readonly value: Value;
}

interface Companions {
  readonly rhs?: Hashed<Vector>;
  readonly x0?: Hashed<Vector>;
  readonly weight?: Hashed<Vector | AnySparseMatrix>;
}

export interface Problem extends Pick<Run, 'name' | 'rightHandSide' | 'facts' | 'comments' | 'files'> {
  readonly A: AnySparseMatrix;
  readonly b: Vector;
  readonly x0?: Vector;
  readonly weight?: Weight;
}

export class Problems {
  /** A matrix that is not there is an error only when its turn comes. */
  private readonly matrices: (Input | KrylovError)[];
  private readonly inputs: { readonly [flag in keyof InputFlags]: Input };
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
    const [rhs, x0, weight] = [flags.rhs, flags.x0, flags.weight].map((path) => (path ? files.input(path) : undefined));
    this.inputs = { rhs, x0, weight };
  }

  /** What several matrices share is read first: a pipe can be read only once, and a fault should be told once. */
  async readShared(): Promise<void> {
    if (this.matrices.length === 1) return;
    this.shared = await this.readCompanions();
    const weight = this.shared.weight?.value;
    if (weight) withFlagTerms(() => checkWeight(weight, rowsOf(weight)), 'scheme');
  }

  async read(index: number): Promise<Problem> {
    const matrix = this.matrices[index];
    if (matrix instanceof KrylovError) throw matrix;
    const main = await hashed('matrix', matrix, (options) =>
      readSquareSystem(this.files, matrix, options).catch(pointToRhs),
    );
    const system = main.value;
    const A = system.matrix;
    const { rhs, x0, weight } = this.shared ?? (await this.readCompanions(A.rows));
    const given = [rhs, x0, weight].filter((file) => file !== undefined);
    for (const file of given) checkFit(file, A.rows);
    const { columns, source, description } = rhs
      ? { columns: [rhs.value], source: this.inputs.rhs, description: rhs.name }
      : await readRightHandSides(this.files, system, { matrix, given: undefined });
    return {
      name: matrix.label,
      A,
      b: columns[0],
      x0: x0?.value,
      // A complex file may hold a real diagonal; the verifier checks that it does.
      weight: weight?.value as Weight | undefined,
      rightHandSide: source?.argument ?? 'A * ones',
      comments: system.comments,
      facts: [
        ['Matrix', describeMatrix(A)],
        ['Right-hand side', columns.length > 1 ? `${description}, of which the first is used` : description],
        ['Start', x0?.name ?? 'zero'],
        ['Weight', weight?.name ?? 'none: Euclidean norms'],
      ],
      files: [main, ...given].map(({ role, name, sha256 }) => ({ role, name, sha256 })),
    };
  }

  /** `length`, where it is known, settles whether "4,6" is one number or two. */
  private async readCompanions(length?: number): Promise<Companions> {
    const { rhs, x0, weight } = this.inputs;
    const read = <Value>(role: string, input: Input, reader: Reader<Value>) =>
      hashed(role, input, (options) =>
        this.files.read(input, (path, reporting) => reader(path, { ...reporting, ...options, length })),
      );
    return {
      rhs: rhs && (await read('right-hand side', rhs, readColumn)),
      x0: x0 && (await read('start', x0, readColumn)),
      weight: weight && (await read('weight', weight, readWeight)),
    };
  }
}

type Reader<Value> = (path: string, options: VectorFileOptions) => Promise<Value>;

/** Hashes the bytes as they are read, since a pipe cannot be read again. */
async function hashed<Value>(
  role: string,
  input: Input,
  read: (options: InputOptions) => Promise<Value>,
): Promise<Hashed<Value>> {
  const hash = createHash('sha256');
  const value = await read({ onBytes: (chunk) => hash.update(chunk) });
  return { role, name: input.label, sha256: hash.digest('hex'), value };
}

/** `solve` takes b as its second argument, so users will try that here. */
function pointToRhs(error: unknown): never {
  if (error instanceof KrylovError) {
    error.message = error.message.replace(
      /(?<=This is a vector: )the matrix comes first\.$/,
      'a right-hand side goes after --rhs.',
    );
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
